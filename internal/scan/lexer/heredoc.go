package lexer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
)

// pending is what a Cursor knows of the bodies of here-documents that were opened
// on its line. They stand between two offsets, which are 0 if there are none.
type pending struct {
	bodiesStart int32
	bodiesEnd   int32 // past the end of an unfinished text that ends within one
}

// bodiesReached reports whether an offset has come to the bodies.
func (p *pending) bodiesReached(offset int) bool {
	return p.bodiesEnd != 0 && offset >= int(p.bodiesStart)
}

// bodiesEntered reports whether a match that ends at an offset runs into them.
func (p *pending) bodiesEntered(end int) bool { return p.bodiesEnd != 0 && end > int(p.bodiesStart) }

// await adds b to the bodies.
func (p *pending) await(b body) {
	if p.bodiesEnd == 0 {
		p.bodiesStart = b.start
	}
	p.bodiesEnd = b.next
}

// skipBodies moves c past its pending bodies if it has come to them. It returns false if
// the text, which has the given size, ends within one.
func (c *Cursor) skipBodies(size int) bool {
	if !c.bodiesReached(c.Offset) {
		return true
	}
	if int(c.bodiesEnd) > size {
		return false
	}
	c.Offset = int(c.bodiesEnd)
	c.pending = pending{}
	if c.broken {
		c.breakLine(c.Offset)
	}
	return true
}

// A body is the text of a here-document.
type body struct {
	opener     Token
	start, end int32
	next       int32 // the start of the line after that which closes it
	closed     bool
}

// hereDocuments finds the bodies that stand below the tokens that open them.
type hereDocuments struct {
	lexer      *Lexer
	delimiters *delimiters
	lines      lineFinder
	bodies     []body          // those that have been found, sorted by opener
	joined     strings.Builder // holds the texts of their tokens
}

// search returns where the body for an opener is in h.bodies, or would be. Nearly every
// search is for the last, or for one that is to follow it.
func (h *hereDocuments) search(opener Token) (int, bool) {
	last := len(h.bodies) - 1
	switch {
	case last < 0 || h.bodies[last].opener.Start < opener.Start:
		return len(h.bodies), false
	case h.bodies[last].opener == opener:
		return last, true
	}
	return slices.BinarySearchFunc(h.bodies, opener, func(b body, t Token) int { return compareTokens(b.opener, t) })
}

// find returns the body for an opening token, which follows the earlier ones of its line.
func (h *hereDocuments) find(opener Token, r *rule, earlier pending) body {
	t := h.lines.text
	start := min(int(earlier.bodiesEnd), len(t.Bytes))
	if earlier.bodiesEnd == 0 {
		start = h.lines.next(int(opener.End))
	}
	i, known := h.search(opener)
	if !known {
		h.bodies = slices.Insert(h.bodies, i, body{})
	}
	b := &h.bodies[i]
	if !known || int(b.start) != start {
		end, closed := h.lines.find(start, h.delimiters.of(r, int(opener.Start), int(opener.End)))
		*b = body{opener: opener, start: int32(start), end: int32(end), next: int32(h.lines.next(end)), closed: closed}
	}
	t.See(int(b.next))
	if !b.closed || t.Bytes[b.next-1] != '\n' {
		t.See(len(t.Bytes) + 1)
	}
	return *b
}

// open makes the cursor after c skip the body of its token, or else makes c Invalid.
func (h *hereDocuments) open(c *Choice, r *rule) {
	t := h.lines.text
	b := h.find(c.Token, r, c.After.pending)
	switch {
	case !b.closed && !t.Unfinished:
		delimiter := h.delimiters.of(r, int(c.Start), int(c.End))
		const format = "unterminated %s: no line holds only %s"
		message := fmt.Sprintf(format, h.lexer.g.Symbols[r.Symbol].Display, prose.Excerpt(delimiter))
		c.Fault = &Fault{Offset: int(c.Start), Message: message, Incomplete: true, Meant: r.Symbol}
		c.Symbol = h.lexer.Invalid
		return
	case !b.closed && !strings.HasSuffix(t.Bytes[:b.start], "\n"): // the opener's line is being typed
		return
	case !b.closed:
		b.next++
	}
	c.After.await(b)
}

// keepOut is given a match at a cursor that runs into the pending bodies, and its fault, if
// any. It returns the match cut off before them, with a fault if it cannot end there.
func (h *hereDocuments) keepOut(at *Cursor, m candidate, fault *Fault) (candidate, *Fault) {
	m.end = int(at.bodiesStart)
	if fault != nil || slices.Contains(h.lexer.dfa.Matches(h.lines.text.Slice(at.Offset, m.end), at.mode()), m.rule) {
		return m, fault
	}
	message := h.lexer.describe(m.rule) + " must end on its line, since the next belongs to a here-document"
	return m, &Fault{Offset: at.Offset, Message: message}
}

// withBody returns the text of a token, followed by a line end and its body if it has one.
// Short results share one allocation.
func (h *hereDocuments) withBody(opener Token, first string) string {
	const most = 4096 // bytes that a short one keeps alive
	i, ok := h.search(opener)
	if !ok || !h.bodies[i].closed {
		return first
	}
	rest := h.lines.text.Slice(int(h.bodies[i].start), int(h.bodies[i].end))
	b := &h.joined
	if size := len(first) + len("\n") + len(rest); size > b.Cap()-b.Len() {
		room := max(size, min(2*b.Cap(), most))
		b.Reset()
		b.Grow(room)
	}
	start := b.Len()
	b.WriteString(first)
	b.WriteByte('\n')
	b.WriteString(rest)
	return b.String()[start:]
}
