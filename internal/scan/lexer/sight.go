package lexer

import (
	"strings"
	"unicode/utf8"
)

// A sight works out [Choice.Reach]. Whatever Choose reads beyond the text that
// it consumes, it tells its sight of.
type sight struct {
	end int // of the bytes looked at, among which the end of the text counts as one

	// What a CR means depends on whether the text has an LF: see LineEnd. These
	// are set for a text that has a CR to fold.
	firstCR   int
	crSettled int // just past the first LF, or else past the end of the text
}

// noteLineEnds prepares for a source that has a CR to fold.
func (s *sight) noteLineEnds(source string) {
	s.firstCR = strings.IndexByte(source, '\r')
	s.crSettled = len(source) + 1
	if lf := strings.IndexByte(source, '\n'); lf >= 0 {
		s.crSettled = lf + 1
	}
}

// seeUpTo notes that the bytes before end were looked at.
func (s *sight) seeUpTo(end int) { s.end = max(s.end, end) }

// seeAll notes that the end of the text mattered.
func (s *sight) seeAll(t text) { s.end = len(t.bytes) + 1 }

// seeChar notes that the character at offset i was looked at, or looked for.
func (s *sight) seeChar(t text, i int) {
	size := 1
	if i < len(t.bytes) {
		switch b := t.bytes[i]; {
		case b == '\r' && t.crlf:
			size = len("\r\n")
		case b >= utf8.RuneSelf:
			_, size = t.char(i)
			if size <= 1 {
				size = min(utf8.UTFMax, len(t.bytes)+1-i)
			}
		}
	}
	s.seeUpTo(i + size)
}

// seeRun notes what a run of the DFA depends on. If it stopped in a final state,
// that does not include the character after.
func (s *sight) seeRun(t text, stop int, final bool) {
	switch {
	case !final:
		s.seeChar(t, stop)
	case t.crlf && strings.HasSuffix(t.bytes[:stop], "\r"):
		s.seeUpTo(stop + 1) // it was no LF
	default:
		s.seeUpTo(stop)
	}
}

// reach returns the offset from which t has had no effect on what was seen.
func (s *sight) reach(t text) int {
	if t.crlf && s.end > s.firstCR {
		return max(s.end, s.crSettled)
	}
	return s.end
}
