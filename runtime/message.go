package runtime

import (
	"fmt"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/diagnose"
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file puts into words the facts that packages diagnose, lexer and repair find.

// syntaxError describes a token that cannot come next, or the fault that makes
// some text no token. If what comes later is known, closedLater asks about it.
func (p *parse) syntaxError(found Token, fault *lexer.Fault, closedLater func(diagnose.Opener) bool) *SyntaxError {
	found.Span = p.source.forError(found.Span)
	g := p.lang.g
	view := p.view()
	expected := stack.Expected(view, g)
	if p.item != nil && p.item.expected != nil && !p.hasBegun() && p.log.errs == nil {
		expected = p.item.expected
	}
	e := &SyntaxError{
		Pos:        found.Span.Pos(),
		Found:      found,
		Expected:   g.Names(expected),
		Incomplete: found.Symbol == grammar.End,
	}
	if !p.source.fed {
		start, end := p.source.offsets(found.Span)
		e.Incomplete = e.Incomplete || start == len(p.driver.Env.Source)
		fault = deeperFault(&p.driver.Scanner, view, start, end, fault)
	}
	if fault != nil {
		e.setFault(fault, &p.source)
	}
	if e.Message == "" {
		line := found.Span.Pos().Line
		remark := p.remark(found)
		e.explain(&p.source, &diagnose.Scene{
			Automaton:   p.lang.table.A,
			First:       p.lang.first,
			Lexer:       p.lang.lexer,
			View:        view,
			Text:        &p.source,
			Found:       diagnose.Token{Symbol: cfg.Symbol(e.Found.Symbol), Text: found.Text, Line: line},
			Expected:    withoutEndAlias(g, expected),
			Hurried:     len(p.log.errs) > defaults.maxErrors,
			Repaired:    p.log.damage.touches,
			ClosedLater: closedLater,
		}, found)
		e.Message += remark
	}
	return p.reworded(e)
}

// remark returns what the lexer has to add to the message of an error at found.
func (p *parse) remark(found Token) string {
	if p.source.fed {
		return ""
	}
	if p.source.whole != nil {
		start, end := p.source.offsets(found.Span)
		return p.driver.Scanner.Remark(start, end, p.accepts)
	}
	return p.driver.Scanner.Remark(found.Span.Start, found.Span.End, p.accepts)
}

// missingCloser describes the mistake that a detour mends, before the token next.
func (p *parse) missingCloser(d repair.Detour, next Token) *SyntaxError {
	g := p.lang.g
	opener := p.driver.Scanner.Choose(lexer.Cursor{Offset: int(d.Start)}, nil)
	e := &SyntaxError{
		Pos:        next.Span.Pos(),
		Found:      next,
		Expected:   g.Names(stack.Expected(p.view(), g)),
		Incomplete: d.AtEnd,
		Unclosed:   p.source.span(d.Start, max(d.Start, opener.End)),
	}
	closer := g.Symbols[d.Edits[0].Symbol].Display
	opened := prose.Excerpt(e.Unclosed.Text()) + " at " + e.Unclosed.Pos().seenFrom(e.Pos)
	if !d.SameLine {
		e.Message = fmt.Sprintf("missing %s before this line, which is not indented under %s", closer, opened)
	} else {
		e.Message = fmt.Sprintf("missing %s; %s is not closed on its line", closer, opened)
	}
	return p.reworded(e)
}

// reworded returns e, with the message that the user wants for it.
func (p *parse) reworded(e *SyntaxError) *SyntaxError {
	if p.watched {
		p.forking.collapse(cfg.End)
	}
	if p.settings.reword != nil {
		if message := p.settings.reword(e); message != "" {
			e.Message = message
		}
	}
	return e
}

// deeperFault returns a fault in the text that explains an error from start to end
// better than the given one, which may be nil, or else that.
func deeperFault(s *lexer.Scanner, view stack.View, start, end int, fault *lexer.Fault) *lexer.Fault {
	if deeper := s.Encoding(); deeper != nil {
		return deeper
	}
	fits := func(offset int, t cfg.Symbol) bool {
		current := view.Current()
		if offset == start {
			return view.Allows(current, t)
		}
		under, ok := view.Pop(current)
		return ok && int(view.Start(current)) == offset && view.Allows(under, t)
	}
	if fault == nil || fault.Err == nil {
		if deeper := s.BrokenOff(start, end, fits); deeper != nil {
			return deeper
		}
	}
	if fault != nil && fault.Message != "" {
		return fault
	}
	if deeper := s.Runaway(start); deeper != nil {
		return deeper
	}
	return fault
}

// setFault makes e a lexical error.
func (e *SyntaxError) setFault(fault *lexer.Fault, source *source) {
	at := source.span(int32(fault.Offset), int32(fault.Offset))
	e.Pos = at.Pos()
	if source.whole != nil && at.file != e.Found.Span.file {
		e.Found.Span = at
	}
	e.Message = fault.Message
	e.Lexical = true
	e.Found.Symbol = grammar.Error
	e.Incomplete = fault.Incomplete
	e.cause = fault.Err
	e.guess = repair.Guess{Meant: fault.Meant}
}

// explain says what was found and expected, and gives the likeliest cause.
func (e *SyntaxError) explain(source *source, scene *diagnose.Scene, found Token) {
	g := source.lang.g
	e.Message = "unexpected " + describeToken(g, found)
	if len(scene.Expected) > 0 {
		e.Message += ", expected " + prose.List(scene.Summary(), "or")
	}
	hint := scene.Hint()
	text := g.Symbols[hint.Symbol].Text
	switch hint.Cause {
	case diagnose.Misspelt:
		e.guess = repair.Guess{Meant: hint.Symbol, Back: hint.Back}
		e.Message += fmt.Sprintf("; did you mean %q?", text)
	case diagnose.NonAssociative:
		e.Message += fmt.Sprintf("; %s does not associate, so this needs brackets", g.Symbols[found.Symbol].Display)
	case diagnose.Unclosed:
		e.Unclosed = source.span(hint.Start, hint.Start+int32(len(text)))
		e.Message += fmt.Sprintf("; %q at %s is not closed", text, e.Unclosed.Pos().seenFrom(e.Pos))
	case diagnose.Reserved:
		e.Message += fmt.Sprintf("; %q is a reserved word", found.Text)
	}
}

// seenFrom returns p for a message at another position, which has named its file.
func (p Position) seenFrom(other Position) string {
	if p.Filename == other.Filename {
		p.Filename = ""
	}
	return p.String()
}

// isLineBreak reports whether t is a line break that was read as a terminal.
func isLineBreak(g *cfg.Grammar, t Token) bool {
	breaks := g.Lexicon.LineBreaks
	return breaks != nil && cfg.Symbol(t.Symbol) == breaks.Terminal && t.Text == "" && !t.Inserted
}

func describeToken(g *cfg.Grammar, t Token) string {
	info := &g.Symbols[t.Symbol]
	switch {
	case isLineBreak(g, t) && t.Span.file.has(t.Span.Start) && !t.Span.file.has(t.Span.Start+1):
		return g.Symbols[cfg.End].Display
	case isLineBreak(g, t):
		return "end of line"
	case t.Symbol == grammar.Error:
		return prose.Excerpt(t.Text)
	case strings.TrimSpace(t.Text) == "":
		return info.Display
	case info.Text != "":
		return prose.Excerpt(t.Text)
	default:
		return info.Display + " " + prose.Excerpt(t.Text)
	}
}

// describeRepair returns words for the tokens that a repair inserted and deleted.
func describeRepair(g *cfg.Grammar, tokens []Token) string {
	const most = 6
	var b strings.Builder
	for i, t := range tokens[:min(most, len(tokens))] {
		verb, what := describeEdit(g, t)
		switch {
		case i == 0:
			b.WriteString(verb)
		case !sameEdit(tokens[i-1], t):
			b.WriteString(", then " + verb)
		case strings.Contains(what+g.Symbols[tokens[i-1].Symbol].Display, " "):
			b.WriteString(",")
		}
		b.WriteString(" " + what)
	}
	if len(tokens) > most {
		fmt.Fprintf(&b, " and %d more", len(tokens)-most)
	}
	return b.String()
}

func describeEdit(g *cfg.Grammar, t Token) (verb, what string) {
	switch {
	case t.Inserted:
		return "insert", g.Symbols[t.Symbol].Display
	case isLineBreak(g, t):
		return "delete", "end of line"
	case strings.TrimSpace(t.Text) != "", t.Text != "" && t.Symbol == grammar.Error:
		return "delete", prose.Excerpt(t.Text)
	case t.Symbol == grammar.Error:
		return "ignore", "it"
	}
	return "delete", g.Symbols[t.Symbol].Display
}

// sameEdit reports whether two tokens are both deleted, or inserted at one place.
func sameEdit(a, b Token) bool {
	return a.Inserted == b.Inserted && (!a.Inserted || a.Span == b.Span)
}
