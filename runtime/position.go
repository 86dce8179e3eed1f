package runtime

import (
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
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
// With includes, or if a [TokenSource] splices several files,
// a span is in the file of its
// first token, and ends with its last token or directive from that file.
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
	i, _ := slices.BinarySearchFunc(s.file.tokens, s.file.local(s.Start)+1, bounds.compareEnd)
	if i == 0 {
		return s.file.slice(s.file.global(0), s.Start)
	}
	return s.file.slice(s.file.global(s.file.tokens[i-1].end), s.Start)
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
	if !f.startsLine(s.Start - f.base.Offset - len(doc)) {
		_, doc, _ = strings.Cut(doc, lineEnd)
	}
	doc = strings.ReplaceAll(doc, "\r\n", "\n")
	doc = strings.ReplaceAll(doc, lineEnd, "\n")
	return strings.TrimSpace(strings.TrimPrefix(doc, utf16text.UTF8Mark))
}

// Trailing is like [Span.Leading] for the text between s and the token after
// it. During the parse, it returns "" for a token that has only just been read.
func (s Span) Trailing() string {
	if s.file == nil {
		return ""
	}
	i, _ := slices.BinarySearchFunc(s.file.tokens, s.file.local(s.End), bounds.compareStart)
	if i == len(s.file.tokens) {
		return ""
	}
	return s.file.slice(s.End, s.file.global(s.file.tokens[i].start))
}
