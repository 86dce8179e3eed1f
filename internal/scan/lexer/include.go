package lexer

import (
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/text"
)

// This file finds the include directives of a file, and reads a text that has been
// put together from several.

// A Directive is the text that includes a file.
type Directive struct {
	Start, End int
	Path       string
	Mode       int    // in which the file starts
	Indent     string // of the directive's line, if indentation is significant
}

// A Part is a stretch of the text that comes from one file. One LF stands between
// two parts. It is in no token, but is a line break for the layout.
type Part struct {
	End       int
	Directive int    // the length of the one that ends the part, or 0
	Indent    string // what counts as standing before each line
}

// includes is what a Scanner knows of directives: it either collects them, or holds
// the text to those that have been collected. A nil includes is not divided.
type includes struct {
	scanner *Scanner
	found   []Directive
	parts   []Part    // nil while collecting
	fenced  string    // the text, with fences on each directive and the seam after it
	file    text.Text // the text up to the end of a part
}

// Survey returns the directives of a file that starts in a mode, as longest match
// finds them, and its text with the line ends that a Scanner reads.
func (l *Lexer) Survey(file string, mode int, state any) ([]Directive, string) {
	s := new(Scanner)
	s.Init(l)
	s.Consult(state, nil)
	s.Text.Load(file)
	s.includes = &includes{scanner: s}
	var at Cursor
	s.Start(&at)
	if mode != 0 {
		at.modes = s.modes.push(nil, mode)
	}
	last := -1 // no directive starts later, and most files have theirs at the top
	for i := range l.rules {
		if r := &l.rules[i]; r.Include != nil {
			last = max(last, lastIndex(s.Text.Bytes, r.prefix))
		}
	}
	var r Reader
	r.Init(s)
	for at.Offset <= last {
		if _, ok := r.ReadOne(&at); ok {
			continue
		}
		c := s.Choose(at, nil)
		if c.Symbol == cfg.End {
			break
		}
		at = c.After
	}
	return s.includes.found, s.Text.Bytes
}

// lastIndex is strings.LastIndex for a prefix that is rare. To search forwards for
// that is many times as quick.
func lastIndex(text, prefix string) int {
	last := -1
	for last < len(text) {
		i := strings.Index(text[last+1:], prefix)
		if i < 0 {
			break
		}
		last += 1 + i
	}
	return last
}

// directivePrefix returns text that every match of r begins with, whatever its line ends
// are, if r is a directive.
func directivePrefix(r *cfg.LexRule) string {
	if r.Include == nil || r.Regexp == nil || r.Fold {
		return ""
	}
	program, err := syntax.Compile(r.Regexp.Simplify())
	if err != nil {
		return ""
	}
	prefix, _ := program.Prefix()
	if i := strings.IndexAny(prefix, "\r\n"); i >= 0 {
		return prefix[:i]
	}
	return prefix
}

// ReadsNewline reports whether a line end means something in a mode.
func (l *Lexer) ReadsNewline(mode int) bool {
	return !l.g.Lexicon.Verbatim && len(l.dfa.Matches("\n", mode)) > 0
}

// Divide tells s, whose text has been loaded, the parts of that text.
func (s *Scanner) Divide(parts []Part) {
	in := &includes{scanner: s, parts: parts, fenced: s.Text.Bytes}
	s.includes = in
	s.indentation.inherited = func(offset int) string { return in.partAt(offset).Indent }
	s.used = true
	if len(parts) == 1 {
		return
	}
	whole := s.Text.Bytes
	var fenced strings.Builder
	fenced.Grow(len(whole))
	for _, part := range parts {
		fenced.WriteString(whole[fenced.Len() : part.End-part.Directive])
		for fenced.Len() < min(part.End+1, len(whole)) {
			fenced.WriteByte(fence)
		}
	}
	in.fenced = fenced.String()
}

func (in *includes) isDivided() bool { return in != nil && in.parts != nil }

// partAt returns the part that has an offset, or ends there.
func (in *includes) partAt(offset int) Part {
	i, _ := slices.BinarySearchFunc(in.parts, offset, func(p Part, offset int) int { return p.End - offset })
	return in.parts[i]
}

// isSeam reports whether the byte at an offset is the one between two parts.
func (in *includes) isSeam(offset int) bool { return in.isDivided() && in.partAt(offset).End == offset }

// fileAt returns as much of t as a match that starts at an offset may take.
func (in *includes) fileAt(t *text.Text, offset int) *text.Text {
	if !in.isDivided() {
		return t
	}
	in.file = text.Text{Format: t.Format, Bytes: t.Bytes[:in.partAt(offset).End], HasCR: t.HasCR}
	return &in.file
}

// check collects the match at a cursor if it is a directive, or else holds it to the parts.
// It returns the match and its fault, if it has one.
func (in *includes) check(at *Cursor, m candidate, fault *Fault) (candidate, *Fault) {
	isDirective := fault == nil && in.scanner.lexer.rules[m.rule].Include != nil
	if in.parts == nil {
		if isDirective {
			in.collect(*at, m)
		}
		return m, fault
	}
	const ambiguous = "whether this is an include directive depends on what comes before it, which is not supported"
	part := in.partAt(at.Offset)
	start := part.End - part.Directive
	switch {
	case fault != nil, isDirective && at.Offset == start && m.end == part.End:
	case isDirective:
		fault = &Fault{Offset: at.Offset, Message: ambiguous}
	case m.end <= start:
	case part.Directive > 0:
		fault = &Fault{Offset: max(start, at.Offset), Message: ambiguous}
	default:
		fault = &Fault{Offset: at.Offset, Message: "the file ends before this is closed"}
	}
	m.end = min(m.end, part.End)
	return m, fault
}

// checkBody refuses the choice of a here-document whose body is not in its part.
func (in *includes) checkBody(c *Choice) {
	if !in.isDivided() || c.Fault != nil || int(c.After.bodiesEnd) <= in.partAt(int(c.Start)).End {
		return
	}
	const message = "this here-document is not closed before its file ends or includes another"
	c.Fault = &Fault{Offset: int(c.Start), Message: message}
	c.Symbol = in.scanner.lexer.Invalid
	c.After.pending = c.At.pending
}

// collect adds the directive m, unless it was found while a layout token before it was chosen.
func (in *includes) collect(at Cursor, m candidate) {
	if last := len(in.found) - 1; last >= 0 && in.found[last].Start >= at.Offset {
		return
	}
	s := in.scanner
	d := Directive{Start: at.Offset, End: m.end}
	if match := s.lexer.rules[m.rule].Include.FindStringSubmatch(s.Text.Slice(d.Start, d.End)); match != nil {
		d.Path = match[min(1, len(match)-1)]
	}
	if s.lexer.indents {
		lineStart := strings.LastIndexByte(s.Text.Bytes[:d.Start], '\n') + 1
		d.Indent = indentOf(s.Text.Bytes[max(s.Text.Origin, lineStart):])
	}
	s.advance(&at, m)
	d.Mode = at.mode()
	in.found = append(in.found, d)
}
