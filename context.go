package viable

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
)

// Here matches nothing, and gives the action of the Seq around it a [Context].
// It may stand anywhere among the Seq's symbols, and changes no production.
//
// A Seq within a Seq has its own span, so that of a token is had by
//
//	Seq2(name, Here(), func(s string, c Context) Name { return Name{s, c.Span()} })
func Here() Sym[Context] { return Sym[Context]{typed.Here[Context](cfg.Caller())} }

// A Context tells an action where it is, and lets it fail. It may be used only
// until the action returns; the [Span] that it gives may be kept.
type Context typed.Context

// Span returns the input that the action's symbols matched, from the first
// token to the last.
func (c Context) Span() Span { return typed.Context(c).Span() }

// Fail reports an [*ActionError] that wraps err and has the action's span. That
// ends the parse once the action returns, unless the parse has [Repair]: then it
// goes on with the action's result. A nil err has no effect.
func (c Context) Fail(err error) {
	if err != nil {
		c.FailAt(c.Span(), err)
	}
}

// FailAt is like [Context.Fail] for another span.
func (c Context) FailAt(span Span, err error) { typed.Context(c).FailAt(span, err) }

// Repaired reports whether recovery from a syntax error has inserted or dropped
// anything in the action's span or at its edges, or an action there has failed.
//
// An inserted [Token] has the zero value: its convert function is not called.
// So an action that checks or divides by a value should ask this first.
func (c Context) Repaired() bool { return typed.Context(c).Repaired() }

// EndRecovery is yacc's yyerrok, for the action of an alternative that has
// [ErrorToken]: the next syntax error is reported even if it comes within three
// tokens.
func (c Context) EndRecovery() { typed.Context(c).EndRecovery() }

// State matches nothing, and has the value that the parse was given by
// [WithState]. If that is not an S, the parse fails.
func State[S any]() Sym[S] { return Sym[S]{typed.State[S](cfg.Caller())} }

// ErrorToken is yacc's error terminal. After a syntax error, the parser pops
// its stack until this can come next, and skips input up to a token that can
// follow it. Its value is the error, which the parse returns too, unless it
// comes within three tokens of the last: that one has only a short message, Pos,
// Found and Skipped.
func ErrorToken() Sym[*SyntaxError] { return Sym[*SyntaxError]{typed.ErrorToken(cfg.Caller())} }
