package runtime

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/lexer"
)

// recovery is what a machine remembers of its errors.
type recovery struct {
	quiet    int // tokens to shift before an error is no longer taken for an echo of the last
	echoes   int // errors that were not reported for that reason
	last     *SyntaxError
	searched int      // steps spent on repairs
	edits    []bounds // where the input was changed
}

// echo is how many tokens must be shifted after a recovery for it to count as
// a success. The number is yacc's.
const echo = 3

// echoesPerError is how many unreported errors count as one towards MaxErrors,
// so that input which is nothing but errors is soon given up.
const echoesPerError = 100

// LastError returns the error being recovered from.
func (m *machine) LastError() *SyntaxError { return m.last }

// Repaired reports whether recovery has changed anything within the bounds of
// an event.
func (m *machine) Repaired(start, end int32) bool {
	span := m.Span(start, end)
	i, _ := slices.BinarySearchFunc(m.edits, span.Start, func(b bounds, offset int) int { return int(b.end) - offset })
	return i < len(m.edits) && int(m.edits[i].start) <= span.End
}

// recover reports that the token chosen at a cursor cannot come next, and
// returns where to go on from unless it ends the parse. It always makes
// progress: the token there can be shifted.
func (m *machine) recover(in input, at lexer.Cursor, found lexer.Choice) lexer.Cursor {
	token := m.public(in, at, found.Token)
	if m.quiet == 0 {
		m.last = m.syntaxError(token, found.Fault)
		if !m.report(m.last, found.Start) {
			return at
		}
	} else { // only an error production's action will see it
		m.last = &SyntaxError{Pos: token.Span.Pos(), Message: "unexpected " + m.describeToken(token), Found: token, Lexical: found.Fault != nil}
		m.echoes++
		if m.echoes/echoesPerError >= m.maxErrors {
			m.exceed("MaxErrors", m.maxErrors, found.Start)
			return at
		}
	}
	e := m.last
	if !m.fed && m.scanner.Encoding() != nil {
		m.done = true
		return at
	}
	if m.repair {
		if edits := m.search(in, at, e.meant); edits != nil {
			return m.apply(in, at, edits, e)
		}
		e.Fallback = true
	}
	if m.g.Symbols[cfg.Error].Reachable {
		if next, ok := m.shiftError(in, at, found.Start, e); ok {
			return next
		}
	}
	if m.repair {
		return m.skip(in, at, e)
	}
	m.done = true
	return at
}

// shiftError recovers by an error production, if there is one.
func (m *machine) shiftError(in input, at lexer.Cursor, offset int32, e *SyntaxError) (lexer.Cursor, bool) {
	// yacc would have made its default reductions by now. Without them, popping
	// would reopen a block that is already closed.
	for limit := m.depth + len(m.a.States); limit > 0 && !m.done && !m.probe.accepts(cfg.Error); limit-- {
		p, ok := defaultReduction(m.a, m.info(m.top))
		if !ok || m.repair { // which needs the stack as it is, should this fail
			break
		}
		m.reduceBy(p, offset)
	}
	s := m.probe.real()
	for !m.probe.accepts(cfg.Error) && m.at(s.top, cfg.Error)&opShift == 0 {
		if s.under == 0 {
			return at, false
		}
		s = m.probe.pop(s)
	}
	after, _ := m.probe.shift(s, cfg.Error)
	skipped := bounds{offset, m.end}
	if int(s.under) < m.depth {
		skipped.start = m.frames[s.under].start
	}
	from := m.rewound(in, at, s)
	known := make([]verdict, len(m.g.Symbols))
	viable := func(t cfg.Symbol) bool { return known[t].of(func() bool { return m.probe.allows(after, t) }) }
	for next := in.Choose(from, viable); !viable(next.Symbol); next = in.Choose(from, viable) {
		if next.Symbol == cfg.End || m.cancelled() {
			return at, false
		}
		from = in.Skipped(next)
		skipped.end = next.End
	}
	m.giveUp(s, skipped, e)
	m.hold(Token{Symbol: grammar.Error, Text: e.Skipped.Text(), Span: e.Skipped})
	m.consumeOne(lexer.Token{Symbol: cfg.Error, Start: skipped.start, End: skipped.end})
	m.quiet = echo
	return from, true
}

// rewound returns the cursor as it would be if the stack had been only s, which
// is a part of it.
func (m *machine) rewound(in input, at lexer.Cursor, s stack) lexer.Cursor {
	var popped []cfg.Symbol
	for top := (stack{m.top, int32(m.depth)}); top.under > s.under; top = m.probe.pop(top) {
		popped = append(popped, m.entered(top.top))
	}
	return in.Popped(at, popped)
}

// A verdict is an answer that is worked out at most once.
type verdict struct{ known, yes bool }

func (v *verdict) of(find func() bool) bool {
	if !v.known {
		*v = verdict{true, find()}
	}
	return v.yes
}

