package lexer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
)

// This file finds and skips the bodies of here-documents.

// pending is what a Cursor knows of the bodies of here-documents that were opened
// on its line. They stand between two offsets, which are 0 if there are none.
type pending struct {
	bodiesStart int32
	bodiesEnd   int32 // past the end of an Unfinished text that ends within one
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

// A body is the text of a here-document.
type body struct {
	opener     Token
	start, end int32
	next       int32 // the start of the line after that which closes it
	closed     bool
}

// A bodyList is sorted by opener. Nearly every search is for the last, or for one
// that is to follow it.
type bodyList []body

// search returns where the body for an opener is, or would be.
func (list bodyList) search(opener Token) (int, bool) {
	last := len(list) - 1
	switch {
	case last < 0 || list[last].opener.Start < opener.Start:
		return len(list), false
	case list[last].opener == opener:
		return last, true
	}
	return slices.BinarySearchFunc(list, opener, func(b body, t Token) int {
		o := b.opener
		return cmp.Or(cmp.Compare(o.Start, t.Start), cmp.Compare(o.End, t.End), cmp.Compare(o.Symbol, t.Symbol))
	})
}

// findBody returns the body for an opening token, which follows the earlier ones of its line.
func (s *Scanner) findBody(opener Token, r *rule, earlier pending) body {
	start := int(earlier.bodiesEnd)
	if start == 0 {
		start = s.nextLine(int(opener.End))
	}
	start = min(start, len(s.Source))
	i, known := s.bodies.search(opener)
	if known && int(s.bodies[i].start) == start {
		return s.bodies[i]
	}
	if !known {
		s.bodies = slices.Insert(s.bodies, i, body{})
	}
	delimiter := s.delimiter(r, int(opener.Start), int(opener.End))
	end, closed := s.findLine(start, delimiter)
	b := body{opener: opener, start: int32(start), end: int32(end), next: int32(s.nextLine(end)), closed: closed}
	s.bodies[i] = b
	return b
}

// openBody makes the cursor after choice skip its body, or else makes it Invalid.
func (s *Scanner) openBody(choice *Choice, r *rule) {
	after := &choice.After
	b := s.findBody(choice.Token, r, after.pending)
	s.sight.seeChar(s.text(), int(b.next))
	switch {
	case !b.closed && !s.Unfinished:
		delimiter := s.delimiter(r, int(choice.Start), int(choice.End))
		const format = "unterminated %s: no line holds only %s"
		message := fmt.Sprintf(format, s.g.Symbols[r.Symbol].Display, prose.Excerpt(delimiter))
		choice.Fault = &Fault{Offset: int(choice.Start), Message: message, Incomplete: true, Meant: r.Symbol}
		choice.Symbol = s.Invalid
		return
	case !b.closed && !strings.HasSuffix(s.Source[:b.start], "\n"): // the opener's line is being typed
		return
	case !b.closed:
		b.next++
	}
	after.await(b)
}

// skipBodies moves a cursor that has come to its pending bodies past them. It
// returns false if the text ends within one.
func (s *Scanner) skipBodies(at *Cursor) bool {
	if int(at.bodiesEnd) > len(s.Source) {
		return false
	}
	at.Offset = int(at.bodiesEnd)
	at.pending = pending{}
	if at.broken {
		at.breakLine(at.Offset)
	}
	return true
}

// stopAtBodies returns c, which runs on into the pending bodies, cut off before
// them; or a fault if it cannot end there.
func (s *Scanner) stopAtBodies(at *Cursor, c candidate) (candidate, *Fault) {
	c.end = int(at.bodiesStart)
	if slices.Contains(s.dfa.Matches(s.slice(at.Offset, c.end), at.mode()), c.rule) {
		return c, nil
	}
	message := s.describe(c.rule) + " must end on its line, since the next belongs to a here-document"
	return c, &Fault{Offset: at.Offset, Message: message}
}
