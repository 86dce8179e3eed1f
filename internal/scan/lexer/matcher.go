package lexer

import (
	"slices"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/text"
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
	atEnd      bool        // it stopped because the text ends there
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
	*patterns
	raw bool // it reads CR LF as two characters

	last    run
	trail   []place // of the last run
	memo    map[place]*run
	memoEnd int // the furthest place in memo
	steps   int // bytes read
}

// A place is an offset with a state of the DFA.
type place struct {
	offset int32
	state  dfa.State
}

// stretch is the number of bytes for each place that is remembered.
const stretch = 64

// reset readies m for another text, and keeps its storage.
func (m *matcher) reset() {
	m.trail = m.trail[:0]
	m.memo = nil
	m.memoEnd = 0
	m.steps = 0
}

// match runs the DFA of a mode from start. The result is good until the next call.
func (m *matcher) match(t *text.Text, start, mode int) *run {
	m.remember(start)
	return m.run(t, start, mode)
}

// run is match for a caller that has called remember.
func (m *matcher) run(t *text.Text, start, mode int) *run {
	m.last.candidates = m.last.candidates[:0]
	d := m.dfa
	state := d.Starts[mode]
	i := start
	mark := (start/stretch + 2) * stretch
	for !m.final[state] && (i < len(t.Bytes) || t.Has(i)) {
		if i >= mark {
			here := place{offset: int32(i), state: state}
			if known := m.memo[here]; known != nil {
				m.steps += i - start
				return m.finishAs(t, known, i)
			}
			m.trail = append(m.trail, here)
			mark = (i/stretch + 1) * stretch
		}
		c := rune(t.Bytes[i])
		size := 1
		if c >= utf8.RuneSelf || c == '\r' {
			c, size = m.char(t, i)
			if size == 0 {
				break
			}
		}
		next := d.Next(state, d.Class(c))
		if next == dfa.Dead {
			break
		}
		if next == state {
			i += size
			i += d.Stay(state, t.Bytes[i:max(i, min(mark, len(t.Bytes)))])
			continue
		}
		m.accept(d.Accepts[state], i)
		state = next
		i += size
	}
	m.accept(d.Accepts[state], i)
	m.steps += i - start
	m.stop(t, i, state)
	if m.last.atEnd && t.LacksNewline() {
		m.supplyNewline()
	}
	return m.sorted()
}

func (m *matcher) char(t *text.Text, i int) (c rune, size int) {
	if m.raw {
		return t.RawChar(i)
	}
	return t.Char(i)
}

// stop ends the current run at an offset, and tells t what that has depended on. In a
// final state, the character after has no say.
func (m *matcher) stop(t *text.Text, offset int, state dfa.State) {
	m.last.stop = offset
	m.last.state = state
	m.last.atEnd = false
	switch {
	case m.final[state]:
		t.See(offset)
	case t.Has(offset):
		m.char(t, offset)
	default:
		m.last.atEnd = true
	}
}

// supplyNewline adds the matches that a final newline would have completed.
func (m *matcher) supplyNewline() {
	accepted := m.dfa.Accepts[m.last.state]
	for _, r := range m.dfa.Accepts[m.step(m.last.state, '\n')] {
		if m.rules[r].endsLine && !slices.Contains(accepted, r) {
			m.record(candidate{rule: r, end: m.last.stop, supplied: true})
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
func (m *matcher) finishAs(t *text.Text, known *run, offset int) *run {
	for _, c := range known.candidates {
		if c.end >= offset {
			m.record(c)
		}
	}
	m.stop(t, known.stop, known.state)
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