// defaultReduction returns the reduction that has the most lookaheads.
func defaultReduction(a *automaton.Automaton, s *automaton.StateInfo) (p cfg.Prod, ok bool) {
	most := 0
	for _, r := range s.Reductions {
		if n := r.Lookaheads.Len(); n > most && !a.G.IsStart(r.Prod) {
			p = r.Prod
			most = n
		}
	}
	return p, most > 0
}

// giveUp cuts the stack down to s, which is a part of it, and records that the
// skipped input is lost.
func (m *machine) giveUp(s stack, skipped bounds, e *SyntaxError) {
	if int(s.under) < m.depth {
		m.top = s.top
		m.depth = int(s.under)
		m.values.Drop(m.depth)
		m.probe.keep(m.depth)
		for f := m.file; f != nil && m.trivia && len(f.tokens) > 0 && f.tokens[len(f.tokens)-1].start >= skipped.start; {
			f.tokens = f.tokens[:len(f.tokens)-1]
		}
	}
	e.Skipped = m.Span(skipped.start, skipped.end)
	m.noteEdit(e.Skipped)
}

// noteEdit records that the value of a span is not simply that of its text. It
// keeps the list in order, by taking in the edits within the span.
func (m *machine) noteEdit(span Span) {
	edit := bounds{int32(span.Start), int32(span.End)}
	first, _ := slices.BinarySearchFunc(m.edits, edit.start, func(b bounds, offset int32) int { return int(b.start - offset) })
	end := first
	for ; end < len(m.edits) && m.edits[end].start <= edit.end; end++ {
		edit.end = max(edit.end, m.edits[end].end)
	}
	// Right recursion notes edits from the last to the first, and to make room
	// for each would be quadratic. So many later ones become one.
	if last := len(m.edits) - 1; last-end > 64 {
		m.edits = append(m.edits[:end], bounds{m.edits[end].start, m.edits[last].end})
	}
	m.edits = slices.Replace(m.edits, first, end, edit)
}

// skip is the fallback of repair. It drops tokens, and if need be the top of
// the stack, until several tokens in a row can be shifted. At the end of the
// input it closes whatever is open.
func (m *machine) skip(in input, at lexer.Cursor, e *SyntaxError) lexer.Cursor {
	// Popping a few symbols abandons a broken statement. Popping many would
	// throw away good work to fit one stray token.
	const maxPops = 16
	known := make([]verdict, len(m.g.Symbols)) // whether a terminal fits at any of those depths
	skipped := bounds{in.Choose(at, nil).Start, m.end}
	for !m.cancelled() {
		next := in.Choose(at, nil)
		if next.Symbol == cfg.End {
			m.giveUp(m.probe.real(), skipped, e)
			if m.typing() {
				return at
			}
			return m.finish(in, at, e)
		}
		if !known[next.Symbol].known || known[next.Symbol].yes {
			fits := false
			for s, pops := m.probe.real(), 0; pops <= maxPops; s, pops = m.probe.pop(s), pops+1 {
				from := m.rewound(in, at, s)
				n := m.trial(in, from, s)
				fits = fits || n > 0
				if n == echo {
					if pops > 0 {
						skipped.start = m.frames[s.under].start
					}
					m.giveUp(s, skipped, e)
					e.remedy = "skip to " + m.Span(next.Start, next.Start).Pos().lineColumn()
					return from
				}
				if s.under == 0 {
					break
				}
			}
			known[next.Symbol] = verdict{true, fits}
		}
		at = in.Skipped(next)
		skipped.end = next.End
	}
	return at
}

// trial returns how many tokens from at, up to echo, can be shifted onto s.
func (m *machine) trial(in input, at lexer.Cursor, s stack) int {
	for n := range echo {
		next := in.Choose(at, func(t cfg.Symbol) bool { return m.probe.allows(s, t) })
		if n > 0 && m.completes(s, &next) {
			break
		}
		after, ok := m.probe.shift(s, next.Symbol)
		if !ok {
			return n
		}
		if next.Symbol == cfg.End {
			break
		}
		s = after
		at = next.After
	}
	return echo
}

// finish inserts what the input lacks at its end, or else ends the parse.
func (m *machine) finish(in input, at lexer.Cursor, e *SyntaxError) lexer.Cursor {
	ending, ok := m.shortestEnding()
	s := m.probe.real()
	edits := make([]edit, len(ending))
	for i, t := range ending {
		edits[i] = (edit{insertion, t})
		if ok {
			s, ok = m.probe.shift(s, t) // precedence may forbid it
		}
	}
	if !ok || !m.probe.allows(s, cfg.End) {
		m.done = true
		return at
	}
	at = m.apply(in, at, edits, e)
	if e.Skipped.Start < e.Skipped.End {
		e.remedy = "skip the rest"
	}
	return at
}
