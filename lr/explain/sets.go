package explain

import (
	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A terminalSets value knows which terminals can begin each symbol of a grammar, and which can follow it.
type terminalSets struct {
	g             *cfg.Grammar
	first, follow bitset.Matrix // These have a row for each symbol.
	restFirst     bitset.Matrix // This has, for each item, FIRST of what is after the dot.
	nullableRest  []bool        // This says, for each item, whether what is after the dot may be empty.
}

func newTerminalSets(public *grammar.Grammar) *terminalSets {
	g := hidden.Open(public)
	sets := hidden.Open(first.Build(public))
	restFirst := bitset.NewMatrix(len(g.After), g.NumTerminals)
	for i := range g.After {
		sets.AddFirst(restFirst.Row(i), g.Rest(cfg.Item(i)))
	}
	return &terminalSets{
		g:            g,
		first:        sets.First,
		follow:       sets.Follow(),
		restFirst:    restFirst,
		nullableRest: g.NullableRests(),
	}
}

// canFollow reports whether terminal t is in FOLLOW(a).
func (s *terminalSets) canFollow(a, t cfg.Symbol) bool { return s.follow.Row(int(a)).Has(int(t)) }

// satisfied stands for an item whose lookahead has been accounted for.
const satisfied cfg.Item = -1

// passOn returns what is needed of parent, if the symbol after its dot is to be
// followed by t, or false if that cannot be.
func (s *terminalSets) passOn(parent cfg.Item, t cfg.Symbol) (cfg.Item, bool) {
	if s.g.IsStart(s.g.ProdOf[parent]) {
		return satisfied, t == cfg.End
	}
	if s.restFirst.Row(int(parent + 1)).Has(int(t)) {
		return satisfied, true
	}
	return parent, s.nullableRest[parent+1]
}
