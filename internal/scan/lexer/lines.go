package lexer

import (
	"slices"
	"strings"
)

// A lineFinder finds the lines that close here-documents. It reads on from the
// opener, which is linear while each body is then skipped. But a body that is not
// closed is not skipped, and each of a million openers would read all the others.
// So once it has read the text several times over, it makes an index.
type lineFinder struct {
	read   int64              // bytes
	starts []int32            // of all lines, or nil if there is no index
	byText map[string][]int32 // the same, by what the lines hold besides blanks
}

// trimLine returns a line without its end and the blanks around it.
func trimLine(line string) string {
	line = trimBlanks(strings.TrimSuffix(line, "\n"))
	for line != "" && isBlank(line[0]) {
		line = line[1:]
	}
	return line
}

func (f *lineFinder) index(source string) {
	f.byText = map[string][]int32{}
	start := int32(0)
	for line := range strings.Lines(source) {
		text := trimLine(line)
		f.starts = append(f.starts, start)
		f.byText[text] = append(f.byText[text], start)
		start += int32(len(line))
	}
}

// findLine returns the start of the first line from start on that holds only text
// and blanks, or else the end of the source and false.
func (s *Scanner) findLine(start int, text string) (int, bool) {
	const times = 4
	f := &s.lines
	if f.starts == nil && f.read > times*int64(len(s.Source)) {
		f.index(s.Source)
	}
	if f.starts != nil {
		return s.firstFrom(f.byText[text], start)
	}
	for start < len(s.Source) {
		next := s.nextLine(start)
		if trimLine(s.Source[start:next]) == text {
			return start, true
		}
		start = next
	}
	return start, false
}

// nextLine returns the start of the line after an offset, or the end of the source.
func (s *Scanner) nextLine(offset int) int {
	if s.lines.starts != nil {
		next, _ := s.firstFrom(s.lines.starts, offset+1)
		return next
	}
	next := len(s.Source)
	if i := strings.IndexByte(s.Source[offset:], '\n'); i >= 0 {
		next = offset + i + 1
	}
	s.lines.read += int64(next - offset)
	s.matcher.steps += next - offset
	return next
}

// firstFrom returns the first of some sorted offsets that is not before from, or
// else the end of the source and false.
func (s *Scanner) firstFrom(offsets []int32, from int) (int, bool) {
	i, _ := slices.BinarySearch(offsets, int32(from))
	if i == len(offsets) {
		return len(s.Source), false
	}
	return int(offsets[i]), true
}
