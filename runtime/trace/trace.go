// Package trace shows a parse step by step, as it is worked in a classroom.
//
// A trace follows the table cell by cell. It includes the reductions of helper
// rules, and those that a weak method makes before it notices an error, which a
// parser's callbacks never see. It ends at the first error.
//
// With a table for GLR, a trace follows the reading that wins, or for a syntax error
// one that gets as far as any. [Step.Others] shows where the parser forked. An
// ambiguous input has no trace, unless Prefer or [runtime.Disambiguate] chooses.
package trace

import (
	"errors"
	"iter"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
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
	start automaton.State

	events   []event.Kind // of a GLR parse, one for each step up to the last token shifted
	accepted bool
}

// Parse parses text with t. For a syntax error, it returns the trace up to the
// error as well.
//
// No action runs, so the condition [grammar.When] sees the state just as
// [runtime.WithState] gives it. The tokens after a wrong one are those of package
// lex, which knows no state.
func Parse(t *table.Table, text string, opts ...runtime.Option) (*Trace, error) {
	tr, err := record(t, opts, func(p *recorder) (struct{}, error) { return p.Parse(text) })
	var se *runtime.SyntaxError
	if errors.As(err, &se) && se.Found.Symbol != grammar.End {
		tr.addUnread(text, se.Found.Span)
	}
	return tr, err
}

// addUnread adds the tokens after the wrong one. The parser read no further, but
// the trace shows what was left.
func (t *Trace) addUnread(text string, wrong runtime.Span) {
	lexer, _ := lex.Build(t.table.Grammar()) // as the parser has just done
	scanner := lexer.Scan(runtime.NewFile("", text))
	for {
		token, _ := scanner.Next()
		if token.Symbol == grammar.End {
			return
		}
		if token.Span.Start >= wrong.End && token.Span.Start > wrong.Start {
			t.Tokens = slices.Insert(t.Tokens, len(t.Tokens)-1, token)
		}
	}
}

// ParseTokens is like [Parse] for the tokens of a lexer of the caller's own.
func ParseTokens(t *table.Table, source runtime.TokenSource, opts ...runtime.Option) (*Trace, error) {
	return record(t, opts, func(p *recorder) (struct{}, error) { return p.ParseTokens(source) })
}

// A recorder is a parser that computes no value.
type recorder = runtime.Parser[struct{}]

// record runs the real parser, since that decides what the tokens are.
func record(t *table.Table, opts []runtime.Option, parse func(*recorder) (struct{}, error)) (*Trace, error) {
	tr := &Trace{table: t}
	var first *runtime.SyntaxError
	noteToken := func(token runtime.Token) (struct{}, error) {
		if first == nil {
			tr.Tokens = append(tr.Tokens, token)
		}
		return struct{}{}, nil
	}
	noteError := func(e *runtime.SyntaxError) string {
		if first == nil {
			first = e
		}
		return ""
	}
	actions := runtime.Actions[struct{}]{Token: noteToken}
	if t != nil && hidden.Open(t).GLR {
		*hidden.Open(&actions) = event.Watcher(func(kind event.Kind) {
			if first == nil {
				tr.events = append(tr.events, kind)
			}
		})
	}
	p, err := runtime.NewParser(t, actions)
	if err != nil {
		return nil, err
	}
	p = p.With(opts...).With(runtime.Reword(noteError))
	_, err = parse(p)
	if first == nil && err != nil {
		return nil, err
	}
	tr.accepted = first == nil
	if first != nil {
		err = runtime.ErrorList{first}
		if first.Found.Symbol != grammar.End {
			tr.Tokens = append(tr.Tokens, first.Found)
		}
	}
	tr.Tokens = append(tr.Tokens, runtime.Token{Symbol: grammar.End})
	tr.start = automaton.State(slices.Index(t.Grammar().Starts(), p.Start()))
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

	// Others has the other actions that a GLR parser tried, if it forked here. Where
	// none gets past the next token, it has them all, and Action is an error.
	Others []lr.Action
}

// Steps yields the steps, up to one that accepts or is an error.
func (t *Trace) Steps() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		route := t.newRoute()
		for s := range route.steps() {
			step := Step{
				Read:    s.Read,
				Symbols: cfg.Convert[grammar.Symbol](s.Symbols),
				States:  cfg.Convert[lr.State](s.States),
				Action:  publicAction(s.Action),
				Others:  route.others,
			}
			if step.Action.Kind == lr.Reduce {
				step.Handle = t.table.Grammar().RHS(step.Action.Production)
			}
			if !yield(step) {
				return
			}
		}
	}
}

// terminals returns the symbols of the tokens. Text that is no token is not the
// terminal error, for which a table may have actions, but S', for which it has none.
func (t *Trace) terminals() []cfg.Symbol {
	terminals := make([]cfg.Symbol, len(t.Tokens))
	for i, token := range t.Tokens {
		terminals[i] = cfg.Symbol(token.Symbol)
		if token.Symbol == grammar.Error {
			terminals[i] = cfg.Symbol(t.table.Grammar().LHS(0))
		}
	}
	return terminals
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
