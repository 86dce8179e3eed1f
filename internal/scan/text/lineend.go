package text

import (
	"slices"
	"sort"
	"strings"
)

// LineEnd returns the byte that ends the lines of text. That is LF, unless the
// text has none and has lines that end in CR, as old Macintosh files do.
func LineEnd(text string) byte {
	if strings.Contains(text, "\n") {
		return '\n'
	}
	if strings.HasSuffix(text, "\r") || strings.Count(text, "\r") > 1 {
		return '\r'
	}
	return '\n'
}

// A folded is a copy of a text with LF for CR LF. It is made when first needed, and
// grows with the text.
type folded struct {
	bytes strings.Builder
	lfs   []int // the offsets in it of the LFs that lost a CR
}

// catchUp folds the part of source that f does not have yet.
func (f *folded) catchUp(source string) {
	rest := source[f.bytes.Len()+len(f.lfs):]
	f.bytes.Grow(len(rest))
	for {
		line, after, found := strings.Cut(rest, "\r\n")
		f.bytes.WriteString(line)
		if !found {
			return
		}
		f.lfs = append(f.lfs, f.bytes.Len())
		f.bytes.WriteByte('\n')
		rest = after
	}
}

// offsetOf returns where in the copy an offset of the text is.
func (f *folded) offsetOf(offset int) int {
	return offset - sort.Search(len(f.lfs), func(n int) bool { return f.lfs[n]+n >= offset })
}

// Rest returns the text that is at hand from offset start, with its line ends as LF.
// It leaves out a last CR after which an LF may yet arrive.
func (t *Text) Rest(start int) string {
	if !t.HasCR {
		return t.Bytes[start:]
	}
	known := t.Bytes
	if !t.Ended() {
		known = strings.TrimSuffix(known, "\r")
	}
	t.folded.catchUp(known)
	return t.folded.bytes.String()[t.folded.offsetOf(min(start, len(known))):]
}

// After returns the offset at which the first n bytes of Rest(start) end.
func (t *Text) After(start, n int) int {
	if !t.HasCR {
		return start + n
	}
	end := t.folded.offsetOf(start) + n
	lost, _ := slices.BinarySearch(t.folded.lfs, end)
	return max(start, end+lost)
}

// Slice returns a part of the text, with its line ends as LF. A long part is not
// copied, since those of successive errors may overlap.
func (t *Text) Slice(start, end int) string {
	const long = 1024
	part := t.Bytes[start:end]
	if !t.HasCR || len(part) < long && strings.IndexByte(part, '\r') < 0 {
		return part
	}
	if len(part) < long || strings.HasSuffix(part, "\r") {
		return strings.ReplaceAll(part, "\r\n", "\n")
	}
	rest := t.Rest(start)
	return rest[:len(rest)-len(t.Rest(end))]
}
