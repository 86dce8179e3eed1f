package lr

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A flow says how the lookaheads of an LR(0) state's kernel determine those of
// the rest of the state and of its successors. In any copy of state p,
//
//	Follow(p, A) = always(p, A) ∪ the lookaheads of the kernel items in inherited(p, A).
//
// Both ways of splitting states rest on this, and so neither computes an LR(1)
// closure. The sets are always_follows and follow_kernel_items in Denny and
// Malloy's paper.
type flow struct {
	*relations
	always    []bitset.ID   // by goto, terminals
	inherited bitset.Matrix // by goto, indexes in the state's kernel
}

func newFlow(r *relations) *flow {
	f := &flow{relations: r, always: r.readByGoto(r.numGotos())}
	maxKernel := 0
	for s := range r.States {
		maxKernel = max(maxKernel, len(r.States[s].Kernel))
	}
	f.inherited = bitset.NewMatrix(r.numGotos(), maxKernel)
	for s := range r.States {
		for k, i := range r.States[s].Kernel {
			if r.inherits(i) {
				v := r.gotoOf(automaton.State(s), r.G.After[i])
				f.inherited.Row(v).Add(k)
			}
		}
	}
	r.within.PropagateIDs(f.always, r.sets, nil)
	r.within.Propagate(f.inherited)
	return f
}

// source says where item i of the closure of s gets its lookaheads: it is
// kernel item n, or else it has the Follow of goto n.
func (f *flow) source(s automaton.State, i cfg.Item) (n int, inKernel bool) {
	n = f.vertex(s, i)
	if n < f.numGotos() {
		return n, false
	}
	return n - int(f.firstItem[s]), true
}

// followOf sets dst to the Follow of a goto in a copy of its state, given the
// lookaheads of that copy's kernel.
func (f *flow) followOf(dst bitset.Set, from int, kernel func(k int) bitset.Set) {
	copy(dst, f.sets.Set(f.always[from]))
	for k := range f.inherited.Row(from).All() {
		dst.Union(kernel(k))
	}
}
