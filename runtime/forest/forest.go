// Package forest gives every reading of a text that may be ambiguous: how many
// there are, their trees, the places where they differ, and a picture.
//
// The readings share all that they have in common, so a forest is at most cubic in
// the length of its text, however many trees it holds. Nothing here recurses.
package forest

import (
	"errors"
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A Forest holds every reading of a text. It is immutable, and safe for use by
// several goroutines at once.
type Forest struct {
	grammar *grammar.Grammar
	g       *cfg.Grammar
	parsed  *glr.Forest
	root    glr.NodeID // for S'

	source string
	texts  map[glr.NodeID]string     // of the tokens whose text is not that of their span
	origin func([]lexer.Token) spans // those of the text, as cut into those tokens

	mergeOnce sync.Once
	merged    *merged
}

// Parse returns the readings of text that t allows. Those are all that precedence
// leaves if t was built with [table.GLR], and otherwise one. Prefer,
// [runtime.Disambiguate] and [runtime.Repair] have no effect.
//
// A text that has no reading gives no forest, and the error that a parser would.
// The first call with a table compiles its lexer, and later ones share that.
func Parse(t *table.Table, text string, opts ...runtime.Option) (*Forest, error) {
	if t == nil {
		return nil, errors.New("forest.Parse: the table is nil; check the error from table.Build")
	}
	memo := hidden.Open(t).ForestParser
	run, ok := memo.Load().(runner)
	if !ok {
		var err error
		run, err = newRunner(t)
		if err != nil {
			return nil, err
		}
		memo.Store(run)
	}
	var f *Forest
	_, err := run(opts, func(m *machine.Machine, evaluator event.Evaluator[struct{}]) {
		if found, ok := machine.ParseForest(m, text); ok {
			f = newForest(t, found, evaluator.(idle).Exporter())
		}
	})
	if err != nil {
		return nil, err
	}
	return f, nil
}

// bottomUp returns the nodes that are part of some reading, each after its parts.
func (f *Forest) bottomUp() []glr.NodeID {
	type visit struct {
		node glr.NodeID
		pack glr.PackID // the first whose parts may not have been seen
	}
	nodes := f.parsed.Nodes
	seen := make([]bool, len(nodes))
	seen[0] = true
	var order []glr.NodeID
	for stack := []visit{{f.root, nodes[f.root].First}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		pack := f.parsed.Pack(top.pack)
		switch {
		case top.pack == 0:
			seen[top.node] = true
			order = append(order, top.node)
			stack = stack[:len(stack)-1]
		case !seen[pack.Head]:
			stack = append(stack, visit{pack.Head, nodes[pack.Head].First})
		case !seen[pack.Tail]:
			stack = append(stack, visit{pack.Tail, nodes[pack.Tail].First})
		default:
			top.pack = pack.Next
		}
	}
	return order
}

// text returns that of a token.
func (f *Forest) text(id glr.NodeID) string {
	if text, ok := f.texts[id]; ok {
		return text
	}
	n := &f.parsed.Nodes[id]
	return f.source[min(n.Start, n.End):n.End]
}

// spans returns the span with the bounds of a node.
type spans = func(start, end int32) runtime.Span
