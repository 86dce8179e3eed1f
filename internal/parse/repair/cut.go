package repair

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A popper pops a copy of the current stack, and remembers what it has popped.
type popper struct {
	*Mender
	left   stack.Copy
	popped []cfg.Symbol // the latest first
	start  int32        // of the last of those
}

// pop pops a symbol, or returns false if there is none.
func (p *popper) pop() bool {
	below, ok := p.View.Pop(p.left)
	if !ok {
		return false
	}
	p.popped = append(p.popped, p.Automaton.Symbol[p.View.State(p.left)])
	p.start = p.View.Start(p.left)
	p.left = below
	return true
}

// cut returns the cut that keeps what p has left, and goes on from at as if the
// rest had never been read.
func (p *popper) cut(at lexer.Cursor) Cut {
	return Cut{Keep: p.left, From: p.Input.Popped(at, p.popped), Start: p.start, End: p.View.End()}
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

// Resync returns the cut that an error production calls for: it pops the stack
// until the terminal error can come next, and skips input up to a token that can
// follow that. The wrong token starts at offset.
//
// A cut that is found pays for the search with what it gives up. One that is not
// found does not, and the parse may go on, so no failure is worked out twice.
func (m *Mender) Resync(at lexer.Cursor, offset int32) (Cut, bool) {
	keep := m.View.Current()
	if !m.View.Allows(keep, cfg.Error) {
		var ok bool
		keep, ok = m.View.Unwind(cfg.Error)
		if !ok {
			return Cut{}, false
		}
	}
	afterError, _ := m.View.Shift(keep, cfg.Error)
	viable := m.remembering(afterError)
	if m.allAbsent(viable) {
		return Cut{}, false
	}
	p := popper{Mender: m, left: m.View.Current(), start: offset}
	for p.left != keep {
		p.pop()
	}
	cut := p.cut(at)
	for {
		next := m.Input.Choose(cut.From, viable)
		if viable(next.Symbol) {
			return cut, true
		}
		if next.Symbol == cfg.End || m.Cancelled() {
			m.noteAbsent(viable)
			return Cut{}, false
		}
		cut.From = m.Input.Skipped(next)
		cut.End = next.End
	}
}

// remembering is like after, but tries each terminal only once.
func (m *Mender) remembering(s stack.Copy) func(cfg.Symbol) bool {
	known := make([]verdict, len(m.Automaton.G.Symbols))
	return func(t cfg.Symbol) bool {
		if known[t] == unknown {
			known[t] = verdictOf(m.View.Allows(s, t))
		}
		return known[t] == yes
	}
}

// noteAbsent records that the rest of the input has no terminal that is viable.
func (m *Mender) noteAbsent(viable func(cfg.Symbol) bool) {
	if m.absent == nil {
		m.absent = make([]bool, m.Automaton.G.NumTerminals)
	}
	for t := range m.absent {
		if viable(cfg.Symbol(t)) {
			m.absent[t] = true
		}
	}
}

// allAbsent reports whether the rest of the input is known to have no terminal
// that is viable.
func (m *Mender) allAbsent(viable func(cfg.Symbol) bool) bool {
	for t, absent := range m.absent {
		if !absent && viable(cfg.Symbol(t)) {
			return false
		}
	}
	return m.absent != nil
}

// DefaultReduction returns the reduction that yacc would make in s on a wrong
// token: that which has the most lookaheads.
func DefaultReduction(a *automaton.Automaton, s automaton.State) (p cfg.Prod, ok bool) {
	most := 0
	for _, r := range a.States[s].Reductions {
		if n := r.Lookaheads.Len(); n > most && !a.G.IsStart(r.Prod) {
			p = r.Prod
			most = n
		}
	}
	return p, most > 0
}

// maxPops bounds what Skip pops. Popping a few symbols abandons a broken
// statement. Popping many would throw away good work to fit one stray token.
const maxPops = 16

// Skip is the fallback for when Search finds nothing. It drops tokens, and if
// need be the top of the stack, until several tokens in a row can be shifted. It
// also returns the first of those, which is End if it has dropped all the input.
func (m *Mender) Skip(at lexer.Cursor) (Cut, lexer.Token) {
	known := make([]verdict, len(m.Automaton.G.Symbols)) // whether a terminal fits at any depth
	start := m.Input.Choose(at, nil).Start
	end := m.View.End()
	for {
		next := m.Input.Choose(at, nil)
		if next.Symbol == cfg.End || m.Cancelled() {
			// From is past any last comments, or they would be read for each token of an ending.
			return Cut{Keep: m.View.Current(), From: next.At, Start: start, End: end}, next.Token
		}
		if known[next.Symbol] != no {
			cut, shifts := m.bestCut(at, start)
			if shifts == Echo {
				cut.End = end
				return cut, next.Token
			}
			known[next.Symbol] = verdictOf(shifts > 0)
		}
		at = m.Input.Skipped(next)
		end = next.End
	}
}

// bestCut returns the least cut of the stack after which Echo tokens from at can
// be shifted. Failing that, it returns only the most that can be.
func (m *Mender) bestCut(at lexer.Cursor, start int32) (cut Cut, shifts int) {
	p := popper{Mender: m, left: m.View.Current(), start: start}
	for {
		cut = p.cut(at)
		shifts = max(shifts, m.trial(cut.From, cut.Keep))
		if shifts == Echo || len(p.popped) == maxPops || !p.pop() {
			return cut, shifts
		}
	}
}

// trial returns how many tokens from at, up to Echo, can be shifted onto s.
func (m *Mender) trial(at lexer.Cursor, s stack.Copy) int {
	for n := range Echo {
		next := m.Input.Choose(at, m.after(s))
		if n > 0 && m.completes(s, &next) {
			break
		}
		after, ok := m.View.Shift(s, next.Symbol)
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
