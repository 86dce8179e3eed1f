package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/dfa"
)

// A candidate is the longest match of one rule.
type candidate struct {
	rule     dfa.Rule
	end      int
	supplied bool // it needs the newline that the text lacks at its end
}

// A run is what the DFA finds from one place.
type run struct {
	candidates []candidate // the longest first, and equals in order of rule
	stop       int         // where it could go no further
	state      dfa.State   // and in which state
}

// A matcher runs the DFA.
//
// Longest match is quadratic if done simply: with the tokens ~ and ~+!, each ~
// of a million is found by reading all the others. Following Reps, "Maximal-
// Munch Tokenization in Linear Time" (1998), the outcome of a run is remembered
// for the states that it passed through, and a later run stops when it meets
// one. Only one place in each stretch of text is remembered, and only once a
// later run starts before it, so that ordinary text costs nothing.
type matcher struct {
	last  run
	trail []place // of the last run
	memo  map[place]*run
	reach int // the furthest place in memo

	// runaway is the latest run to read on to the end of the text in vain.
	runaway struct {
		start int
		state dfa.State
	}
}

type place struct {
	offset int32
	state  dfa.State
}

const stretch = 64

// match runs the DFA of a mode from start. The result is good until the next call.
func (s *Scanner) match(start, mode int) *run {
	s.remember(start)
	d, text := s.dfa, s.Source
	s.last.candidates = s.last.candidates[:0]
	state := d.Starts[mode]
	i := start
	mark := (start/stretch + 2) * stretch
	for i < len(text) {
		if i >= mark {
			here := place{int32(i), state}
			if known := s.memo[here]; known != nil {
				return s.finishAs(known, i)
			}
			s.trail = append(s.trail, here)
			mark = (i/stretch + 1) * stretch
		}
		c := rune(text[i])
		size := 1
		if c >= utf8.RuneSelf || c == '\r' {
			c, size = s.char(i)
			if size == 0 {
				break
			}
		}
		next := d.Next(state, d.Class(c))
		if next == dfa.Dead {
			break
		}
		if next != state {
			s.accept(state, i)
		}
		state = next
		i = i + size
	}
	s.accept(state, i)
	if i == len(text) {
		s.matchAtEnd(start, state)
	}
	s.last.stop = i
	s.last.state = state
	return s.sorted()
}

// matchAtEnd adds the matches that a final newline would have completed.
func (s *Scanner) matchAtEnd(start int, state dfa.State) {
	end := len(s.Source)
	if len(s.dfa.Accepts[state]) == 0 && start < end {
		s.runaway.start = start
		s.runaway.state = state
	}
	if !s.lacksNewline() {
		return
	}
	for _, r := range s.dfa.Accepts[s.dfa.Next(state, s.dfa.Class('\n'))] {
		if s.rules[r].endsLine && !slices.Contains(s.dfa.Accepts[state], r) {
			s.record(candidate{r, end, true})
		}
	}
}

func (s *Scanner) accept(state dfa.State, end int) {
	for _, r := range s.dfa.Accepts[state] {
		s.record(candidate{rule: r, end: end})
	}
}

func (m *matcher) record(c candidate) {
	for i := range m.last.candidates {
		if m.last.candidates[i].rule == c.rule {
			m.last.candidates[i] = c
			return
		}
	}
	m.last.candidates = append(m.last.candidates, c)
}

// finishAs ends the current run as an earlier one ended from offset onwards.
func (m *matcher) finishAs(known *run, offset int) *run {
	for _, c := range known.candidates {
		if c.end >= offset {
			m.record(c)
		}
	}
	m.last.stop = known.stop
	m.last.state = known.state
	return m.sorted()
}

func (m *matcher) sorted() *run {
	if len(m.last.candidates) > 1 {
		slices.SortFunc(m.last.candidates, func(a, b candidate) int {
			switch {
			case a.end != b.end:
				return b.end - a.end
			case a.supplied == b.supplied:
				return int(a.rule - b.rule)
			case a.supplied:
				return 1
			}
			return -1
		})
	}
	return &m.last
}

// remember keeps the last run's outcome if the next, from start, may meet its trail.
func (m *matcher) remember(start int) {
	if start > m.reach {
		m.memo = nil
	}
	if n := len(m.trail); n > 0 && int(m.trail[n-1].offset) > start {
		if m.memo == nil {
			m.memo = make(map[place]*run, n)
		}
		outcome := &run{slices.Clone(m.last.candidates), m.last.stop, m.last.state}
		for _, p := range m.trail {
			m.memo[p] = outcome
		}
		m.reach = max(m.reach, int(m.trail[n-1].offset))
	}
	m.trail = m.trail[:0]
}
