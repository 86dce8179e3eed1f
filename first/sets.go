// Package first computes which symbols of a grammar are nullable, and their
// FIRST and FOLLOW sets, for one token of lookahead or for k.
//
// Sets for one token are returned as terminals in increasing order. ε is never
// a member: ask [Sets.Nullable].
package first

import (
	"sync"
	"sync/atomic"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
)

// Sets holds the sets of one grammar. It is safe for use by several goroutines
// at once.
type Sets struct {
	matricesBox
}

type matricesBox = hidden.Box[matrices]

// matrices holds the sets as bits, with a row for each symbol. The other
// packages of this module read them through package hidden.
type matrices struct {
	g      *cfg.Grammar
	First  bitset.Matrix
	Follow func() bitset.Matrix // the first call computes it
	latest atomic.Pointer[kSets]
}

func (s *Sets) data() *matrices { return hidden.Open(&s.matricesBox) }

// Build computes the sets of g.
func Build(g *grammar.Grammar) *Sets {
	s := new(Sets)
	m := s.data()
	m.g = hidden.Open(g)
	m.First = computeFirst(m.g)
	m.Follow = sync.OnceValue(m.computeFollow)
	return s
}

// Nullable reports whether the sequence derives the empty string.
func (s *Sets) Nullable(sequence ...grammar.Symbol) bool {
	for _, x := range sequence {
		if !s.data().g.Symbols[x].Nullable {
			return false
		}
	}
	return true
}

// First returns the terminals that can begin what the sequence derives.
func (s *Sets) First(sequence ...grammar.Symbol) []grammar.Symbol {
	m := s.data()
	set := bitset.New(m.g.NumTerminals)
	m.AddFirst(set, cfg.Convert[cfg.Symbol](sequence))
	return bitset.Members[grammar.Symbol](set)
}

// Follow returns the terminals that can come directly after x in something
// that a start symbol derives, with [grammar.End] if x can come last.
func (s *Sets) Follow(x grammar.Symbol) []grammar.Symbol {
	follow := s.data().Follow()
	return bitset.Members[grammar.Symbol](follow.Row(int(x)))
}
