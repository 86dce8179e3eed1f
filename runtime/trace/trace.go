// Package trace shows a parse step by step, as it is worked in a classroom.
//
// A trace follows the table cell by cell. It includes the reductions of helper
// rules, and those that a weak method makes before it notices an error, which a
// parser's callbacks never see. It ends at the first error.
package trace

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/prose"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/table"
)

// A Trace is a parse that has been run.
type Trace struct {
	// Tokens is the input, ending in [grammar.End]. Text that is no token has
	// the symbol [grammar.Error].
	Tokens []runtime.Token

	table *table.Table
	start lr.State
}

// Parse parses text with t. For a syntax error, it returns the trace up to the
// error as well.
func Parse(t *table.Table, text string, opts ...runtime.Option) (*Trace, error) {
	tr, err := record(t, opts, func(p *runtime.Parser[struct{}]) (struct{}, error) { return p.Parse(text) })
	var se *runtime.SyntaxError
	if errors.As(err, &se) && se.Found.Symbol != grammar.End {
		// The parser read no further, but the trace shows what was left.
		end := len(tr.Tokens) - 1
		lexer, _ := lex.Build(t.Grammar()) // as the parser has just done
		for s := lexer.Scan(runtime.NewFile("", text)); ; {
			token, _ := s.Next()
			if token.Symbol == grammar.End {
				break
			}
			if token.Span.Start >= se.Found.Span.End && token.Span.Start > se.Found.Span.Start {
				tr.Tokens = slices.Insert(tr.Tokens, end, token)
				end = end + 1
			}
		}
	}
	return tr, err
}

// ParseTokens is like [Parse] for the tokens of a lexer of the caller's own.
func ParseTokens(t *table.Table, source runtime.TokenSource, opts ...runtime.Option) (*Trace, error) {
	return record(t, opts, func(p *runtime.Parser[struct{}]) (struct{}, error) { return p.ParseTokens(source) })
}

// record runs the real parser, since that decides what the tokens are.
func record(t *table.Table, opts []runtime.Option, parse func(*runtime.Parser[struct{}]) (struct{}, error)) (*Trace, error) {
	tr := &Trace{table: t}
	var first *runtime.SyntaxError
	p, err := runtime.NewParser(t, runtime.Actions[struct{}]{Token: func(token runtime.Token) (_ struct{}, _ error) {
		if first == nil {
			tr.Tokens = append(tr.Tokens, token)
		}
		return
	}})
	if err != nil {
		return nil, err
	}
	p = p.With(opts...).With(runtime.Reword(func(e *runtime.SyntaxError) string {
		if first == nil {
			first = e
		}
		return ""
	}))
	_, err = parse(p)
	if first == nil && err != nil {
		return nil, err
	}
	if first != nil {
		err = (runtime.ErrorList{first})
		if first.Found.Symbol != grammar.End {
			tr.Tokens = append(tr.Tokens, first.Found)
		}
	}
	tr.Tokens, tr.start = append(tr.Tokens, runtime.Token{}), lr.State(slices.Index(t.Grammar().Starts(), p.Start()))
	return tr, err
}

// Input yields the symbol and text of each token, for report.Input.
func (t *Trace) Input() iter.Seq2[grammar.Symbol, string] {
	return func(yield func(grammar.Symbol, string) bool) {
		for _, token := range t.Tokens {
			if !yield(token.Symbol, token.Text) {
				return
			}
		}
	}
}

// A Step is a parser's situation, and what it does there.
type Step struct {
	Read    int              // how many tokens have been shifted
	Symbols []grammar.Symbol // the stack, from the bottom
	States  []lr.State       // one more than Symbols
	Action  lr.Action
	Handle  []grammar.Symbol // for a reduction, the top of Symbols that it replaces
}

