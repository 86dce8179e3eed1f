package forest

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// newParser returns a parser whose value is the forest.
func newParser(t *table.Table) (*runtime.Parser[*Forest], error) {
	g := hidden.Open(t.Grammar())
	ignore := event.NewUniform(g, func(*event.Event) {}) // there are events only after an error
	var actions runtime.Actions[*Forest]
	*hidden.Open(&actions) = event.Plan[*Forest]{
		Wanted: slices.Repeat([]bool{true}, event.NumKinds(g)),
		Forest: true,
		New: func(env *event.Env) event.Evaluator[*Forest] {
			return &collector{Uniform: ignore, grammar: t.Grammar(), env: env}
		},
	}
	return runtime.NewParser(t, actions)
}

// A collector is the evaluator that takes the forest from a parse.
type collector struct {
	event.Uniform
	grammar *grammar.Grammar
	env     *event.Env
	forest  *Forest
}

// A parse is what a collector needs of Env.Parse.
type parse interface {
	Origin() func([]lexer.Token) spans
}

func (c *collector) Collect(parsed *glr.Forest, root glr.NodeID) {
	f := &Forest{
		grammar: c.grammar,
		g:       hidden.Open(c.grammar),
		parsed:  parsed,
		root:    root,
		source:  c.env.Source,
		texts:   map[glr.NodeID]string{},
		origin:  c.env.Parse.(parse).Origin(),
	}
	c.forest = f
	if c.env.Altered == 0 {
		return
	}
	var shift event.Event
	for _, id := range f.bottomUp() {
		n := &parsed.Nodes[id]
		if n.First != 0 || n.Symbol == cfg.End {
			continue
		}
		shift = event.Event{Kind: event.Shift(n.Symbol), Start: n.Start, End: n.End}
		if text := c.env.Text(&shift); text != f.text(id) {
			f.texts[id] = text
		}
	}
}

func (c *collector) Result() *Forest               { return c.forest }
func (c *collector) Reset()                        { c.forest = nil }
func (*collector) CopyTo(event.Evaluator[*Forest]) {}
