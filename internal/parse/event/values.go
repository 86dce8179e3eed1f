package event

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// Values is a stack of values for an evaluator that never sees a helper rule: what
// that has matched just stays on the stack, for the alternative to find. It has all
// the methods of an Evaluator but Reserve and CopyTo.
type Values[V any] struct {
	values []V
	firsts []int32 // by slot, its first value: a helper's slot has many
	high   int     // the most values there have been
}

// Splices reports whether a reduction by p has no value of its own. Its event is needed
// only if p is empty.
func Splices(g *cfg.Grammar, p cfg.Prod) bool { return g.Symbols[g.Prods[p].LHS].Helper }

// Bind sets the handlers for the reductions of g, given those for a production that has a
// value: one that calls Replace, and for an empty production one that calls Push.
func (s *Values[V]) Bind(g *cfg.Grammar, handlers []Handler, reduce, reduceEmpty Handler) {
	begin := s.begin
	for p := range cfg.Prod(len(g.Prods)) {
		switch kind := Reduce(g, p); {
		case Splices(g, p):
			handlers[kind] = begin
		case g.Prods[p].Len == 0:
			handlers[kind] = reduceEmpty
		default:
			handlers[kind] = reduce
		}
	}
}

// begin gives the slot of e no values so far.
func (s *Values[V]) begin(e *Event) { s.firsts = append(s.firsts[:e.Slot], int32(len(s.values))) }

// None returns the operands of an empty production.
func (s *Values[V]) None() []V { return slices.Clip(s.values[len(s.values):]) }

// Push gives its value to a token, or to a reduction by an empty production.
func (s *Values[V]) Push(e *Event, value V) {
	s.begin(e)
	s.values = append(s.values, value)
	s.high = max(s.high, len(s.values))
}

// Operands returns the values of a reduction by any other production.
func (s *Values[V]) Operands(e *Event) []V { return slices.Clip(s.values[s.firsts[e.Slot]:]) }

// Replace puts value in the place of those.
func (s *Values[V]) Replace(e *Event, value V) {
	s.firsts = s.firsts[:e.Slot+1]
	s.values = append(s.values[:s.firsts[e.Slot]], value)
	s.high = max(s.high, len(s.values))
}

func (s *Values[V]) Drop(slot int) { s.values = s.values[:s.firsts[slot]] }

func (s *Values[V]) Result() V { return s.values[0] }

func (s *Values[V]) Reset() {
	if Oversized(s.high, cap(s.values)) {
		s.values = nil
	} else {
		clear(s.values[:s.high])
	}
	s.values = s.values[:0]
	s.firsts = s.firsts[:0]
	s.high = 0
}

// CopyFrom gives s, which is empty, the values of another.
func (s *Values[V]) CopyFrom(other *Values[V]) {
	s.values = append(s.values, other.values...)
	s.firsts = append(s.firsts, other.firsts...)
	s.high = len(s.values)
}
