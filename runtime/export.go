package runtime

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
)

// This file turns the engine's types into this package's, and back.

func exportSpan(s source.Span) Span { return Span{s.Start, s.End, s.File} }

func (s Span) internal() source.Span { return source.Span{Start: s.Start, End: s.End, File: s.file} }

func exportToken(t source.Token) Token {
	return Token{Symbol: grammar.Symbol(t.Symbol), Text: t.Text, Span: exportSpan(t.Span), Inserted: t.Inserted}
}

// copyTo sets the engine's token to t. A symbol that it could not hold becomes no terminal.
func (t *Token) copyTo(to *source.Token) {
	to.Symbol = cfg.Symbol(t.Symbol)
	if grammar.Symbol(to.Symbol) != t.Symbol {
		to.Symbol = cfg.None
	}
	to.Text = t.Text
	to.Span = t.Span.internal()
	to.Inserted = t.Inserted
}

func exportErrors(errs []error) ErrorList {
	list := make(ErrorList, len(errs))
	for i, err := range errs {
		list[i] = exportError(err)
	}
	return list
}

func exportError(err error) error {
	switch e := err.(type) {
	case *fault.Syntax:
		return exportSyntaxError(e)
	case *fault.Action:
		if placed, ok := e.Err.(*ActionError); ok {
			return placed
		}
		return &ActionError{Pos: Position(e.Span.Pos()), Span: exportSpan(e.Span), Err: e.Err, token: e.Token}
	case *fault.Limit:
		return &LimitError{Pos: Position(e.At.Pos()), Limit: e.Option, Max: e.Max, inclusion: e.At.Inclusion()}
	case *fault.Ambiguity:
		readings := [2]Reading{exportReading(e.Readings[0]), exportReading(e.Readings[1])}
		return &AmbiguityError{Pos: Position(e.Span.Pos()), Span: exportSpan(e.Span), Readings: readings}
	}
	return err
}

// exportSyntaxError returns the same error each time, with what recovery has done so far.
func exportSyntaxError(e *fault.Syntax) *SyntaxError {
	exported, ok := e.Exported.(*SyntaxError)
	if !ok {
		exported = &SyntaxError{
			Pos: Position(e.Pos), Message: e.Message, Found: exportToken(e.Found), Lexical: e.Lexical,
			Expected: e.Expected, Unclosed: exportSpan(e.Unclosed), Incomplete: e.Incomplete, cause: e.Cause,
		}
		e.Exported = exported
	}
	exported.Repair = slices.Grow(exported.Repair[:0], len(e.Repair))
	for _, t := range e.Repair {
		exported.Repair = append(exported.Repair, exportToken(t))
	}
	exported.Fallback = e.Fallback
	exported.Skipped = exportSpan(e.Skipped)
	exported.remedy = e.Remedy
	return exported
}

func exportReading(r fault.Reading) Reading {
	g := r.G
	reading := Reading{
		Rule:       g.Name(g.Prods[r.Prod].LHS),
		Label:      g.Label(r.Prod),
		Production: grammar.Production(r.Prod),
		Location:   grammar.Location(g.Site(r.Prod).Place()),
	}
	for i, span := range r.Parts {
		reading.Parts = append(reading.Parts, Part{Name: g.Name(g.RHS(r.Prod)[i]), Span: exportSpan(span)})
	}
	return reading
}
