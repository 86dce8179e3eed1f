package stack

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// OnlyAsName reports whether t is a keyword that can come after s, but only in
// place of a name. Such a keyword is not worth mentioning or inserting.
func OnlyAsName(a *automaton.Automaton, view View, s Copy, t cfg.Symbol) bool {
	g := a.G
	if !g.HasKeywords || !cfg.IsWord(g.Symbols[t].Text) {
		return false
	}
	asName := false
	for _, state := range view.Reduced(s, t) {
		next := a.Next(state, t)
		if next == automaton.NoState {
			continue
		}
		for _, item := range a.States[next].Kernel {
			if !g.Symbols[g.LHS(item)].Keywords {
				return false
			}
			asName = true
		}
	}
	return asName
}
