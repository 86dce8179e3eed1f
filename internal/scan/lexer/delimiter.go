package lexer

// This file deals with delimiters that the input chooses.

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
