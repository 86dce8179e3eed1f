package runtime

import (
	"cmp"
	"math"
	"slices"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/lexer"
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

	horizon   = 250     // tokens that a repair must parse to be beyond suspicion
	farthest  = 1 << 14 // and at most, to tell rivals apart
	dear      = 4       // edits
	extraCost = 1       // beyond that of the cheapest repair
)

type editKind uint8

const (
	insertion editKind = iota
	deletion
	shifting
)

type edit struct {
	kind   editKind
	symbol cfg.Symbol
}

// An attempt is a sequence of edits, and where it leaves the parser.
type attempt struct {
	edit
	parent int32 // the attempt without the last edit
	stack  stack
	spot   int32
	shifts int32 // since the last other edit
}

// A spot is a cursor with its longest token, which is scanned once for all attempts.
type spot struct {
	at      lexer.Cursor
	choice  lexer.Choice
	scanned bool
	next    int32
	tokens  int32 // how many lie before it
}

type situation struct {
	stack        uint64
	spot, shifts int32
}

type repairer struct {
	*machine
	in       input
	limit    int // on probe.steps
	order    []edit
	attempts []attempt
	spots    []spot
	spotOf   map[lexer.Cursor]int32
	seen     map[situation]bool
}

// A runner is a successful attempt that is parsing on.
type runner struct {
	attempt int32
	stack   stack
	spot    int32
	stuck   bool
	reach   int32 // in tokens from the error; math.MaxInt32 if it accepted
}

// search returns the best repair of an error at the cursor, or nil. Of equals,
// it prefers one that inserts the token that was probably meant.
func (m *machine) search(in input, at lexer.Cursor, meant cfg.Symbol) []edit {
	budget := min(stepsPerRepair, max(leastSteps, stepsPerParse-m.searched))
	m.probe.steps = 0
	r := &repairer{
		machine: m, in: in, limit: budget, order: editOrder(m.g),
		attempts: []attempt{{edit: edit{kind: shifting}, stack: m.probe.real()}},
		spots:    []spot{{at: at}},
		spotOf:   map[lexer.Cursor]int32{},
		seen:     map[situation]bool{},
	}
	if meant != cfg.End {
		r.order = slices.Insert(r.order, 0, edit{insertion, meant})
	}
	var best *runner
	for first, spare := 0, extraCost; first < len(r.attempts) && spare >= 0 && !r.exhausted(); {
		if winner := r.race(r.shiftAll(first)); winner != nil && (best == nil || winner.reach-echo > best.reach) {
			best = winner
		}
		if best != nil {
			spare--
			if best.reach >= horizon || spare < 0 {
				break
			}
		}
		end := len(r.attempts)
		for i := first; i < end && !r.exhausted(); i++ {
			r.branch(int32(i))
		}
		first = end
	}
	m.searched += m.probe.steps
	if best == nil || m.done {
		return nil
	}
	var edits []edit
	for i := best.attempt; i != 0; i = r.attempts[i].parent {
		if a := r.attempts[i]; a.kind != shifting || edits != nil {
			edits = append(edits, a.edit)
		}
	}
	slices.Reverse(edits)
	if cost := len(edits) - count(edits, func(e edit) bool { return e.kind == shifting }); cost >= dear && best.reach <= r.spots[r.attempts[best.attempt].spot].tokens {
		return nil // it invents much to get nowhere, as in a run of stray brackets
	}
	// Text that is no token, further on, deserves a message of its own.
	shifted := 0
	for i, e := range edits {
		if e.kind == shifting {
			shifted = i + 1
		} else if e == (edit{deletion, m.lexer.Invalid}) && shifted > 0 {
			return edits[:shifted]
		}
	}
	return edits
}

func (r *repairer) exhausted() bool { return r.probe.steps > r.limit || r.cancelled() }

// editOrder lists the edits from the most plausible to the least, which decides
// between repairs that are otherwise equal: punctuation and keywords, the most
// used first; then deletion; then operators, and tokens whose text would have to
// be made up.
func editOrder(g *cfg.Grammar) []edit {
	uses := make([]int, len(g.Symbols))
	for _, x := range g.After {
		if x != cfg.None {
			uses[x]++
		}
	}
	order := []edit{{kind: deletion}}
	for t := cfg.Error + 1; g.IsTerminal(t); t++ {
		order = append(order, edit{insertion, t})
	}
	rank := func(e edit) int {
		switch info := &g.Symbols[e.symbol]; {
		case e.kind == deletion:
			return 1
		case info.Text == "" || info.Level != 0:
			return 2
		}
		return 0
	}
	slices.SortStableFunc(order, func(a, b edit) int { return cmp.Or(rank(a)-rank(b), uses[b.symbol]-uses[a.symbol]) })
	return order
}

func (r *repairer) add(a attempt) {
	key := situation{r.probe.hash(a.stack), a.spot, a.shifts}
	r.probe.steps += 4
	if !r.seen[key] { // a step takes about a quarter as long as this
		r.seen[key] = true
		r.attempts = append(r.attempts, a)
	}
}

