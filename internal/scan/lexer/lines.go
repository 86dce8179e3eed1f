package lexer

import (
	"math"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/scan/text"
)

// A lineFinder finds the lines that close here-documents. It reads on from the
// opener, which is linear while each body is then skipped. But a body that is not
// closed is not skipped, and each of a million openers would read all the others.
// So once it has read the text several times over, it makes an index.
type lineFinder struct {
	text *text.Text
	read int64 // bytes

	indexed int                // the end of the lines that are in the index
	ends    []int32            // of those lines
	byText  map[string][]int32 // their starts, by what they hold besides blanks
}

// trimLine returns a line without its end and the blanks around it.
func trimLine(line string) string {
	line = trimBlanks(strings.TrimSuffix(line, "\n"))
	for line != "" && isBlank(line[0]) {
		line = line[1:]
	}
	return line
}

// index adds to the index the complete lines that are at hand.
func (f *lineFinder) index() {
	if f.byText == nil {
		f.byText = map[string][]int32{}
	}
	for line := range strings.Lines(f.text.Bytes[f.indexed:]) {
		if !strings.HasSuffix(line, "\n") && !f.text.Ended() {
			return
		}
		content := trimLine(line)
		f.byText[content] = append(f.byText[content], int32(f.indexed))
		f.indexed += len(line)
		f.ends = append(f.ends, int32(f.indexed))
	}
}

// find returns the start of the first line from start on that holds only content
// and blanks, or else the end of the text and false.
func (f *lineFinder) find(start int, content string) (int, bool) {
	const times = 4
	if f.read > times*int64(len(f.text.Bytes)) {
		f.index()
	}
	if start < f.indexed {
		starts := f.byText[content]
		if i, _ := slices.BinarySearch(starts, int32(start)); i < len(starts) {
			return int(starts[i]), true
		}
		start = f.indexed
	}
	for f.text.Has(start) {
		next := f.next(start)
		if trimLine(f.text.Bytes[start:next]) == content {
			return start, true
		}
		start = next
	}
	return start, false
}

// next returns the start of the line after an offset, or the end of the text.
func (f *lineFinder) next(offset int) int {
	if offset < f.indexed {
		i, _ := slices.BinarySearch(f.ends, int32(offset+1))
		return int(f.ends[i])
	}
	next, found := f.text.Find("\n", offset, math.MaxInt)
	if found {
		next++
	}
	f.read += int64(next - offset)
	return next
}
