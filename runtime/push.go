package runtime

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/parse/source"
)

// A PushParser is a parse that is given its tokens one at a time. It does not
// recover from errors: it refuses a token that cannot come next, and the caller
// may try another. It is not safe for use by several goroutines at once.
type PushParser[V any] struct {
	parser *Parser[V]
	run    *parse[V]
	push   *machine.Push
	token  source.Token // the one being fed, here so as not to be allocated
	err    error        // that has ended the parse
}

// NewPushParser returns a parse that has read nothing. Here and in Feed, the
// callbacks that need no further token run at once, as for a [TokenSource].
func (p *Parser[V]) NewPushParser(opts ...Option) *PushParser[V] {
	run := p.begin(opts)
	return &PushParser[V]{parser: p, run: run, push: machine.NewPush(&run.machine)}
}

// Feed reads one token, and calls back for all that it completes. If the token
// cannot come next, the error is a [*SyntaxError] and nothing has changed. Any
// other error from the parse ends it, and is returned by every later call.
func (p *PushParser[V]) Feed(t Token) error {
	t.copyTo(&p.token)
	if refusal := p.push.Feed(&p.token); refusal != nil {
		return exportError(refusal)
	}
	if p.err == nil {
		p.err = exportError(p.push.Err())
	}
	return p.err
}

// Finish feeds the end of the input, and returns the value.
func (p *PushParser[V]) Finish() (V, error) {
	if !p.push.Accepted() {
		if err := p.Feed(Token{Span: exportSpan(p.push.End())}); err != nil {
			var zero V
			return zero, err
		}
	}
	return p.run.outcome()
}

// Expected returns exactly the terminals that can come next, in the grammar's
// order, with [grammar.End] last if the input so far is complete.
func (p *PushParser[V]) Expected() []grammar.Symbol {
	return cfg.Convert[grammar.Symbol](p.push.Expected())
}

// Clone returns a copy of the parse, which goes on independently. It takes time
// in proportion to the stack. Values are copied as by assignment, so the two
// share whatever those point to: callbacks should not change their operands.
func (p *PushParser[V]) Clone() *PushParser[V] {
	run := p.parser.begin(nil)
	clone := &PushParser[V]{parser: p.parser, run: run, push: p.push.CloneTo(&run.machine), err: p.err}
	p.run.evaluator.CopyTo(run.evaluator)
	return clone
}
