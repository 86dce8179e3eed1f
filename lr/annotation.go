package lr

import (
	"iter"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// An annotation on a state says how the lookaheads of its kernel decide which
// actions meet in a conflict, in that state or in a later one. It holds for each
// of its terminals.
type annotation struct {
	state         automaton.State
	terminals     bitset.Set
	untraced      bitset.Set     // those of terminals that the predecessors have yet to hear of
	contributions []contribution // in the order of AppendActions
	level         int            // of the terminals, if precedence has a say; if 0, the first action present wins
}

// A contribution is an action of a conflict. It is present always, or else if
// any of the kernel items has the conflict's terminal as a lookahead.
type contribution struct {
	action automaton.Action
	always bool
	items  bitset.Set
}

// An outcome is the winner of a conflict: the production that is reduced, or one
// of the negative values.
type outcome int32

// noWinner is the outcome where none of a conflict's actions is present.
const noWinner outcome = -1

func outcomeOf(winner automaton.Action) outcome {
	if winner.Kind == automaton.Reduce {
		return outcome(winner.Prod)
	}
	return noWinner - 1 - outcome(winner.Kind)
}

// A judge answers questions about one terminal, and keeps track of the others for
// which every answer would have been the same. One ambiguity makes conflicts on
// dozens of terminals, and in this way they are dealt with together.
type judge struct {
	automaton     *automaton.Automaton
	terminal      cfg.Symbol
	alike, rest   bitset.Set
	present, left []automaton.Action
}

func newJudge(a *automaton.Automaton) judge {
	return judge{automaton: a, alike: bitset.New(a.G.NumTerminals), rest: bitset.New(a.G.NumTerminals)}
}

// cases takes up one of terminals after another, but for those that have proved
// alike to an earlier one.
func (j *judge) cases(terminals bitset.Set) iter.Seq[cfg.Symbol] {
	return func(yield func(cfg.Symbol) bool) {
		copy(j.rest, terminals)
		for t := j.rest.Min(); t >= 0; t = j.rest.Min() {
			j.terminal = cfg.Symbol(t)
			copy(j.alike, j.rest)
			if !yield(j.terminal) {
				return
			}
			j.rest.Subtract(j.alike)
		}
	}
}

// isIn reports whether the terminal is in set.
func (j *judge) isIn(set bitset.Set) bool {
	if set.Has(int(j.terminal)) {
		j.alike.Intersect(set)
		return true
	}
	j.alike.Subtract(set)
	return false
}

// winner decides note's conflict among the contributions that are always
// present and those that has accepts.
func (j *judge) winner(note *annotation, has func(*contribution) bool) outcome {
	j.present = j.present[:0]
	for i := range note.contributions {
		c := &note.contributions[i]
		if !c.always && !has(c) {
			continue
		}
		if note.level == 0 {
			return outcomeOf(c.action)
		}
		j.present = append(j.present, c.action)
	}
	if len(j.present) == 0 {
		return noWinner
	}
	var c automaton.Conflict
	c, j.left = j.automaton.Resolve(j.terminal, j.present, j.left[:0])
	return outcomeOf(c.Chosen)
}

// winnerGiven decides note's conflict in a state whose kernel has the given lookaheads.
func (j *judge) winnerGiven(note *annotation, kernel func(k int) bitset.Set) outcome {
	return j.winner(note, func(c *contribution) bool {
		for k := range c.items.All() {
			if j.isIn(kernel(k)) {
				return true
			}
		}
		return false
	})
}

// isStable reports whether the conflict of a simplified note has at most one
// winner whatever the lookaheads. If two sets of actions have one winner, so does
// their union, so it is enough to try the uncertain contributions one at a time.
func (j *judge) isStable(note *annotation) bool {
	if len(note.contributions) < 2 {
		return true
	}
	if note.level == 0 {
		return false
	}
	least := j.winner(note, func(*contribution) bool { return false })
	for i := range note.contributions {
		tried := &note.contributions[i]
		if !tried.always && j.winner(note, func(c *contribution) bool { return c == tried }) != least {
			return false
		}
	}
	return true
}
