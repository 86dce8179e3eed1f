package source

import (
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Token is a terminal as callbacks and messages see it.
type Token struct {
	Symbol   cfg.Symbol
	Text     string
	Span     Span
	Inserted bool
}

// A Position is a place in the input. Line is 0 if the text is not known.
type Position struct {
	Filename             string
	Offset, Line, Column int
}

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

// SeenFrom returns p for a message at another position, which has named its file.
func (p Position) SeenFrom(other Position) string {
	if p.Filename == other.Filename {
		p.Filename = ""
	}
	return p.String()
}

// A Span is the bytes of an input from Start up to End. File is nil if it is not known.
type Span struct {
	Start, End int
	File       *File
}

// Pos returns the position of the start of s.
func (s Span) Pos() Position {
	f := s.File
	if f == nil {
		return Position{Offset: s.Start}
	}
	if !f.Has(s.Start) {
		return Position{Filename: f.Name, Offset: s.Start}
	}
	i := s.Start - f.Base.Offset
	m, lineEnd := f.markBefore(i)
	m = m.after(f.Text()[i-i%markGap:i], lineEnd)
	column := int(m.column)
	if m.line == 1 {
		column += f.Base.Columns
	}
	return Position{Filename: f.Name, Offset: s.Start, Line: f.Base.Lines + int(m.line), Column: max(column, 1)}
}

// Text returns the bytes of s, or "" if they are not known.
func (s Span) Text() string {
	f := s.File
	if !f.Has(s.Start) || !f.Has(s.End) || s.Start > s.End {
		return ""
	}
	return f.Text()[s.Start-f.Base.Offset : s.End-f.Base.Offset]
}

// Leading returns the text between s and the noted token before it.
func (s Span) Leading() string {
	f := s.File
	if f == nil || f.tokens == nil {
		return ""
	}
	start := f.Base.Offset
	if i, _ := slices.BinarySearchFunc(f.tokens, int32(s.Start-start)+1, bounds.compareEnd); i > 0 {
		start += int(f.tokens[i-1].end)
	}
	return f.Span(start, s.Start).Text()
}

// Trailing returns the text between s and the noted token after it, if there is one.
func (s Span) Trailing() string {
	f := s.File
	if f == nil {
		return ""
	}
	i, _ := slices.BinarySearchFunc(f.tokens, int32(s.End-f.Base.Offset), bounds.compareStart)
	if i == len(f.tokens) {
		return ""
	}
	return f.Span(s.End, f.Base.Offset+int(f.tokens[i].start)).Text()
}

// Doc returns the part of Leading that is not on the line of the token before, with LF for
// each line end and without the white space around it.
func (s Span) Doc() string {
	doc := s.Leading()
	if doc == "" {
		return ""
	}
	lineEnd := string(rune(s.File.LineEnd()))
	if !s.File.StartsLine(s.Start - s.File.Base.Offset - len(doc)) {
		_, doc, _ = strings.Cut(doc, lineEnd)
	}
	doc = strings.ReplaceAll(doc, "\r\n", "\n")
	doc = strings.ReplaceAll(doc, lineEnd, "\n")
	return strings.TrimSpace(strings.TrimPrefix(doc, utf16text.UTF8Mark))
}

// Inclusion returns what a message about s says of the directives that led to it.
func (s Span) Inclusion() string {
	var places []string
	for f := s.File; f != nil && f.From.File != nil; f = f.From.File {
		places = append(places, f.From.Pos().String())
	}
	if places == nil {
		return ""
	}
	return " (included from " + strings.Join(places, ", from ") + ")"
}
