package scan

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
)

// A fastState is a state of the DFA with a transition for each byte, so that a
// step is one load, and with all that Choose would ask at the end of a token
// worked out beforehand.
type fastState struct {
	next   [256]fastStep
	atEnd  fastStep // at the end of the text
	symbol cfg.Symbol
}

// A fastStep is one of these, or else a state plus firstState.
type fastStep uint16

const (
	needsChoose fastStep = iota
	endsToken
	endsSkipped
	blank // in a start state: this byte can be skipped on its own
	firstState
)

func (l *Lexer) buildFastTable() {
	d := l.dfa
	if l.indents || len(d.Accepts) > math.MaxUint16-int(firstState) {
		return
	}
	steps := make([]fastStep, len(d.Accepts)) // that enter each state
	for s, accepts := range d.Accepts {
		steps[s] = firstState + fastStep(s)
		for _, r := range accepts {
			if l.rules[r].Match != nil {
				steps[s] = needsChoose
			}
		}
	}
	var classes [utf8.RuneSelf]dfa.Class
	for b := range classes {
		classes[b] = d.Class(rune(b))
	}
	l.Fast = make([]fastState, int(firstState)+len(d.Accepts))
	byClass := make([]fastStep, d.NumClasses)
	for s := dfa.Dead + 1; int(s) < len(d.Accepts); s++ {
		state, keyword := &l.Fast[firstState+fastStep(s)], false
		if len(d.Accepts[s]) > 0 {
			if r := &l.rules[d.Accepts[s][0]]; !r.Pop && r.Push < 0 {
				if state.atEnd, state.symbol, keyword = endsToken, r.Symbol, r.keyword; r.Symbol == cfg.None {
					state.atEnd = endsSkipped
				}
			}
		}
		for c := range dfa.Class(d.NumClasses) {
			if byClass[c] = state.atEnd; d.Next(s, c) != dfa.Dead {
				byClass[c] = steps[d.Next(s, c)]
			}
		}
		for b, c := range classes {
			state.next[b] = byClass[c]
		}
		for b := 'A'; keyword && b <= 'z'; b++ {
			if state.next[b] == endsToken && cfg.IsWordRune(b) {
				state.next[b] = needsChoose
			}
		}
		if cr, lf := &state.next['\r'], state.next['\n']; l.foldCRLF && (*cr != lf || lf >= firstState && lf != steps[s] && !l.isSpace(lf)) {
			*cr = needsChoose // it matters whether an LF follows
		}
	}
	l.markBlanks()
	l.buildStarts()
}

// HasFastTable reports whether a token, even End, may be read without Choose.
func (l *Lexer) HasFastTable() bool { return l.Fast != nil }

// isSpace reports whether a step enters a state that skips a run of whatever
// stays in it, and does nothing else.
func (l *Lexer) isSpace(step fastStep) bool {
	s := dfa.State(step - firstState)
	if alive := l.dfa.Alive[s]; len(alive) != 1 || len(l.dfa.Accepts[s]) == 0 || l.rules[alive[0]].Symbol != cfg.None {
		return false
	}
	r := &l.rules[l.dfa.Alive[s][0]]
	for c := range dfa.Class(l.dfa.NumClasses) {
		if next := l.dfa.Next(s, c); next != dfa.Dead && next != s {
			return false
		}
	}
	return !r.Pop && r.Push < 0
}

// markBlanks finds the white space that need not be read as a token of its own:
// that which starts a run in just the way in which it continues one.
func (l *Lexer) markBlanks() {
	for _, start := range l.dfa.Starts {
		state := &l.Fast[firstState+fastStep(start)]
		for _, step := range state.next[:utf8.RuneSelf] {
			if step < firstState || !l.isSpace(step) {
				continue
			}
			s, same := dfa.State(step-firstState), true
			for c := range dfa.Class(l.dfa.NumClasses) {
				same = same && (l.dfa.Next(s, c) == s) == (l.dfa.Next(start, c) == s)
			}
			for b := 0; same && b < utf8.RuneSelf; b++ {
				if state.next[b] == step {
					state.next[b] = blank
				}
			}
		}
	}
}

// A Starts says what each byte means at the start of a token, in one mode:
// Blank, or Single plus the terminal that it is by itself. Between those it is
// a state for Walk, and below Blank the token needs Choose.
type Starts [256]uint32

const (
	EndsToken = uint(endsToken)
	Blank     = uint32(blank)
	Single    = 1 << 16
)

