package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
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
	doubtful   cfg.Symbol  // see Choice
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
	last    run
	trail   []place // of the last run
	memo    map[place]*run
	memoEnd int // the furthest place in memo
	steps   int // bytes read, by it and by the Scanner that has it

	// runaway is the start and last state of the latest run to read on to the end
	// of the text in vain.
	runaway place

	// Where a text grows, a long token would be read from its start each time. So
	// the latest run that got far is kept as it was at its last place.
	resumes bool
	paused  pause
}

// A pause is a run that has not ended.
type pause struct {
	start, mode int
	place
	candidates []candidate
}

// A place is an offset with a state of the DFA.
type place struct {
	offset int32
	state  dfa.State
}

// stretch is the number of bytes for each place that is remembered.
const stretch = 64

// recycled returns a matcher for the next text, with the storage of m.
func (m *matcher) recycled() matcher {
	return matcher{last: run{candidates: m.last.candidates}, trail: m.trail[:0]}
}

// forgetEnd drops what m knows that may depend on where the text ends.
func (m *matcher) forgetEnd() {
	m.trail = m.trail[:0]
	m.memo = nil
	m.runaway = place{}
}

// match runs the DFA of a mode from start. The result is good until the next call.
func (m *matcher) match(l *Lexer, t text, start, mode int) *run {
	m.remember(start)
	return m.run(l, t, start, mode)
}

// run is match for a caller that has called remember.
func (m *matcher) run(l *Lexer, t text, start, mode int) *run {
	m.last.candidates = m.last.candidates[:0]
	d := l.dfa
	state := d.Starts[mode]
	i := start
	mark := (start/stretch + 2) * stretch
	from := start
	if p := &m.paused; p.offset != 0 && p.start == start && p.mode == mode {
		from = int(p.offset)
		i, state, mark = from, p.state, from
		m.last.candidates = append(m.last.candidates, p.candidates...)
	}
	for i < len(t.bytes) {
		if i >= mark {
			here := place{offset: int32(i), state: state}
			if known := m.memo[here]; known != nil {
				m.steps += i - from
				return m.finishAs(known, i)
			}
			m.trail = append(m.trail, here)
			if m.resumes {
				m.paused = pause{start, mode, here, append(m.paused.candidates[:0], m.last.candidates...)}
			}
			mark = (i/stretch + 1) * stretch
		}
		c := rune(t.bytes[i])
		size := 1
		if c >= utf8.RuneSelf || c == '\r' {
			c, size = t.char(i)
			if size == 0 {
				break
			}
		}
		next := d.Next(state, d.Class(c))
		if next == dfa.Dead {
			break
		}
		if next != state {
			m.accept(d.Accepts[state], i)
		}
		state = next
		i += size
	}
	m.accept(d.Accepts[state], i)
	m.steps += i - from
	m.last.stop = i
	m.last.state = state
	if i == len(t.bytes) {
		m.matchAtEnd(l, t, start)
	}
	return m.sorted()
}

// matchAtEnd adds the matches that a final newline would have completed.
func (m *matcher) matchAtEnd(l *Lexer, t text, start int) {
	state := m.last.state
	accepted := l.dfa.Accepts[state]
	if len(accepted) == 0 && start < len(t.bytes) {
		m.runaway = place{offset: int32(start), state: state}
	}
	if !t.lacksNewline() {
		return
	}
	for _, r := range l.dfa.Accepts[l.step(state, '\n')] {
		if l.rules[r].endsLine && !slices.Contains(accepted, r) {
			m.record(candidate{rule: r, end: len(t.bytes), supplied: true})
		}
	}
}

// accept records that each of the rules matches up to end.
func (m *matcher) accept(rules []dfa.Rule, end int) {
	for _, r := range rules {
		m.record(candidate{rule: r, end: end})
	}
}

// record makes c the candidate of its rule.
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
		slices.SortFunc(m.last.candidates, compareCandidates)
	}
	return &m.last
}

// compareCandidates puts first the longer, then the one that needs no newline
// supplied, then the one with the earlier rule.
func compareCandidates(a, b candidate) int {
	switch {
	case a.end != b.end:
		return b.end - a.end
	case a.supplied == b.supplied:
		return int(a.rule - b.rule)
	case a.supplied:
		return 1
	}
	return -1
}

// remember keeps the last run's outcome if later ones, from start on, may meet its trail.
func (m *matcher) remember(start int) {
	if start > m.memoEnd {
		m.memo = nil
	}
	trail := m.trail
	if len(trail) == 0 {
		return
	}
	m.trail = trail[:0]
	end := int(trail[len(trail)-1].offset)
	if end <= start {
		return
	}
	if m.memo == nil {
		m.memo = make(map[place]*run, len(trail))
	}
	outcome := m.last
	outcome.candidates = slices.Clone(outcome.candidates)
	for _, p := range trail {
		m.memo[p] = &outcome
	}
	m.memoEnd = max(m.memoEnd, end)
}
