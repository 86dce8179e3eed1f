// Package source says where in the user's files a token or an error is. Package runtime
// shows its Span, Position and Token to users under the same names.
package source

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/scan/text"
)

// A File is an input's name and text, or a part of that text. It is safe for use by
// several goroutines at once, but for its tokens while they are being noted.
type File struct {
	Name     string
	Verbatim bool // only LF ends a line, and a byte-order mark is a character
	Partial  bool // the text is only a part of the input, and only LF ends a line
	Base     Base // where that part starts; spans count from the input's start, and all else from here
	From     Span // the directive that included the file, if any

	text   string
	longer atomic.Pointer[string] // the text, once it has been extended
	tokens []bounds               // those that were noted, and one at the end that ends after it

	lines    lineIndex
	original *lineIndex // if not nil, that of the file which this is a copy of, to use instead
}

// A Base is how much of an input lies before some place.
type Base struct {
	Offset  int // bytes
	Lines   int // line breaks
	Columns int // characters after the last of those, without a byte-order mark
}

type bounds struct{ start, end int32 }

func (b bounds) compareStart(offset int32) int { return cmp.Compare(b.start, offset) }
func (b bounds) compareEnd(offset int32) int   { return cmp.Compare(b.end, offset) }

// NewFile returns a file that is all of an input.
func NewFile(name, text string, verbatim bool) *File {
	f := new(File)
	f.Init(name, text, verbatim)
	return f
}

// Init makes a new File such a file.
func (f *File) Init(name, text string, verbatim bool) {
	f.Name = name
	f.text = text
	f.Verbatim = verbatim
}

// Text returns the text.
func (f *File) Text() string {
	if longer := f.longer.Load(); longer != nil {
		return *longer
	}
	return f.text
}

// Extend gives a partial file a text that begins with the one that it has.
func (f *File) Extend(text string) {
	if len(text) > len(f.Text()) {
		f.longer.Store(&text)
	}
}

// WithoutTokens returns a copy of f in which no token has been noted.
func (f *File) WithoutTokens() *File {
	return &File{
		Name: f.Name, Verbatim: f.Verbatim, Partial: f.Partial, Base: f.Base, From: f.From,
		text: f.Text(), original: f.index(),
	}
}

// Span returns the span of f from byte start up to byte end of the input.
func (f *File) Span(start, end int) Span { return Span{start, end, f} }

// Has reports whether an offset of the input is within the text of f or at its end. The
// file may be nil.
func (f *File) Has(offset int) bool {
	return f != nil && offset >= f.Base.Offset && offset-f.Base.Offset <= len(f.Text())
}

// Note records the bounds of the next token in the text, so that spans can tell what
// lies between two.
func (f *File) Note(start, end int32) {
	if len(f.tokens) == cap(f.tokens) {
		f.tokens = slices.Grow(f.tokens, f.tokensToCome(end))
	}
	f.tokens = append(f.tokens, bounds{start, end})
}

// tokensToCome guesses for how many more tokens to make room, from those before an
// offset. Growing by a quarter at a time would take as long as parsing does.
func (f *File) tokensToCome(offset int32) int {
	const (
		least = 16
		times = 32 // at most, in case the rest is one long token
	)
	n := len(f.tokens)
	if f.Partial || offset == 0 { // most of a partial text is for other items
		return least + n
	}
	rest := max(0, int64(len(f.text))-int64(offset))
	guess := min(int64(n)*rest/int64(offset), int64(n)*times)
	return least + int(guess+guess/8)
}

// Forget drops the tokens that were noted from an offset of the text onwards.
func (f *File) Forget(offset int32) {
	for len(f.tokens) > 0 && f.tokens[len(f.tokens)-1].start >= offset {
		f.tokens = f.tokens[:len(f.tokens)-1]
	}
}

// LineEnd returns the byte that ends the lines of f.
func (f *File) LineEnd() byte {
	_, lineEnd := f.markBefore(0)
	return lineEnd
}

// StartsLine reports whether an offset of the text is in column 1.
func (f *File) StartsLine(offset int) bool {
	if offset == 0 {
		return f.Base.Columns == 0
	}
	return f.Text()[offset-1] == f.LineEnd()
}

// EndsLine reports whether an offset of the text is at the end of its line.
func (f *File) EndsLine(offset int) bool {
	rest := f.Text()[offset:]
	return rest == "" || rest[0] == f.LineEnd() || strings.HasPrefix(rest, "\r\n")
}

// A lineIndex has the line and column at every multiple of markGap, as far as they have
// been needed. An index of line starts would not do: columns count code points, so each
// would cost the length of its line, and minified input is one long line.
type lineIndex struct {
	mu      sync.Mutex
	lineEnd byte
	marks   []mark
}

type mark struct{ line, column int32 }

const markGap = 64

func (f *File) index() *lineIndex { return cmp.Or(f.original, &f.lines) }

// markBefore returns the last mark up to an offset of the text, and the byte that ends lines.
func (f *File) markBefore(offset int) (m mark, lineEnd byte) {
	index := f.index()
	whole := f.Text()
	index.mu.Lock()
	defer index.mu.Unlock()
	if index.marks == nil {
		index.lineEnd = '\n'
		if !f.Verbatim && !f.Partial {
			index.lineEnd = text.LineEnd(whole)
		}
		index.marks = []mark{{line: 1, column: 1}}
		if strings.HasPrefix(whole, utf16text.UTF8Mark) && !f.Verbatim && f.Base.Offset == 0 {
			index.marks[0].column = 0
		}
	}
	for n := len(index.marks); n <= offset/markGap; n++ {
		index.marks = append(index.marks, index.marks[n-1].after(whole[(n-1)*markGap:n*markGap], index.lineEnd))
	}
	return index.marks[offset/markGap], index.lineEnd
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
