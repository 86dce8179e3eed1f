package lexer

import (
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// A sureMatch is a match that ends where the DFA stops, and wins there.
type sureMatch struct {
	symbol cfg.Symbol // None for text to skip
	rule   dfa.Rule   // or noEffect
	end    int
}

// noEffect stands for the rule of a match that only moves a cursor on.
const noEffect dfa.Rule = -1

// A sureMatcher is a Reader's counterpart of the finder, the conditions and the picker. It
// keeps no candidates. It stays clear of the end of the text, where it might have to wait.
type sureMatcher struct {
	scanner *Scanner
	lexer   *Lexer
	reader  *Reader
}

// mayRead reports whether the text is free of line ends that only a finder can read.
func (s *sureMatcher) mayRead() bool {
	t := &s.scanner.Text
	return !t.HasCR || !s.lexer.wantsCRLF && t.Given() == t
}

// find sets m to the match at a cursor, or reports that there is no sure one. Then m.end
// is how far it has read.
func (s *sureMatcher) find(m *sureMatch, at *Cursor) bool {
	r := s.reader
	*m = sureMatch{rule: noEffect, end: at.Offset + 1}
	var state dfa.State
	switch start := s.lexer.table.modes[at.mode()].starts[r.Bytes[at.Offset]]; {
	case start >= Single:
		m.symbol = cfg.Symbol(start - Single)
		return true
	case start > Blank:
		end, stopped, step := r.States.Match(r.Bytes, at.Offset, uint(start))
		m.end = end
		if step == EndsToken || step == EndsSkipped {
			m.symbol = stopped.Symbol
			return true
		}
		state = stopped.self.target()
		if step != EndsMatch {
			state, m.end = s.run(state, end)
		}
	default:
		state, m.end = s.run(s.lexer.dfa.Starts[at.mode()], at.Offset)
	}
	s.scanner.steps += m.end - at.Offset
	return s.settle(m, state, at)
}

// run runs the DFA from an offset until it stops, by the table wherever that can go on.
// The state is Dead if it has met one that the table does not enter, or a fence, or has come
// near the end of the text.
func (s *sureMatcher) run(state dfa.State, i int) (dfa.State, int) {
	text := s.reader.Bytes
	for i < len(text)-utf8.UTFMax && text[i] != fence {
		c := rune(text[i])
		size := 1
		if c >= utf8.RuneSelf || c == '\r' {
			c, size = s.scanner.Text.Char(i)
			if size == 0 {
				break
			}
		}
		next := s.lexer.step(state, c)
		if next == dfa.Dead {
			return state, i
		}
		entry := s.lexer.table.entries[next]
		if entry == undecided {
			break
		}
		end, stopped, _ := s.reader.States.Match(text, i+size-1, uint(entry))
		state = stopped.self.target()
		i = end
	}
	return dfa.Dead, i
}

// settle gives m the first rule that a state accepts and whose conditions hold, or
// reports that it takes Choose to tell.
func (s *sureMatcher) settle(m *sureMatch, state dfa.State, at *Cursor) bool {
	k := &s.scanner.conditions
	for _, i := range s.lexer.dfa.Accepts[state] {
		r := &s.lexer.rules[i]
		if r.needsChoose || r.keyword && s.scanner.Text.LetterAt(m.end) {
			return false
		}
		holds := !r.looksAround || k.mayStart(r, at)
		for n := 0; holds && n < len(r.lookaheads); n++ {
			matches, sure := s.isFollowed(r.lookaheads[n].mode, m.end)
			if !sure {
				return false
			}
			holds = matches != r.lookaheads[n].negated
		}
		if !holds || r.When != nil && !k.stateAllows(r, at.Offset, m.end) {
			continue
		}
		m.symbol = r.Symbol
		m.rule = i
		if !r.hasEffect && !r.skips() {
			m.rule = noEffect
		}
		return true
	}
	return false
}

// isFollowed reports whether the lookahead of a mode matches at an offset, if the next few
// bytes tell. To read further each time could be quadratic.
func (s *sureMatcher) isFollowed(mode, i int) (matches, sure bool) {
	const most = 64 // bytes
	t := &s.scanner.Text
	p := &s.lexer.lookaheads
	state := p.dfa.Starts[mode]
	for end := min(i+most, len(t.Bytes)-utf8.UTFMax); i < end; {
		c, size := t.Char(i)
		state = p.step(state, c)
		if size == 0 || state == dfa.Dead {
			return false, true
		}
		if len(p.dfa.Accepts[state]) > 0 {
			return true, true
		}
		i += size
	}
	return false, false
}

// openBody is settle for a match that opens a here-document. It makes at await the body.
func (s *sureMatcher) openBody(m *sureMatch, state dfa.State, at *Cursor) bool {
	m.rule = s.lexer.dfa.Accepts[state][0]
	r := &s.lexer.rules[m.rule]
	m.symbol = r.Symbol
	isSure := r.BodyBelow && !r.Conditional() && !r.keyword && s.scanner.Text.IsWhole() && s.scanner.includes == nil
	if !isSure || s.reader.Offers != nil && !s.reader.Offers(r.Symbol) {
		return false
	}
	b := s.scanner.documents.find(Token{Symbol: r.Symbol, Start: int32(at.Offset), End: int32(m.end)}, r, at.pending)
	if b.closed {
		at.await(b)
	}
	return b.closed
}
