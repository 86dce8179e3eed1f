package repair

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer,
// Syntax Errors for LR Parsers" (2020). It tries all sequences of insertions,
// deletions and shifts in order of cost, until one ends in three shifts or
// accepts. Of the cheapest, it takes that after which parsing goes furthest.
//
// It departs from the paper twice. The search is bounded in steps, not by the
// clock. And if even the best repair soon runs into another error, those with
// one more edit are tried, since that error is probably the repair's own fault.
// (With two more, separate mistakes begin to be reported as one.)

const (
	stepsPerRepair = 1_000_000          // some tens of milliseconds
	stepsPerParse  = 8 * stepsPerRepair // after which each repair gets only
	leastSteps     = 20_000

	horizon   = 250 // tokens that a repair must parse to be beyond suspicion
	dear      = 4   // edits
	extraCost = 1   // beyond that of the cheapest repair
)

// An attempt is a sequence of edits, and where it leaves the parser.
type attempt struct {
	Edit
	parent int32 // the attempt without the last edit, or -1
	stack  stack.Copy
	spot   spotID
	shifts int32 // since the last other edit
}

// A situation is all that decides how an attempt can go on.
type situation struct {
	stack  uint64
	spot   spotID
	shifts int32
}

// A search is the search for one repair.
type search struct {
	*reader
	order    []Edit
	attempts []attempt
	seen     map[situation]bool
}

// search returns the best repair of an error at the cursor, or nil.
func (p *Planner) search(at lexer.Cursor, guess Guess) []Edit {
	steps := p.spent.next(p.Allowance)
	if steps == 0 {
		return nil
	}
	s := &search{
		reader:   newReader(p, at, steps),
		attempts: []attempt{{Edit: Edit{Kind: Keep}, parent: -1, stack: p.view.Current()}},
		order:    p.conventions.order,
		seen:     map[situation]bool{},
	}
	edits := s.find(guess)
	p.spent.searched += int64(s.steps())
	if p.Cancelled() {
		return nil
	}
	return edits
}

// find returns the guessed repair if it gets as far as any. Otherwise it returns
// the cheapest, unless to close what is open gets clearly further.
func (s *search) find(guess Guess) []Edit {
	var best *trial
	replaced, ok := s.replacement(guess)
	if ok {
		best = s.best(replaced)
		s.order = slices.Insert(slices.Clip(s.order), 0, Edit{Insert, guess.Meant})
	} else if s.atBrokenString() {
		best = s.best(s.closings(0)...)
	}
	if best == nil || best.reach < horizon {
		best = better(best, s.cheapest(), 0)
	}
	if best == nil || best.reach < horizon {
		s.budget = s.steps() + min(s.budget, leastSteps)
		best = better(best, s.best(s.closings(replaced)...), Echo)
	}
	if best == nil {
		return nil
	}
	edits := s.edits(best.attempt)
	if cost(edits) >= dear && best.reach <= s.spots[s.attempts[best.attempt].spot].tokens {
		return nil // it invents much to get nowhere, as in a run of stray brackets
	}
	return s.firstMistake(edits)
}

// better returns rival if it gets more than margin tokens further than best, and
// otherwise best. Either may be nil.
func better(best, rival *trial, margin int32) *trial {
	if best == nil || rival != nil && rival.reach-margin > best.reach {
		return rival
	}
	return best
}

// cheapest tries the attempts of each cost in turn, and returns the best.
func (s *search) cheapest() *trial {
	var best *trial
	spare := extraCost
	first := len(s.attempts)
	s.attempts = append(s.attempts, s.attempts[0]) // after those that were guessed
	for first < len(s.attempts) && !s.exhausted() {
		best = better(best, s.furthest(s.shiftAll(first)), Echo)
		if best != nil {
			if best.reach >= horizon || spare == 0 {
				break
			}
			spare--
		}
		end := len(s.attempts)
		for i := first; i < end && !s.exhausted(); i++ {
			s.branch(int32(i))
		}
		first = end
	}
	return best
}

// edits returns the edits of attempt i, without the shifts that end it.
func (s *search) edits(i int32) []Edit {
	var edits []Edit
	for ; s.attempts[i].parent >= 0; i = s.attempts[i].parent {
		if a := s.attempts[i]; a.Kind != Keep || edits != nil {
			edits = append(edits, a.Edit)
		}
	}
	slices.Reverse(edits)
	return edits
}

func cost(edits []Edit) int {
	n := 0
	for _, e := range edits {
		if e.Kind != Keep {
			n++
		}
	}
	return n
}

// firstMistake cuts edits short where they go on to mend another mistake, which
// deserves a message of its own: text that is no token, or the same edit again
// after two tokens that are right.
func (p *Planner) firstMistake(edits []Edit) []Edit {
	from := 0 // the end of the latest run of tokens that are kept
	run := 0  // and its length
	for i, e := range edits {
		switch {
		case e.Kind == Keep && i == from:
			from++
			run++
		case e.Kind == Keep:
			from = i + 1
			run = 1
		case run > 0 && e == Edit{Delete, p.Invalid}, run >= 2 && e == edits[0]:
			return edits[:from]
		}
	}
	return edits
}

// add adds a, unless an earlier attempt has come to the same situation.
func (s *search) add(a attempt) bool {
	s.work += lookupCost
	key := situation{s.view.Hash(a.stack), a.spot, a.shifts}
	if s.seen[key] {
		return false
	}
	s.seen[key] = true
	s.attempts = append(s.attempts, a)
	return true
}

// shiftAll extends the attempts from first onwards by shifts, which cost
// nothing, and returns those that succeed.
func (s *search) shiftAll(first int) []trial {
	var successes []trial
	end := len(s.attempts)
	for i := first; i < end; i++ {
		for n := int32(i); ; n = int32(len(s.attempts) - 1) {
			a := s.attempts[n]
			if a.parent < 0 { // no edit is no repair
				break
			}
			if a.shifts == Echo {
				successes = append(successes, trial{attempt: n, stack: a.stack, spot: a.spot})
				break
			}
			m, ok := s.shift(a.stack, a.spot)
			if !ok {
				break
			}
			if m.symbol == cfg.End {
				return []trial{{attempt: n, reach: accepted}}
			}
			next := attempt{Edit: Edit{Keep, m.symbol}, parent: n, stack: m.stack, spot: m.spot, shifts: a.shifts + 1}
			if !s.add(next) {
				break
			}
		}
	}
	return successes
}

// branch extends attempt i by each edit that costs something.
func (s *search) branch(i int32) {
	a := s.attempts[i]
	if a.shifts == Echo {
		return
	}
	for _, e := range s.order {
		switch {
		case e.Kind == Delete:
			if symbol, next := s.delete(a.spot); symbol != cfg.End {
				s.add(attempt{Edit: Edit{Delete, symbol}, parent: i, stack: a.stack, spot: next})
			}
		case a.Kind == Delete:
			// To delete and then insert is to insert and then delete.
		case s.view.Offers(a.stack, e.Symbol) && !stack.OnlyAsName(s.Automaton, s.view, a.stack, e.Symbol):
			if after, ok := s.view.Shift(a.stack, e.Symbol); ok {
				s.add(attempt{Edit: e, parent: i, stack: after, spot: s.insert(a.spot, e.Symbol)})
			}
		}
	}
}
