package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// An annotator traces each conflict back through the states that lead to it.
type annotator struct {
	*flow
	judge
	annotations  [][]*annotation // by state; nil if there are none at all
	ofConflicts  []annotation    // as they were before any was traced
	predecessors func(automaton.State) []automaton.State
	steps        int64 // that are left, for tracing annotations and for splitting by them

	seen    intern.Table[uint64] // annotations without their terminals
	all     []*annotation        // by number in seen
	pending []*annotation        // those with untraced terminals
	words   arena.Of[uint64]

	// Scratch for the annotation being made.
	draft      annotation
	draftItems []uint64
	taken      bitset.Set
	key        []uint64
	actions    []automaton.Action
}

// newAnnotator annotates the states that have a conflict whose winner may
// depend on their lookaheads.
func newAnnotator(f *flow) *annotator {
	an := &annotator{flow: f, judge: newJudge(f.Automaton), taken: slices.Clone(f.inherited.Row(0))}
	uncertain := an.uncertainLookaheads()
	for s := range an.States {
		for i := range an.States[s].Conflicts {
			an.annotateConflict(automaton.State(s), &an.States[s].Conflicts[i], uncertain)
		}
	}
	for _, note := range an.all {
		original := *note
		original.terminals = an.words.Clone(note.terminals)
		an.ofConflicts = append(an.ofConflicts, original)
	}
	if len(an.all) > 0 {
		an.predecessors = an.Predecessors()
	}
	return an
}

// trace annotates the predecessors of annotated states, transitively. It reports
// false if it runs out of steps, and can then be called again with more.
func (an *annotator) trace() bool {
	terminals := bitset.New(an.G.NumTerminals)
	for len(an.pending) > 0 {
		if an.steps < 0 {
			return false
		}
		note := an.pending[0]
		an.pending = an.pending[1:]
		copy(terminals, note.untraced)
		clear(note.untraced)
		for _, p := range an.predecessors(note.state) {
			for range an.cases(terminals) {
				an.annotatePredecessor(p, note)
			}
		}
	}
	return true
}

// uncertainLookaheads returns, for the vertex of each contested reduction,
// the terminals that it may lack in some context. In an expression grammar the
// others dispose of nearly all conflicts, which would otherwise each be traced
// back through every state in which an expression can start.
func (an *annotator) uncertainLookaheads() []bitset.ID {
	uncertain := make([]bitset.ID, an.graph.Len())
	complement := make([]bitset.ID, an.sets.Len())
	for v, id := range an.always {
		if complement[id] == 0 {
			complement[id] = an.sets.Make(func(set bitset.Set) {
				for i, w := range an.sets.Set(id) {
					set[i] = ^w
				}
			})
		}
		uncertain[v] = complement[id]
	}
	contested := bitset.New(an.graph.Len())
	for s := range an.States {
		if info := &an.States[s]; len(info.Conflicts) > 0 {
			for _, r := range info.Reductions {
				contested.Add(an.vertex(automaton.State(s), an.G.Last(r.Prod)))
			}
		}
	}
	an.graph.From(an.numGotos()).PropagateIDs(uncertain, an.sets, contested)
	return uncertain
}

func (an *annotator) annotateConflict(s automaton.State, conflict *automaton.Conflict, uncertain []bitset.ID) {
	an.actions = an.AppendActions(an.actions[:0], s, conflict.Terminal)
	level := 0
	if an.actions[0].Kind == automaton.Shift {
		level = an.G.Symbols[conflict.Terminal].Level
	}
	an.terminal = conflict.Terminal
	clear(an.alike)
	an.alike.Add(int(conflict.Terminal))
	an.begin(s, level)
	for _, action := range an.actions {
		action.To = 0 // where a shift goes makes no difference
		c := contribution{action: action, always: true}
		if action.Kind == automaton.Reduce {
			i := an.G.Last(action.Prod)
			mayLack := an.sets.Set(uncertain[an.vertex(s, i)])
			if mayLack.Has(int(conflict.Terminal)) {
				c.always = false
				an.dependOn(&c, i)
			}
		}
		an.draft.contributions = append(an.draft.contributions, c)
	}
	an.add()
}

