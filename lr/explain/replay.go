package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file turns the moves of a successful search into derivations.

// replay builds the derivations of config n, and puts both in the context and
// then in a rule that the user wrote.
func (s *search) replay(b *derivationBuilder, n int32, second cfg.Item, context climb) (ways [2]way) {
	outer := s.ascents.outOfHelpers(context.root)
	var moves []config
	for ; s.configs[n].kind != begin; n = s.configs[n].parent {
		moves = append(moves, s.configs[n])
	}
	slices.Reverse(moves)
	for side, i := range [2]cfg.Item{s.configs[n].item, second} {
		w := replaySide(b, side, i, moves)
		wrapInContext(b, &w, context.items, s.lookahead)
		for _, parent := range outer {
			b.wrap(&w, parent)
		}
		ways[side] = w
	}
	return ways
}

// replaySide returns the derivation that the moves make of one side's item.
func replaySide(b *derivationBuilder, side int, i cfg.Item, moves []config) way {
	w := b.newWay(i)
	pending := w.node.Children[b.g.Dot(i):]
	for _, m := range moves {
		if m.kind != match && int(m.side) != side {
			continue
		}
		switch m.kind {
		case match:
			pending = pending[1:]
		case erase:
			b.erase(pending[0])
			pending = pending[1:]
		case expand:
			node := b.expand(pending[0], b.g.ProdOf[m.item])
			pending = slices.Concat(node.Children, pending[1:])
		case ascend:
			pending = b.wrap(&w, m.item)
		}
	}
	return w
}

// wrapInContext puts w in each item of the context, so that the last of them
// supplies the lookahead and nothing comes between.
func wrapInContext(b *derivationBuilder, w *way, context []cfg.Item, lookahead cfg.Symbol) {
	for k, parent := range context {
		if b.g.IsStart(b.g.ProdOf[parent]) {
			return
		}
		rest := b.wrap(w, parent)
		if k == len(context)-1 {
			b.lead(rest, lookahead)
		} else {
			b.eraseAll(rest)
		}
	}
}
