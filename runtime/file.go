package runtime

import (
	"cmp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/parse/window"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A File is an input's name and text. A lexer of the user's own needs one to
// give its tokens lines and columns. It is safe for use by several goroutines
// at once.
type File struct {
	name, text string
	verbatim   bool        // only LF ends a line, and a byte-order mark is a character
	partial    bool        // text is only a part of the input, and only LF ends a line
	base       window.Base // then, where it starts; spans count from the input's start, and all else from there
	tokens     []bounds    // with KeepTrivia, those that have text, and one at the end that ends after it
	from       Span        // the directive that included it, if any

	once    sync.Once
	lineEnd byte
	marks   []mark // at every multiple of markGap
}

type bounds struct{ start, end int32 }

func (b bounds) compareStart(offset int32) int { return cmp.Compare(b.start, offset) }
func (b bounds) compareEnd(offset int32) int   { return cmp.Compare(b.end, offset) }

// An index of line starts would not do: columns count code points, so each
// would cost the length of its line, and minified input is one long line.
type mark struct{ line, column int32 }

const markGap = 64

// NewFile returns the File with the given name and text. Valid UTF-16 with a
// byte-order mark is decoded, so a lexer should read the result of [File.Text].
func NewFile(name, text string) *File {
	text, _ = utf16text.Decode(text)
	return &File{name: name, text: text}
}

// Name returns the file's name.
func (f *File) Name() string { return f.name }

// Text returns the file's text.
func (f *File) Text() string { return f.text }

// Span returns the span of f from byte start up to byte end.
func (f *File) Span(start, end int) Span { return Span{start, end, f} }

// local returns an offset in the input as one in f.text, and global does the opposite.
func (f *File) local(offset int) int32  { return int32(offset - f.base.Offset) }
func (f *File) global(offset int32) int { return int(offset) + f.base.Offset }

// has reports whether an offset in the input is within f.text or at its end.
func (f *File) has(offset int) bool {
	return f != nil && offset >= f.base.Offset && offset-f.base.Offset <= len(f.text)
}

func (f *File) slice(start, end int) string {
	if !f.has(start) || !f.has(end) || start > end {
		return ""
	}
	return f.text[start-f.base.Offset : end-f.base.Offset]
}

// uncut returns a copy of f that has no tokens.
func (f *File) uncut() *File {
	return &File{name: f.name, text: f.text, verbatim: f.verbatim, from: f.from}
}

// tokensToCome guesses for how many more tokens to make room, from those before an
// offset. Growing by a quarter at a time would take as long as parsing does.
func (f *File) tokensToCome(offset int32) int {
	const (
		least = 16
		times = 32 // at most, in case the rest is one long token
	)
	n := len(f.tokens)
	if f.partial { // most of the text is for other items
		return least + n
	}
	rest := max(0, int64(len(f.text))-int64(offset))
	guess := min(int64(n)*rest/int64(offset), int64(n)*times)
	return least + int(guess+guess/8)
}

// forgetTokens drops the tokens from an offset in f.text onwards.
func (f *File) forgetTokens(offset int32) {
	for len(f.tokens) > 0 && f.tokens[len(f.tokens)-1].start >= offset {
		f.tokens = f.tokens[:len(f.tokens)-1]
	}
}

func (f *File) position(offset int) Position {
	if f == nil {
		return Position{Offset: offset}
	}
	if !f.has(offset) {
		return Position{Filename: f.name, Offset: offset}
	}
	f.once.Do(f.index)
	i := offset - f.base.Offset
	m := f.marks[i/markGap].after(f.text[i-i%markGap:i], f.lineEnd)
	column := int(m.column)
	if m.line == 1 {
		column += f.base.Columns
	}
	return Position{Filename: f.name, Offset: offset, Line: f.base.Lines + int(m.line), Column: max(column, 1)}
}

// index makes the marks.
func (f *File) index() {
	f.lineEnd = '\n'
	if !f.verbatim && !f.partial {
		f.lineEnd = lexer.LineEnd(f.text)
	}
	m := mark{line: 1, column: 1}
	if strings.HasPrefix(f.text, utf16text.UTF8Mark) && !f.verbatim && f.base.Offset == 0 {
		m.column = 0
	}
	f.marks = make([]mark, 1, len(f.text)/markGap+1)
	f.marks[0] = m
	for end := markGap; end <= len(f.text); end += markGap {
		m = m.after(f.text[end-markGap:end], f.lineEnd)
		f.marks = append(f.marks, m)
	}
}

// after returns the mark at the end of text, given m at its start.
func (m mark) after(text string, lineEnd byte) mark {
	if i := strings.LastIndexByte(text, lineEnd); i >= 0 {
		m.line += int32(strings.Count(text, string(rune(lineEnd))))
		m.column = 1
		text = text[i+1:]
	}
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			m.column++
		}
	}
	return m
}