// Steps yields the steps, up to one that accepts or is an error.
func (t *Trace) Steps() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		g := t.table.Grammar()
		s := Step{States: []lr.State{t.start}}
		for {
			lookahead := t.Tokens[s.Read].Symbol
			s.Action = t.table.Action(s.States[len(s.Symbols)], lookahead)
			s.Handle = nil
			if lookahead == grammar.Error {
				s.Action = lr.Action{}
			}
			if s.Action.Kind == lr.Reduce {
				s.Handle = g.RHS(s.Action.Production)
			}
			if !yield(Step{s.Read, slices.Clone(s.Symbols), slices.Clone(s.States), s.Action, s.Handle}) {
				return
			}
			switch depth := len(s.Symbols) - len(s.Handle); s.Action.Kind {
			case lr.Shift:
				s.Read = s.Read + 1
				s.Symbols = append(s.Symbols, lookahead)
				s.States = append(s.States, s.Action.State)
			case lr.Reduce:
				lhs := g.LHS(s.Action.Production)
				to, _ := t.table.Goto(s.States[depth], lhs)
				s.Symbols = append(s.Symbols[:depth], lhs)
				s.States = append(s.States[:depth+1], to)
			default:
				return
			}
		}
	}
}

// Derivation returns the sentential forms of the rightmost derivation, from the
// start symbol to the input, or nil if the input has an error.
func (t *Trace) Derivation() [][]grammar.Symbol {
	var forms [][]grammar.Symbol
	for s := range t.Steps() {
		switch s.Action.Kind {
		case lr.Error:
			return nil
		case lr.Reduce, lr.Accept:
			for _, token := range t.Tokens[s.Read : len(t.Tokens)-1] {
				s.Symbols = append(s.Symbols, token.Symbol)
			}
			forms = append(forms, s.Symbols)
		}
	}
	slices.Reverse(forms)
	return forms
}

// WriteTable writes a row for each step: the input read and unread, the two
// stacks with the handle in brackets, and the action. Of long inputs and stacks
// it shows the twelve nearest.
func (t *Trace) WriteTable(w io.Writer) error {
	const near = 12
	g := t.table.Grammar()
	words := make([]string, len(t.Tokens))
	for i, token := range t.Tokens {
		words[i] = token.Text
		if strings.TrimSpace(token.Text) == "" {
			words[i] = g.Name(token.Symbol)
		}
	}
	last := func(list []string) string {
		if len(list) > near {
			return "… " + strings.Join(list[len(list)-near:], " ")
		}
		return strings.Join(list, " ")
	}
	return prose.WriteGrid(w, func(yield func([]string) bool) {
		if !yield([]string{"read", "unread", "symbols", "states", "action"}) {
			return
		}
		for s := range t.Steps() {
			unread := strings.Join(words[s.Read:min(s.Read+near, len(words))], " ")
			if s.Read+near < len(words) {
				unread += " …"
			}
			var symbols, states []string
			for _, x := range s.Symbols[max(0, len(s.Symbols)-len(s.Handle)-near-1):] {
				symbols = append(symbols, g.Name(x))
			}
			for _, state := range s.States[max(0, len(s.States)-near-1):] {
				states = append(states, fmt.Sprint(state))
			}
			action := s.Action.String()
			if n := len(symbols) - len(s.Handle); s.Action.Kind == lr.Reduce {
				symbols = append(symbols[:n], "["+strings.Join(symbols[n:], " ")+"]")
				action += ": " + g.Format(s.Action.Production)
			}
			if !yield([]string{last(words[:s.Read]), unread, last(symbols), last(states), action}) {
				return
			}
		}
	}, false)
}

// WriteDerivation writes the rightmost derivation, a form on each line.
func (t *Trace) WriteDerivation(w io.Writer) error {
	lead := " "
	for _, form := range t.Derivation() {
		words := []string{lead}
		for _, x := range form {
			words = append(words, t.table.Grammar().Name(x))
		}
		lead = "⇒"
		if len(form) == 0 {
			words = append(words, "ε")
		}
		if _, err := fmt.Fprintln(w, strings.Join(words, " ")); err != nil {
			return err
		}
	}
	return nil
}
