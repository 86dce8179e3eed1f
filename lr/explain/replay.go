package explain

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file turns the moves of a successful search into derivations.

// replay builds the derivations of config n, and puts both in the context and
// then in the outer items.
func (s *search) replay(n int32, second cfg.Item, context, outer []cfg.Item) (ways [2]way) {
	var moves []config
	for ; s.configs[n].kind != begin; n = s.configs[n].parent {
		moves = append(moves, s.configs[n])
	}
	slices.Reverse(moves)
	for side, i := range [2]cfg.Item{s.configs[n].item, second} {
		w := s.replaySide(side, i, moves)
		s.wrapInContext(&w, context)
		for _, parent := range outer {
			s.wrap(&w, parent)
		}
		ways[side] = w
	}
	return ways
}

// replaySide returns the derivation that the moves make of one side's item.
func (s *search) replaySide(side int, i cfg.Item, moves []config) way {
	w := s.newWay(i)
	pending := w.node.Children[s.G.Dot(i):]
	for _, m := range moves {
		if m.kind != match && int(m.side) != side {
			continue
		}
		switch m.kind {
		case match:
			pending = pending[1:]
		case erase:
			s.erase(pending[0])
			pending = pending[1:]
		case expand:
			node := s.expand(pending[0], s.G.ProdOf[m.item])
			pending = slices.Concat(node.Children, pending[1:])
		case ascend:
			pending = s.wrap(&w, m.item)
		}
	}
	return w
}

// wrapInContext puts w in each item of the context, so that the last of them
// supplies the lookahead and nothing comes between.
func (s *search) wrapInContext(w *way, context []cfg.Item) {
	for k, parent := range context {
		if s.G.IsStart(s.G.ProdOf[parent]) {
			return
		}
		rest := s.wrap(w, parent)
		if k == len(context)-1 {
			s.lead(rest, s.lookahead)
		} else {
			s.eraseAll(rest)
		}
	}
}
