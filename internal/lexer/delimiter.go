package lexer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/prose"
)

// This file deals with delimiters that the input chooses: those that a mode
// remembers, and those that end the body of a here-document.

// maxAroundDelimiter is how much longer than its delimiter a closing token may be.
// Without a bound, each of a million backquotes would search all the others.
const maxAroundDelimiter = 256

// recentDelimiters are the latest that have been searched for. A text mostly has the
// same again and again, and a search takes as long as to parse ten tokens.
type recentDelimiters struct {
	found [4]foundDelimiter
	count int
}

type foundDelimiter struct {
	rule            *rule
	text, delimiter string
}

// delimiter returns that of a match of r.
func (s *Scanner) delimiter(r *rule, start, end int) string {
	recent := &s.delimiters
	text := s.slice(start, end)
	for i := range recent.found {
		if known := &recent.found[i]; known.rule == r && known.text == text {
			return known.delimiter
		}
	}
	delimiter := r.Delimiter.FindString(text)
	recent.found[recent.count%len(recent.found)] = foundDelimiter{r, text, delimiter}
	recent.count++
	return delimiter
}

// closes reports whether the match of r from a cursor up to end has the delimiter
// that the mode remembers.
func (s *Scanner) closes(r *rule, at *Cursor, end int) bool {
	if at.modes == nil {
		return false
	}
	remembered := at.modes.delimiter
	around := end - at.Offset - len(remembered)
	if around < 0 || around > maxAroundDelimiter {
		return false
	}
	s.matcher.steps += end - at.Offset
	return s.delimiter(r, at.Offset, end) == remembered
}

// pending is what a Cursor knows of the bodies of here-documents that were opened
// on its line. They stand between two offsets, which are 0 if there are none.
type pending struct {
	bodiesStart int32
	bodiesEnd   int32 // past the end of an Unfinished text that ends within one
}

// A body is the text of a here-document.
type body struct {
	start, end int32
	next       int32 // the start of the line after that which closes it
	closed     bool
}

// findBody returns the body for an opening token that ends at a cursor.
func (s *Scanner) findBody(opener Token, r *rule, at *Cursor) body {
	start := int(at.bodiesEnd)
	if start == 0 {
		start = s.nextLine(at.Offset)
	}
	start = min(start, len(s.Source))
	if known, ok := s.bodies[opener]; ok && int(known.start) == start {
		return known
	}
	delimiter := s.delimiter(r, int(opener.Start), int(opener.End))
	end, closed := s.findLine(start, delimiter)
	b := body{start: int32(start), end: int32(end), next: int32(s.nextLine(end)), closed: closed}
	if s.bodies == nil {
		s.bodies = map[Token]body{}
	}
	s.bodies[opener] = b
	return b
}

// openBody makes the cursor after choice skip its body, or else makes it Invalid.
func (s *Scanner) openBody(choice *Choice, r *rule) {
	after := &choice.After
	b := s.findBody(choice.Token, r, after)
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
	if after.bodiesEnd == 0 {
		after.bodiesStart = b.start
	}
	after.bodiesEnd = b.next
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