// scan returns spot number i with its token.
func (r *repairer) scan(i int32) *spot {
	if !r.spots[i].scanned {
		choice := r.in.Choose(r.spots[i].at, nil)
		r.probe.steps += (choice.After.Offset - r.spots[i].at.Offset) / 4
		next := r.spot(choice.After, r.spots[i].tokens+1)
		r.spots[i].choice = choice
		r.spots[i].scanned = true
		r.spots[i].next = next
	}
	return &r.spots[i]
}

func (r *repairer) spot(at lexer.Cursor, tokens int32) int32 {
	i, ok := r.spotOf[at]
	r.probe.steps += 8
	if !ok {
		i = int32(len(r.spots))
		r.spotOf[at] = i
		r.spots = append(r.spots, spot{at: at, tokens: tokens})
	}
	return i
}

// edited returns the spot at the cursor that an edit leaves, which is mostly
// the usual one.
func (r *repairer) edited(at lexer.Cursor, usual int32) int32 {
	if at == r.spots[usual].at {
		return usual
	}
	return r.spot(at, r.spots[usual].tokens)
}

// shift shifts the token at spot i, read in the context of s.
func (r *repairer) shift(s stack, i int32) (after stack, next int32, t cfg.Symbol, ok bool) {
	here := r.scan(i)
	if here.tokens > 0 && r.completes(s, &here.choice) {
		return s, i, cfg.End, true
	}
	after, ok = r.probe.shift(s, here.choice.Symbol)
	if ok || here.choice.Sole {
		return after, here.next, here.choice.Symbol, ok
	}
	choice := r.in.Choose(here.choice.At, func(t cfg.Symbol) bool { return r.probe.allows(s, t) })
	r.probe.steps += 8
	if choice.Token == here.choice.Token {
		return s, i, choice.Symbol, false
	}
	after, ok = r.probe.shift(s, choice.Symbol)
	return after, r.spot(choice.After, here.tokens+1), choice.Symbol, ok
}

// shiftAll extends the attempts from first onwards by shifts, which cost
// nothing, and returns those that succeed.
func (r *repairer) shiftAll(first int) []runner {
	var successes []runner
	for i, end := first, len(r.attempts); i < end; i++ {
		for n := int32(i); ; n = int32(len(r.attempts) - 1) {
			a := r.attempts[n]
			count := len(r.attempts)
			if a.shifts == echo {
				successes = append(successes, runner{attempt: n, stack: a.stack, spot: a.spot})
				break
			}
			s, next, t, ok := r.shift(a.stack, a.spot)
			if ok && t == cfg.End {
				return []runner{{attempt: n, reach: math.MaxInt32}}
			}
			if ok {
				r.add(attempt{edit{shifting, t}, n, s, next, a.shifts + 1})
			}
			if len(r.attempts) == count {
				break
			}
		}
	}
	return successes
}

// branch extends attempt i by each edit that costs something.
func (r *repairer) branch(i int32) {
	a := r.attempts[i]
	if a.shifts == echo {
		return
	}
	for _, e := range r.order {
		if e.kind == deletion {
			if here := r.scan(a.spot); here.choice.Symbol != cfg.End {
				r.add(attempt{edit{deletion, here.choice.Symbol}, i, a.stack, r.edited(r.in.Deleted(here.choice), here.next), 0})
			}
		} else if a.kind != deletion && r.at(a.stack.top, e.symbol) != opError {
			// To delete and then insert is to insert and then delete.
			if s, ok := r.probe.shift(a.stack, e.symbol); ok {
				r.add(attempt{e, i, s, r.edited(r.in.Inserted(r.spots[a.spot].at, e.symbol), a.spot), 0})
			}
		}
	}
}

// race parses on from each success, and returns the first of those that get
// furthest. Runners that come to have the same stack are one runner.
func (r *repairer) race(runners []runner) *runner {
	var best *runner
	for goal := int32(8); len(runners) > 0; goal *= 2 {
		for i := range runners {
			r.runTo(&runners[i], goal)
		}
		leader := slices.MaxFunc(runners, func(a, b runner) int { return cmp.Compare(a.reach, b.reach) })
		best = &leader
		met := map[situation]bool{}
		runners = slices.DeleteFunc(runners, func(x runner) bool {
			key := situation{stack: r.probe.hash(x.stack), spot: x.spot}
			again := met[key]
			met[key] = true
			return x.stuck || again
		})
		if best.reach == math.MaxInt32 || goal >= farthest || goal >= horizon && (len(runners) == 1 || r.exhausted()) {
			break
		}
	}
	return best
}

func (r *repairer) runTo(x *runner, goal int32) {
	for x.reach != math.MaxInt32 {
		x.reach = r.spots[x.spot].tokens
		if x.reach >= goal {
			return
		}
		s, next, t, ok := r.shift(x.stack, x.spot)
		x.stuck = !ok || r.probe.steps > 2*r.limit
		if x.stuck {
			return
		}
		x.stack = s
		x.spot = next
		if t == cfg.End {
			x.reach = math.MaxInt32
		}
	}
}
