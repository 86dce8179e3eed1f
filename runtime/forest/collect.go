package forest

import (
	"slices"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A runner runs the parses that make forests.
type runner = machine.Runner[struct{}, runtime.Option]

// An idle is the evaluator of such a parse. It gets no events, and only keeps the way to
// make the spans of package runtime.
type idle struct {
	event.Evaluator[struct{}]
	exporter
}

type exporter interface {
	Exporter() func(source.Span) runtime.Span
}

func newRunner(t *table.Table) (runner, error) {
	plan := event.Recognise[struct{}](hidden.Open(t.Grammar()))
	var actions runtime.Actions[struct{}]
	*hidden.Open(&actions) = event.Plan[struct{}]{
		Wanted: slices.Repeat([]bool{true}, len(plan.Wanted)),
		New:    func(env *event.Env) event.Evaluator[struct{}] { return idle{plan.New(env), env.Parse.(exporter)} },
	}
	p, err := runtime.NewParser(t, actions)
	if err != nil {
		return nil, err
	}
	return (*hidden.Open(p)).(runner), nil
}

// newForest returns the Forest for what a machine has found, before that is released.
func newForest(t *table.Table, found machine.Forest, export func(source.Span) runtime.Span) *Forest {
	f := &Forest{
		grammar: t.Grammar(),
		g:       hidden.Open(t.Grammar()),
		parsed:  found.Forest,
		root:    found.Root,
		source:  found.Source,
		texts:   map[glr.NodeID]string{},
	}
	places, trivia := found.Places, found.Trivia
	f.origin = func(tokens []lexer.Token) spans {
		cut := places
		if trivia {
			cut = places.Copy()
			for _, token := range tokens {
				cut.Note(token)
			}
		}
		return func(start, end int32) runtime.Span { return export(cut.Span(start, end)) }
	}
	if found.TextOf == nil {
		return f
	}
	for _, id := range f.bottomUp() {
		n := &f.parsed.Nodes[id]
		if n.First != 0 || n.Symbol == cfg.End {
			continue
		}
		if text := found.TextOf(lexer.Token{Symbol: n.Symbol, Start: n.Start, End: n.End}); text != f.text(id) {
			f.texts[id] = text
		}
	}
	return f
}
