package stack

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
)

// isAliased reports whether t is End, and rules have a name for it.
func (p *Probe) isAliased(t cfg.Symbol) bool { return t == cfg.End && p.table.G.EndAlias != cfg.End }

func (p *Probe) AliasesOwed(s Copy) int {
	g := p.table.G
	if g.EndAlias == cfg.End {
		return 0
	}
	kept := len(p.nodes)
	defer func() { p.nodes = p.nodes[:kept] }()

	// A list of aliases could go on for ever, so the stack must keep getting lower.
	patience := len(g.After)
	lowest := s.Under
	for n := 1; patience > 0; n++ {
		var cell dense.Cell
		s, cell = p.Reduce(s, g.EndAlias)
		if cell&dense.Shifts == 0 {
			break
		}
		patience--
		if s.Under < lowest {
			lowest = s.Under
			patience = len(g.After)
		}
		s = p.Push(s, cell.Row())
		if _, cell := p.Reduce(s, cfg.End); cell == dense.Accept {
			return n
		}
	}
	return 0
}