func (an *annotator) annotatePredecessor(p automaton.State, of *annotation) {
	an.begin(p, of.level)
	for _, old := range of.contributions {
		c := contribution{action: old.action, always: old.always}
		for k := range old.items.All() {
			an.dependOn(&c, an.States[of.state].Kernel[k]-1)
			an.steps -= stepsToTrace
		}
		an.draft.contributions = append(an.draft.contributions, c)
	}
	an.add()
}

// begin starts a draft of an annotation on s.
func (an *annotator) begin(s automaton.State, level int) {
	an.draft = annotation{state: s, level: level, contributions: an.draft.contributions[:0]}
	an.draftItems = an.draftItems[:0]
}

// dependOn makes c present whenever item i of the draft's state has the terminal
// as a lookahead.
func (an *annotator) dependOn(c *contribution, i cfg.Item) {
	n, inKernel := an.source(an.draft.state, i)
	if c.always || !inKernel && an.isIn(an.sets.Set(an.always[n])) {
		c.always = true
		c.items = nil
		return
	}
	if c.items == nil {
		start := len(an.draftItems)
		an.draftItems = append(an.draftItems, make([]uint64, len(an.taken))...)
		c.items = an.draftItems[start:]
	}
	if inKernel {
		c.items.Add(n)
	} else {
		c.items.Union(an.inherited.Row(n))
	}
}

// add makes the draft hold for the terminal and those alike, unless no lookaheads
// can change its winner.
func (an *annotator) add() {
	an.simplify(&an.draft)
	if an.isStable(&an.draft) {
		return
	}
	note := an.keep(&an.draft)
	if note.terminals.Contains(an.alike) {
		return
	}
	if note.untraced.Len() == 0 {
		an.pending = append(an.pending, note)
	}
	note.untraced.Union(an.alike)
	note.terminals.Union(an.alike)
}

// simplify removes from note what cannot affect its winner: the items that never
// have the terminal, and, where the first action present wins, whatever is
// present only together with an earlier action.
func (an *annotator) simplify(note *annotation) {
	firstWins := note.level == 0
	firstItem := int(an.firstItem[note.state])
	clear(an.taken)
	kept := note.contributions[:0]
	for _, c := range note.contributions {
		for k := range c.items.All() {
			overruled := firstWins && an.taken.Has(k)
			if overruled || !an.isIn(an.lookaheads(firstItem+k)) {
				c.items.Remove(k)
			}
		}
		an.taken.Union(c.items)
		if c.always || c.items.Len() > 0 {
			kept = append(kept, c)
		}
		if c.always && firstWins {
			break
		}
	}
	note.contributions = kept
}

// keep returns the annotation that differs from draft only in its terminals. If
// there is none, it makes one with no terminals.
func (an *annotator) keep(draft *annotation) *annotation {
	an.key = append(an.key[:0], uint64(draft.state), uint64(draft.level))
	for _, c := range draft.contributions {
		an.key = append(an.key, uint64(outcomeOf(c.action)), uint64(len(c.items)))
		an.key = append(an.key, c.items...)
	}
	n, isNew := an.seen.Add(an.key)
	if !isNew {
		return an.all[n]
	}
	note := &annotation{
		state:         draft.state,
		terminals:     an.words.Make(len(an.alike)),
		untraced:      an.words.Make(len(an.alike)),
		contributions: slices.Clone(draft.contributions),
		level:         draft.level,
	}
	for i, c := range note.contributions {
		note.contributions[i].items = an.words.Clone(c.items)
	}
	if an.annotations == nil {
		an.annotations = make([][]*annotation, len(an.States))
	}
	an.annotations[note.state] = append(an.annotations[note.state], note)
	an.all = append(an.all, note)
	an.steps -= stepsToKeep
	return note
}