func (l *Lexer) buildStarts() {
	l.starts = make([]Starts, len(l.dfa.Starts))
	for mode, start := range l.dfa.Starts {
		for b, step := range l.Fast[firstState+fastStep(start)].next[:utf8.RuneSelf] {
			if l.starts[mode][b] = uint32(step); step < firstState || l.Fast[step].atEnd != endsToken {
				continue
			}
			alone := true
			for c := range dfa.Class(l.dfa.NumClasses) {
				alone = alone && l.dfa.Next(dfa.State(step-firstState), c) == dfa.Dead
			}
			if alone {
				l.starts[mode][b] = Single + uint32(l.Fast[step].symbol)
			}
		}
	}
}

// quick returns the next token by longest match, or false if it has only skipped
// some text or has moved the frontier. Nearly all text goes through it, or
// through the driver's copy: a call would cost more than most tokens do.
func (s *Scanner) quick() (Token, bool) {
	text, i := s.Source, s.Offset
	for ; uint(i) < uint(len(text)); i++ {
		if start := s.Starts[text[i]]; start >= Single {
			s.Offset = i + 1
			return Token{cfg.Symbol(start - Single), int32(i), int32(i + 1)}, true
		} else if start < Blank {
			s.Offset, s.frontier = i, max(s.frontier, i+1)
			return Token{}, false
		} else if start > Blank {
			end, symbol, step := s.Fast.Walk(text, i, uint(start))
			if s.Offset = end; step != EndsToken {
				s.Miss(i, step)
			}
			return Token{symbol, int32(i), int32(end)}, step == EndsToken
		}
	}
	s.Offset = i
	return Token{cfg.End, int32(i), int32(i)}, true
}

// A FastTable has the states by fastStep.
type FastTable []fastState

// Walk reads on from the byte at i, whose entry in Starts is a state. It returns
// where it stopped, the terminal that ends there, and the last step, which says
// whether one does. It is small enough to be inlined, and must stay so.
func (t FastTable) Walk(text string, i int, step uint) (int, cfg.Symbol, uint) {
	for i++; ; i++ {
		// While a state loops on itself, no lookup has to wait for the one before.
		state, same := &t[step], step
		for ; ; i++ {
			if uint(i) >= uint(len(text)) {
				return i, state.symbol, uint(state.atEnd)
			}
			if step = uint(state.next[text[i]]); step != same {
				break
			}
		}
		if step < uint(firstState) {
			return i, state.symbol, step
		}
	}
}

// Miss takes note of a Walk from first to s.Offset that found no token.
func (s *Scanner) Miss(first int, step uint) {
	if step != uint(endsSkipped) {
		s.Offset, s.frontier = first, max(s.frontier, s.Offset+1)
	}
}

// noStarts leaves every token to Choose.
var noStarts Starts

// Guide lets Next ask whether a token of l can come next before it calls that
// token's Match function.
func (s *Scanner) Guide(l *Lexer, viable func(cfg.Symbol) bool) {
	var matched []cfg.Symbol
	for _, r := range l.rules {
		if r.Match != nil && r.Symbol != cfg.None {
			matched = append(matched, r.Symbol)
		}
	}
	if matched != nil {
		s.guide = func(t cfg.Symbol) bool { return !slices.Contains(matched, t) || viable(t) }
	}
}

// Next returns the next token by longest match.
func (s *Scanner) Next() Token {
	for s.Offset >= s.frontier {
		if t, ok := s.quick(); ok {
			return t
		}
	}
	s.before, s.isChosen = s.Cursor(), true
	choice := s.Choose(s.before, s.guide)
	s.chosen = choice.Token
	s.moveTo(choice.After)
	return choice.Token
}

// Cursor returns the place of the next token.
func (s *Scanner) Cursor() Cursor {
	at := s.at
	at.Offset = s.Offset
	return at
}

// Before returns the cursor before t, which has just been read.
func (s *Scanner) Before(t Token) Cursor {
	if s.isChosen && t == s.chosen {
		return s.before
	}
	at := s.at
	at.Offset = int(t.Start)
	return at
}

// Seek makes the next token the one after the given cursor.
func (s *Scanner) Seek(at Cursor) {
	s.frontier, s.isChosen = max(s.frontier, s.Offset), false
	s.moveTo(at)
}

func (s *Scanner) moveTo(at Cursor) {
	if s.at, s.Offset, s.Starts = at, at.Offset, &noStarts; at.Offset >= s.frontier {
		s.Starts = &s.starts[at.mode()]
	}
}

// A reader is the state of Next.
type reader struct {
	Offset int     // of the cursor
	Starts *Starts // of its mode, or noStarts behind the frontier
	at     Cursor  // the rest of it

	// frontier is how far Walk has read in vain. It reads no byte twice, which
	// keeps it linear: behind the frontier, Choose does the work.
	frontier int

	isChosen bool   // Next has had to use Choose,
	chosen   Token  // for this token,
	before   Cursor // from here
}
