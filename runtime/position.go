package runtime

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/lexer"
	"github.com/viable-go/viable/internal/prose"
	"github.com/viable-go/viable/internal/utf16text"
)

// A Position is a place in the input.
type Position struct {
	Filename string
	Offset   int // in bytes, from 0
	Line     int // from 1, or 0 if the text is not known
	Column   int // in code points, from 1; a byte-order mark takes none
}

// String returns "file:line:column", without the file if it has no name. If
// the line is not known, it returns the offset.
func (p Position) String() string {
	s := strconv.Itoa(p.Line) + ":" + strconv.Itoa(p.Column)
	if p.Line == 0 {
		s = "offset " + strconv.Itoa(p.Offset)
	}
	if p.Filename != "" {
		s = prose.Printable(p.Filename) + ":" + s
	}
	return s
}

// A Span is the bytes of the input from Start up to End. It refers to the
// input, so that lines and columns cost nothing until they are asked for.
//
// If a [TokenSource] splices several files, a span is in the file of its first
// token, and ends with its last token from that file.
type Span struct {
	Start, End int
	file       *File
}

// Pos returns the position of the start of s.
func (s Span) Pos() Position { return s.file.position(s.Start) }

// EndPos returns the position just past s.
func (s Span) EndPos() Position { return s.file.position(s.End) }

// Text returns the bytes of s, or "" if the text is not known.
func (s Span) Text() string { return s.file.slice(s.Start, s.End) }

// Equal reports whether s and t have the same bounds, whatever their inputs.
func (s Span) Equal(t Span) bool { return s.Start == t.Start && s.End == t.End }

// Leading returns the white space and comments between s and the token before
// it. It returns "" unless the input was parsed with [KeepTrivia].
func (s Span) Leading() string {
	if s.file == nil || s.file.tokens == nil {
		return ""
	}
	i, _ := slices.BinarySearchFunc(s.file.tokens, int32(s.Start+1), bounds.compareEnd)
	if i == 0 {
		return s.file.slice(0, s.Start)
	}
	return s.file.slice(int(s.file.tokens[i-1].end), s.Start)
}

// Doc returns the comments before s that are not on the line of the token before
// it: that part of [Span.Leading], with LF for each line end and without the white
// space around it. The comments keep their markers.
func (s Span) Doc() string {
	doc := s.Leading()
	if doc == "" {
		return ""
	}
	f := s.file
	f.once.Do(f.index)
	lineEnd := string(rune(f.lineEnd))
	if !f.startsLine(s.Start - len(doc)) {
		_, doc, _ = strings.Cut(doc, lineEnd)
	}
	doc = strings.ReplaceAll(doc, "\r\n", "\n")
	doc = strings.ReplaceAll(doc, lineEnd, "\n")
	return strings.TrimSpace(strings.TrimPrefix(doc, byteOrderMark))
}

// Trailing is like [Span.Leading] for the text between s and the token after
// it. During the parse, it returns "" for a token that has only just been read.
func (s Span) Trailing() string {
	if s.file == nil {
		return ""
	}
	i, _ := slices.BinarySearchFunc(s.file.tokens, int32(s.End), bounds.compareStart)
	if i == len(s.file.tokens) {
		return ""
	}
	return s.file.slice(s.End, int(s.file.tokens[i].start))
}

// A File is an input's name and text. A lexer of the user's own needs one to
// give its tokens lines and columns. It is safe for use by several goroutines
// at once.
type File struct {
	name, text string
	verbatim   bool     // only LF ends a line, and a byte-order mark is a character
	tokens     []bounds // with KeepTrivia, those that have text, and one at the end that ends after it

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

func (f *File) slice(start, end int) string {
	if f == nil || start < 0 || start > end || end > len(f.text) {
		return ""
	}
	return f.text[start:end]
}

const byteOrderMark = "\uFEFF"

func (f *File) position(offset int) Position {
	if f == nil {
		return Position{Offset: offset}
	}
	if offset < 0 || offset > len(f.text) {
		return Position{Filename: f.name, Offset: offset}
	}
	f.once.Do(f.index)
	m := f.marks[offset/markGap].after(f.text[offset-offset%markGap:offset], f.lineEnd)
	return Position{Filename: f.name, Offset: offset, Line: int(m.line), Column: int(max(m.column, 1))}
}

// index makes the marks.
func (f *File) index() {
	f.lineEnd = '\n'
	if !f.verbatim {
		f.lineEnd = lexer.LineEnd(f.text)
	}
	m := mark{line: 1, column: 1}
	if strings.HasPrefix(f.text, byteOrderMark) && !f.verbatim {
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
