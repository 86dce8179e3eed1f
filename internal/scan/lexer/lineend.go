package lexer

import (
	"slices"
	"sort"
	"strings"
)

// This file makes a text from any system read as one with LF after every line.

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

// A foldedText is a text with LF for CR LF, as Match functions see it. It is
// made when first needed.
type foldedText struct {
	bytes string
	lfs   []int // the offsets in it of the LFs that lost a CR
}

func (f *foldedText) fold(source string) {
	f.bytes = strings.ReplaceAll(source, "\r\n", "\n")
	for i := 0; i+1 < len(source); i++ {
		if source[i] == '\r' && source[i+1] == '\n' {
			f.lfs = append(f.lfs, i-len(f.lfs))
		}
	}
}

// rest returns t from offset start, folded.
func (f *foldedText) rest(t text, start int) string {
	if !t.crlf {
		return t.bytes[start:]
	}
	if f.bytes == "" {
		f.fold(t.bytes)
	}
	lost := sort.Search(len(f.lfs), func(n int) bool { return f.lfs[n]+n >= start })
	return f.bytes[start-lost:]
}

// unfold returns the offset in t at which a suffix of what rest returned
// starts, given its length.
func (f *foldedText) unfold(t text, length int) int {
	if !t.crlf {
		return len(t.bytes) - length
	}
	offset := len(f.bytes) - length
	lost, _ := slices.BinarySearch(f.lfs, offset)
	return offset + lost
}
