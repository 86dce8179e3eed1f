package runtime

import (
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/parse/source"
)

// A File is an input's name and text. A lexer of the user's own needs one to
// give its tokens lines and columns. It is safe for use by several goroutines
// at once.
type File struct{ file source.File }

// NewFile returns the File with the given name and text. Valid UTF-16 with a
// byte-order mark is decoded, so a lexer should read the result of [File.Text].
func NewFile(name, text string) *File {
	text, _ = utf16text.Decode(text)
	f := new(File)
	f.file.Init(name, text, false)
	return f
}

// Name returns the file's name.
func (f *File) Name() string { return f.file.Name }

// Text returns the file's text.
func (f *File) Text() string { return f.file.Text() }

// Span returns the span of f from byte start up to byte end.
func (f *File) Span(start, end int) Span {
	if f == nil {
		return Span{Start: start, End: end}
	}
	return Span{start, end, &f.file}
}

// A Position is a place in the input.
type Position struct {
	Filename string
	Offset   int // in bytes, from 0
	Line     int // from 1, or 0 if the text is not known
	Column   int // in code points, from 1; a byte-order mark takes none
}

// String returns "file:line:column", without the file if it has no name. If
// the line is not known, it returns the offset.
func (p Position) String() string { return source.Position(p).String() }

// A Span is the bytes of the input from Start up to End. It refers to the
// input, so that lines and columns cost nothing until they are asked for.
//
// With includes, or if a [TokenSource] splices several files, a span is in the
// file of its first token, and ends with its last token or directive from that file.
type Span struct {
	Start, End int
	file       *source.File
}

// Pos returns the position of the start of s.
func (s Span) Pos() Position { return Position(s.internal().Pos()) }

// EndPos returns the position just past s.
func (s Span) EndPos() Position { return Position(s.file.Span(s.End, s.End).Pos()) }

// Text returns the bytes of s, or "" if the text is not known.
func (s Span) Text() string { return s.internal().Text() }

// Equal reports whether s and t have the same bounds, whatever their inputs.
func (s Span) Equal(t Span) bool { return s.Start == t.Start && s.End == t.End }

// Leading returns the white space and comments between s and the token before
// it. It returns "" unless the input was parsed with [KeepTrivia].
func (s Span) Leading() string { return s.internal().Leading() }

// Doc returns the comments before s that are not on the line of the token before
// it: that part of [Span.Leading], with LF for each line end and without the white
// space around it. The comments keep their markers.
func (s Span) Doc() string { return s.internal().Doc() }

// Trailing is like [Span.Leading] for the text between s and the token after
// it. During the parse, it returns "" for a token that has only just been read.
func (s Span) Trailing() string { return s.internal().Trailing() }

// IncludedFrom returns the directive that included the file of s, or false if s is
// not in an included file.
func (s Span) IncludedFrom() (Span, bool) {
	if s.file == nil {
		return Span{}, false
	}
	return exportSpan(s.file.From), s.file.From.File != nil
}
