package repair

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A popper pops a copy of the current stack, and remembers what it has popped.
type popper struct {
	*Planner
	left   stack.Copy
	popped []cfg.Symbol // the latest first
	start  int32        // of the last of those
}

// pop pops a symbol, or returns false if there is none.
func (c *popper) pop() bool {
	below, ok := c.view.Pop(c.left)
	if !ok {
		return false
	}
	c.popped = append(c.popped, c.Automaton.Symbol[c.view.State(c.left)])
	c.start = c.view.Start(c.left)
	c.left = below
	return true
}

// cut returns the cut that keeps what c has left, and goes on from at as if the
// rest had never been read.
func (c *popper) cut(at lexer.Cursor) Cut {
	return Cut{Keep: c.left, From: c.tokens.Popped(at, c.popped), Start: c.start, End: c.view.End()}
}

// A verdict is an answer that is worked out at most once.
type verdict uint8

const (
	unknown verdict = iota
	yes
	no
)

func verdictOf(answer bool) verdict {
	if answer {
		return yes
	}
	return no
}

// popForError returns the cut that an error production calls for: it pops the stack
// until the terminal error can come next, and skips input up to a token that can
// follow that.
//
// A cut that is found pays for the search with what it gives up. One that is not
// found does not, and the parse may go on, so no failure is worked out twice.
func (p *Planner) popForError(at lexer.Cursor, wrong lexer.Token) (Cut, bool) {
	keep := p.view.Current()
	if !p.view.Allows(keep, cfg.Error) {
		var ok bool
		keep, ok = p.view.Unwind(keep, cfg.Error)
		if !ok {
			return Cut{}, false
		}
	}
	return p.skipForError(keep, wrong, func() Cut {
		c := popper{Planner: p, left: p.view.Current(), start: wrong.Start}
		for c.left != keep {
			c.pop()
		}
		return c.cut(at)
	})
}

// skipForError extends the cut that pop returns, which keeps a stack on which the terminal
// error can come next, up to a token that can follow that. It spares the popping if there is
// known to be none.
func (p *Planner) skipForError(keep stack.Copy, wrong lexer.Token, pop func() Cut) (Cut, bool) {
	afterError, _ := p.view.Shift(keep, cfg.Error)
	viable := p.remembering(afterError)
	if p.absent.covers(viable) {
		p.tokens.reach = max(p.tokens.reach, p.absent.reach)
		return Cut{}, false
	}
	cut := pop()
	for {
		next := p.tokens.Choose(cut.From, viable)
		isBefore := next.Start < wrong.Start // as is a line break that the parser had no use for
		if viable(next.Symbol) && (!isBefore || cut.Start < cut.End || p.leadsOn(afterError, &next)) {
			return cut, true
		}
		if next.Symbol == cfg.End || p.Cancelled() {
			p.absent.add(viable, p.Automaton.G.NumTerminals, next.Reach)
			return Cut{}, false
		}
		cut.From = p.tokens.Skipped(next)
		cut.End = next.End
	}
}

// leadsOn reports whether, once a choice has been shifted after s, the next token can be too.
// If not, to resume at the choice would give up nothing and come to the same error again.
func (p *Planner) leadsOn(s stack.Copy, c *lexer.Choice) bool {
	s, _ = p.view.Shift(s, c.Symbol)
	return p.view.Allows(s, p.tokens.Choose(c.After, p.after(s)).Symbol)
}

// remembering is like after, but tries each terminal only once.
func (p *Planner) remembering(s stack.Copy) func(cfg.Symbol) bool {
	known := make([]verdict, len(p.Automaton.G.Symbols))
	return func(t cfg.Symbol) bool {
		if known[t] == unknown {
			known[t] = verdictOf(p.view.Allows(s, t))
		}
		return known[t] == yes
	}
}

// An absence is the terminals that have been looked for up to the end of the input, in vain.
type absence struct {
	terminals []bool // nil until there are some
	reach     int    // of those searches
}

// add adds the viable ones among so many terminals.
func (a *absence) add(viable lexer.Viable, terminals, reach int) {
	if a.terminals == nil {
		a.terminals = make([]bool, terminals)
	}
	for t := range a.terminals {
		a.terminals[t] = a.terminals[t] || viable(cfg.Symbol(t))
	}
	a.reach = max(a.reach, reach)
}

// covers reports whether every viable terminal is known to be absent.
func (a *absence) covers(viable lexer.Viable) bool {
	for t, isAbsent := range a.terminals {
		if !isAbsent && viable(cfg.Symbol(t)) {
			return false
		}
	}
	return a.terminals != nil
}

// defaultReduction returns the reduction that yacc would make in s on a wrong
// token: that which has the most lookaheads. There is none if the input may be edited,
// since to skip input needs the stack as it is.
func (p *Planner) defaultReduction(s automaton.State) (prod cfg.Prod, ok bool) {
	a := p.Automaton
	most := 0
	for _, r := range a.States[s].Reductions {
		if n := r.Lookaheads.Len(); n > most && !a.G.IsStart(r.Prod) {
			prod = r.Prod
			most = n
		}
	}
	return prod, most > 0 && !p.Repairs
}

// maxPops bounds what skip pops. Popping a few symbols abandons a broken
// statement. Popping many would throw away good work to fit one stray token.
const maxPops = 16

// skip is the fallback for when search finds nothing. It drops tokens, and if
// need be the top of the stack, until several tokens in a row can be shifted. It
// also returns the first of those, which is End if it has dropped all the input.
func (p *Planner) skip(at lexer.Cursor) (Cut, lexer.Token) {
	known := make([]verdict, len(p.Automaton.G.Symbols)) // whether a terminal fits at any depth
	start := p.tokens.Choose(at, nil).Start
	end := p.view.End()
	for {
		next := p.tokens.Choose(at, nil)
		if next.Symbol == cfg.End || p.Cancelled() {
			// From is past any last comments, or they would be read for each token of an ending.
			return Cut{Keep: p.view.Current(), From: next.At, Start: start, End: end}, next.Token
		}
		if known[next.Symbol] != no {
			cut, shifts := p.bestCut(at, start)
			if shifts == Echo {
				cut.End = end
				return cut, next.Token
			}
			known[next.Symbol] = verdictOf(shifts > 0)
		}
		at = p.tokens.Skipped(next)
		end = next.End
	}
}

// bestCut returns the least cut of the stack after which Echo tokens from at can
// be shifted. Failing that, it returns only the most that can be.
func (p *Planner) bestCut(at lexer.Cursor, start int32) (cut Cut, shifts int) {
	c := popper{Planner: p, left: p.view.Current(), start: start}
	for {
		cut = c.cut(at)
		shifts = max(shifts, p.shiftable(cut.From, cut.Keep))
		if shifts == Echo || len(c.popped) == maxPops || !c.pop() {
			return cut, shifts
		}
	}
}

// shiftable returns how many tokens from at, up to Echo, can be shifted onto s.
func (p *Planner) shiftable(at lexer.Cursor, s stack.Copy) int {
	for n := range Echo {
		next := p.tokens.Choose(at, p.after(s))
		if n > 0 && p.completes(s, &next) {
			break
		}
		after, ok := p.view.Shift(s, next.Symbol)
		if !ok {
			return n
		}
		if next.Symbol == cfg.End {
			break
		}
		s = after
		at = next.After
	}
	return Echo
}
