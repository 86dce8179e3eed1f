package lr

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
)

// A relevance finds the kernel lookaheads that can flow to an annotated conflict.
// Annotations alone do not say: a state where a conflict can have only one winner
// has none, yet its lookaheads decide whether there is a winner at all.
type relevance struct {
	*flow
	matter []bitset.Set // by vertex of a kernel item; nil if empty
	queue  []kernelItem // whose sets have grown
	queued bitset.Set   // by vertex
}

// A kernelItem is item k of a state's kernel.
type kernelItem struct {
	state automaton.State
	k     int
}

// relevantLookaheads returns, by vertex, the lookaheads of each kernel item that
// can affect the winner of a conflict, or nil if there are none.
func (an *annotator) relevantLookaheads() []bitset.Set {
	r := relevance{flow: an.flow, matter: make([]bitset.Set, an.graph.Len()), queued: bitset.New(an.graph.Len())}
	for _, note := range an.ofConflicts {
		for _, c := range note.contributions {
			for k := range c.items.All() {
				r.add(kernelItem{note.state, k}, note.terminals)
			}
		}
	}
	terminals := bitset.New(an.G.NumTerminals)
	for n := 0; n < len(r.queue); n++ {
		item := r.queue[n]
		r.queued.Remove(r.vertexOf(item))
		for _, p := range an.predecessors(item.state) {
			copy(terminals, r.matter[r.vertexOf(item)])
			r.passBack(item, p, terminals)
		}
	}
	return r.matter
}

func (r *relevance) vertexOf(item kernelItem) int { return int(r.firstItem[item.state]) + item.k }

// passBack makes terminals, which it may change, matter to the kernel items of p
// from which item gets them.
func (r *relevance) passBack(item kernelItem, p automaton.State, terminals bitset.Set) {
	n, inKernel := r.source(p, r.States[item.state].Kernel[item.k]-1)
	if inKernel {
		r.add(kernelItem{p, n}, terminals)
		return
	}
	terminals.Intersect(r.lookaheads(n))
	terminals.Subtract(r.sets.Set(r.always[n]))
	if terminals.Len() == 0 {
		return
	}
	for k := range r.inherited.Row(n).All() {
		r.add(kernelItem{p, k}, terminals)
	}
}

// add makes terminals matter to item.
func (r *relevance) add(item kernelItem, terminals bitset.Set) {
	v := r.vertexOf(item)
	if r.matter[v] == nil {
		r.matter[v] = bitset.New(r.G.NumTerminals)
	}
	if r.matter[v].Contains(terminals) {
		return
	}
	r.matter[v].Union(terminals)
	if !r.queued.Has(v) {
		r.queued.Add(v)
		r.queue = append(r.queue, item)
	}
}
