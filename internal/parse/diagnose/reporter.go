// Package diagnose words syntax errors. A [Reporter] says what was found, what was
// expected, in few words, and what probably went wrong.
//
// It sees the stack through a view, and changes nothing.
package diagnose

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Reporter words the syntax errors of one parse.
type Reporter struct {
	Automaton *automaton.Automaton
	First     func() bitset.Matrix
	Lexer     *lexer.Lexer

	Scanner  *lexer.Scanner // nil if the tokens are the user's own
	Span     func(start, end int32) source.Span
	Repaired func(start, end int32) bool // reports whether the input has been changed within the bounds

	scanned int // bytes read ahead to check hints
}

// A Mistake is a token that cannot come next.
type Mistake struct {
	View     stack.View
	Before   lexer.Cursor
	Wrong    lexer.Choice // the token at that cursor
	Found    source.Token // and the same as users see it
	Expected []cfg.Symbol // by the grammar alone
	Hurried  bool         // there have been so many errors that little is to be spent on each
}

// Report returns the error for a mistake. It may change m.Before, as
// [lexer.Explainer.Cause] does.
func (r *Reporter) Report(m *Mistake) *fault.Syntax {
	e := &fault.Syntax{Pos: m.Found.Span.Pos(), Found: m.Found, Incomplete: m.Found.Symbol == cfg.End}
	expected := m.Expected
	var remark string
	if r.Scanner != nil {
		explainer := r.Scanner.Explainer()
		expected, remark = explainer.Standing(&m.Wrong, expected)
		e.Incomplete = e.Incomplete || !r.Scanner.Text.Has(int(m.Wrong.Start))
		if cause := explainer.Cause(&m.Before, &m.Wrong, m.couldHaveCome); cause != nil {
			r.setCause(e, cause)
		}
		if own := explainer.Remark(&m.Wrong, func(t cfg.Symbol) bool { return stack.Accepts(m.View, t) }); own != "" {
			remark = own
		}
	}
	e.Expected = r.Automaton.G.Names(expected)
	if e.Message == "" {
		r.explain(e, m, expected)
		e.Message += remark
	}
	return e
}

// couldHaveCome reports whether t could have come at an offset, which is the start of the
// wrong token or of the one before.
func (m *Mistake) couldHaveCome(offset int, t cfg.Symbol) bool {
	current := m.View.Current()
	if offset == int(m.Wrong.Start) {
		return m.View.Allows(current, t)
	}
	under, ok := m.View.Pop(current)
	return ok && int(m.View.Start(current)) == offset && m.View.Allows(under, t)
}

// setCause makes e a lexical error.
func (r *Reporter) setCause(e *fault.Syntax, cause *lexer.Fault) {
	at := r.Span(int32(cause.Offset), int32(cause.Offset))
	e.Pos = at.Pos()
	if at.File != e.Found.Span.File {
		e.Found.Span = at
	}
	e.Message = cause.Message
	e.Lexical = true
	e.Found.Symbol = cfg.Error
	e.Incomplete = cause.Incomplete
	e.Cause = cause.Err
	e.Meant = cause.Meant
}

// explain says what was found and expected, and gives the likeliest cause.
func (r *Reporter) explain(e *fault.Syntax, m *Mistake, expected []cfg.Symbol) {
	g := r.Automaton.G
	if slices.Contains(expected, cfg.End) && g.EndAlias != cfg.End { // the end of the input is named once
		expected = slices.DeleteFunc(slices.Clone(expected), func(t cfg.Symbol) bool { return t == g.EndAlias })
	}
	e.Message = "unexpected " + DescribeToken(g, m.Found)
	s := scene{Reporter: r, Mistake: *m}
	s.Found.Symbol = e.Found.Symbol
	s.Expected = expected
	if len(expected) > 0 {
		e.Message += ", expected " + prose.List(s.summary(), "or")
	}
	e.Message += s.hint(e)
}

// A scene is a mistake with all that it takes to explain it. Its Expected has only the
// terminals that the lexer could give there.
type scene struct {
	*Reporter
	Mistake
}

// Echo returns the short error for a mistake that is not reported. Only an error
// production's action will see it.
func (r *Reporter) Echo(m *Mistake) *fault.Syntax {
	message := "unexpected " + DescribeToken(r.Automaton.G, m.Found)
	return &fault.Syntax{Pos: m.Found.Span.Pos(), Message: message, Found: m.Found, Lexical: m.Wrong.Fault != nil}
}

// MissingCloser returns the error for a closer that belongs before m.Found, which could
// have come next. That which it closes starts at an offset.
func (r *Reporter) MissingCloser(m *Mistake, closer cfg.Symbol, start int32, sameLine bool) *fault.Syntax {
	g := r.Automaton.G
	opener := r.Scanner.Choose(lexer.Cursor{Offset: int(start)}, nil)
	e := &fault.Syntax{Pos: m.Found.Span.Pos(), Found: m.Found, Expected: g.Names(m.Expected)}
	e.Unclosed = r.Span(start, max(start, opener.End))
	format := "missing %s before this line, which is not indented under %s at %s"
	if sameLine {
		format = "missing %s; %s at %s is not closed on its line"
	}
	place := e.Unclosed.Pos().SeenFrom(e.Pos)
	e.Message = fmt.Sprintf(format, g.Symbols[closer].Display, prose.Excerpt(e.Unclosed.Text()), place)
	return e
}
