package lr

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/intern"
)

// annotationsPerState bounds the annotations, for each state that MaxStates
// allows. There can be one for every subset of a kernel; real grammars need
// fewer than one for each state they have.
const annotationsPerState = 20

// An annotation on a state says how the lookaheads of its kernel decide which
// actions meet in one conflict, in that state or in a later one.
type annotation struct {
	terminal      cfg.Symbol
	contributions []contribution // in the order of AppendActions
}

// A contribution is an action of a conflict. It is present always, or else if
// any of the kernel items has the conflict's terminal as a lookahead.
type contribution struct {
	action automaton.Action
	always bool
	items  bitset.Set
}

// An outcome is the winner of a conflict, if any of its actions is present.
type outcome struct {
	winner automaton.Action
	exists bool
}

type annotator struct {
	*flow
	annotations [][]*annotation // by state; nil if there are none at all
	seen        intern.Table[uint64]
	pending     []placed
	budget      int64

	draft                  annotation
	words                  arena.Of[uint64]
	key                    []uint64
	actions, present, left []automaton.Action
}

type placed struct {
	state automaton.State
	note  *annotation
}

// annotate annotates the states with conflicts and, transitively, their
// predecessors. It reports false if it runs out of budget.
func (an *annotator) annotate() bool {
	uncertain := an.uncertainLookaheads()
	for s := range an.States {
		for i := range an.States[s].Conflicts {
			an.annotateConflict(automaton.State(s), &an.States[s].Conflicts[i], uncertain)
		}
	}
	if len(an.pending) == 0 {
		return true
	}
	predecessors := an.Predecessors()
	for len(an.pending) > 0 {
		if an.budget < 0 {
			return false
		}
		next := an.pending[len(an.pending)-1]
		an.pending = an.pending[:len(an.pending)-1]
		for _, p := range predecessors(next.state) {
			an.annotatePredecessor(p, next)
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
	an.draft.terminal = conflict.Terminal
	an.draft.contributions = an.draft.contributions[:0]
	for _, action := range an.actions {
		action.To = 0 // where a shift goes makes no difference
		c := contribution{action: action, always: true}
		if action.Kind == automaton.Reduce {
			i := an.G.Last(action.Prod)
			mayLack := an.sets.Set(uncertain[an.vertex(s, i)])
			if mayLack.Has(int(conflict.Terminal)) {
				c.always = false
				an.dependOn(&c, s, i, conflict.Terminal)
			}
		}
		an.draft.contributions = append(an.draft.contributions, c)
	}
	an.add(s)
}

func (an *annotator) annotatePredecessor(p automaton.State, of placed) {
	an.draft.terminal = of.note.terminal
	an.draft.contributions = an.draft.contributions[:0]
	for _, old := range of.note.contributions {
		c := contribution{action: old.action, always: old.always}
		for k := range old.items.All() {
			an.dependOn(&c, p, an.States[of.state].Kernel[k]-1, of.note.terminal)
		}
		an.draft.contributions = append(an.draft.contributions, c)
	}
	an.add(p)
}

// dependOn makes c present whenever item i of s has lookahead t.
func (an *annotator) dependOn(c *contribution, s automaton.State, i cfg.Item, t cfg.Symbol) {
	n, inKernel := an.source(s, i)
	if c.always || !inKernel && an.sets.Set(an.always[n]).Has(int(t)) {
		c.always = true
		c.items = nil
		return
	}
	if !inKernel && !an.lookaheads(n).Has(int(t)) {
		return
	}
	if c.items == nil {
		c.items = an.words.Make(len(an.inherited.Row(0)))
	}
	if inKernel {
		c.items.Add(n)
	} else {
		c.items.Union(an.inherited.Row(n))
	}
}

// add puts the draft on s, unless it is there already or no lookaheads can change
// its outcome.
func (an *annotator) add(s automaton.State) {
	note := &an.draft
	if an.isStable(note) {
		return
	}
	note.contributions = slices.DeleteFunc(note.contributions, func(c contribution) bool {
		return !c.always && c.items == nil
	})
	an.key = append(an.key[:0], uint64(s), uint64(note.terminal))
	for _, c := range note.contributions {
		an.key = append(an.key, uint64(c.action.Kind), uint64(c.action.Prod), uint64(len(c.items)))
		an.key = append(an.key, c.items...)
	}
	_, isNew := an.seen.Add(an.key)
	if !isNew {
		return
	}
	if an.annotations == nil {
		an.annotations = make([][]*annotation, len(an.States))
	}
	note = &annotation{terminal: note.terminal, contributions: slices.Clone(note.contributions)}
	an.annotations[s] = append(an.annotations[s], note)
	an.pending = append(an.pending, placed{s, note})
	an.budget--
}

// isStable reports whether note's conflict has one outcome whatever the
// lookaheads. If two sets of actions have one winner, so does their union, so it
// is enough to try the uncertain contributions one at a time.
func (an *annotator) isStable(note *annotation) bool {
	least := an.winner(note, func(*contribution) bool { return false })
	for i := range note.contributions {
		tried := &note.contributions[i]
		if tried.items == nil {
			continue
		}
		if an.winner(note, func(c *contribution) bool { return c == tried }) != least {
			return false
		}
	}
	return true
}

// winner decides note's conflict among the contributions that are always
// present and those that has accepts.
func (an *annotator) winner(note *annotation, has func(*contribution) bool) outcome {
	an.present = an.present[:0]
	for i := range note.contributions {
		if c := &note.contributions[i]; c.always || has(c) {
			an.present = append(an.present, c.action)
		}
	}
	if len(an.present) == 0 {
		return outcome{}
	}
	var c automaton.Conflict
	c, an.left = an.Resolve(note.terminal, an.present, an.left[:0])
	return outcome{winner: c.Chosen, exists: true}
}
