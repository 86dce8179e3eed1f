// Package first computes which symbols of a grammar are nullable, and their
// FIRST and FOLLOW sets.
//
// Sets are returned as terminals in increasing order. ε is never a member:
// ask [Sets.Nullable].
package first

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
)

// Sets holds the sets of one grammar. It is safe for use by several goroutines
// at once.
type Sets struct {
	g             *cfg.Grammar
	first, follow bitset.Matrix
}

// Build computes the sets of g.
func Build(g *grammar.Grammar) *Sets {
	data := hidden.Open(g)
	first := data.First()
	return &Sets{data, first, data.Follow(first)}
}

// Nullable reports whether the sequence derives the empty string.
func (s *Sets) Nullable(sequence ...grammar.Symbol) bool {
	for _, x := range sequence {
		if !s.g.Symbols[x].Nullable {
			return false
		}
	}
	return true
}

// First returns the terminals that can begin what the sequence derives.
func (s *Sets) First(sequence ...grammar.Symbol) []grammar.Symbol {
	set := bitset.New(s.g.NumTerminals)
	s.g.AddFirst(set, s.first, cfg.Convert[cfg.Symbol](sequence))
	return bitset.Members[grammar.Symbol](set)
}

// Follow returns the terminals that can come directly after x in something
// that a start symbol derives, with [grammar.End] if x can come last.
func (s *Sets) Follow(x grammar.Symbol) []grammar.Symbol {
	return bitset.Members[grammar.Symbol](s.follow.Row(int(x)))
}
