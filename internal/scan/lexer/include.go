package lexer

import (
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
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
// the text to those that have been collected.
type includes struct {
	found []Directive
	parts []Part // nil while collecting
}

// Survey returns the directives of a file that starts in a mode, as longest match
// finds them, and its text with the line ends that a Scanner reads.
func (l *Lexer) Survey(text string, mode int, state any) ([]Directive, string) {
	s := &Scanner{State: state, includes: new(includes)}
	s.Reset(l, text)
	at := s.Cursor()
	if mode != 0 {
		at.modes = s.modes.push(nil, mode)
	}
	s.Seek(at)
	last := -1 // no directive starts later, and most files have theirs at the top
	for _, prefix := range l.directives {
		last = max(last, lastIndex(s.Source, prefix))
	}
	for s.Offset <= last {
		if s.Next().Symbol == cfg.End {
			break
		}
	}
	return s.includes.found, s.Source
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

// prefix returns text that every match of r begins with, whatever its line ends are.
func (r *rule) prefix() string {
	if r.Regexp == nil || r.Fold {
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

// Divide tells s, which has been Reset, the parts of its text.
func (s *Scanner) Divide(parts []Part) {
	s.includes = &includes{parts: parts}
	s.used = true
	if len(parts) == 1 {
		return
	}
	var fenced strings.Builder
	fenced.Grow(len(s.Source))
	for _, part := range parts {
		fenced.WriteString(s.Source[fenced.Len() : part.End-part.Directive])
		for fenced.Len() < min(part.End+1, len(s.Source)) {
			fenced.WriteByte(fence)
		}
	}
	s.Walkable = fenced.String()
}

// partAt returns the part that has an offset, or ends there.
func (s *Scanner) partAt(offset int) Part {
	if s.includes == nil || s.includes.parts == nil {
		return Part{End: len(s.Source)}
	}
	parts := s.includes.parts
	i, _ := slices.BinarySearchFunc(parts, offset, func(p Part, offset int) int { return p.End - offset })
	return parts[i]
}

// crossSeam moves at to the next part if it is at the end of one, and reports
// whether it has.
func (s *Scanner) crossSeam(at *Cursor) bool {
	start := at.Offset
	if s.partAt(start).End != start {
		return false
	}
	at.Offset++
	if s.breaks != nil {
		s.noteLineBreak(at, start)
	} else {
		s.noteBreak(at, start)
	}
	return true
}

// checkDirective collects c if it is a directive, or returns a fault if it is at odds
// with the parts.
func (s *Scanner) checkDirective(at Cursor, c candidate) *Fault {
	r := &s.rules[c.rule]
	if s.includes.parts == nil {
		if r.Include != nil {
			s.includes.found = append(s.includes.found, s.directive(at, c))
		}
		return nil
	}
	const ambiguous = "whether this is an include directive depends on what comes before it, which is not supported"
	part := s.partAt(at.Offset)
	start := part.End - part.Directive
	switch {
	case r.Include != nil && at.Offset == start && c.end == part.End:
		return nil
	case r.Include != nil:
		return &Fault{Offset: at.Offset, Message: ambiguous}
	case c.end <= start:
		return nil
	case part.Directive > 0:
		return &Fault{Offset: max(start, at.Offset), Message: ambiguous}
	}
	return &Fault{Offset: at.Offset, Message: "the file ends before this is closed"}
}

// checkBody refuses the choice of a here-document whose body is not in its part.
func (s *Scanner) checkBody(choice *Choice) {
	if s.includes == nil || choice.Fault != nil || int(choice.After.bodiesEnd) <= s.partAt(int(choice.Start)).End {
		return
	}
	const message = "this here-document is not closed before its file ends or includes another"
	choice.Fault = &Fault{Offset: int(choice.Start), Message: message}
	choice.Symbol = s.Invalid
	choice.After.pending = choice.At.pending
}

// directive describes c, which is one.
func (s *Scanner) directive(at Cursor, c candidate) Directive {
	d := Directive{Start: at.Offset, End: c.end}
	if match := s.rules[c.rule].Include.FindStringSubmatch(s.slice(d.Start, d.End)); match != nil {
		d.Path = match[min(1, len(match)-1)]
	}
	if s.indents {
		line := s.Source[max(s.origin, strings.LastIndexByte(s.Source[:d.Start], '\n')+1):]
		d.Indent = indentOf(line)
	}
	s.advance(&at, c)
	d.Mode = at.mode()
	return d
}
