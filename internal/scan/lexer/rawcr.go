package lexer

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file keeps the folding of line ends from hiding a CR that a pattern spells
// out, as ` |\r\n` does. Such a pattern is tried on the text as it was given too.

// A rawReader runs the DFA on the text without folding.
type rawReader struct {
	given   string // the text, if Source has LF for its CRs
	matcher matcher
	merged  run
}

// findWantsCRLF marks the rules that somewhere take CR LF but not LF. The others
// take a folded line end wherever they would have taken it whole.
func (l *Lexer) findWantsCRLF() {
	if !l.foldCRLF || !l.spellsCR {
		return
	}
	for s := range dfa.State(len(l.dfa.Alive)) {
		folded := l.dfa.Alive[l.step(s, '\n')]
		for _, r := range l.dfa.Alive[l.step(l.step(s, '\r'), '\n')] {
			if l.rules[r].spellsCR && !slices.Contains(folded, r) {
				l.rules[r].wantsCRLF = true
				l.wantsCRLF = true
			}
		}
	}
}

// withRawMatches returns found with the matches that folding has hidden. Those of
// a rule that wants CR LF always count. Those of others that spell out a CR count
// only where there is no other match.
func (s *Scanner) withRawMatches(found *run, start, mode int) *run {
	hasCRLF := s.raw.given == ""
	unmatched := len(found.candidates) == 0
	if !unmatched && !(hasCRLF && s.wantsCRLF) {
		return found
	}
	t := text{bytes: s.raw.given}
	if hasCRLF {
		t.bytes = s.Source
	}
	raw := s.raw.matcher.match(s.Lexer, t, start, mode)
	s.sight.seeRun(s.text(), raw.stop, false)

	merged := &s.raw.merged
	merged.candidates = append(merged.candidates[:0], found.candidates...)
	merged.stop = found.stop
	merged.state = found.state
	for _, c := range raw.candidates {
		r := &s.rules[c.rule]
		halvesLineEnd := c.end == start+1 && strings.HasPrefix(t.bytes[start:], "\r\n")
		counts := r.wantsCRLF || r.spellsCR && unmatched
		if counts && !c.supplied && !halvesLineEnd {
			merged.lengthen(c)
		}
	}
	slices.SortFunc(merged.candidates, compareCandidates)
	wantsCRLF := func(r dfa.Rule) bool { return s.rules[r].wantsCRLF }
	if raw.stop > found.stop && slices.ContainsFunc(s.dfa.Alive[raw.state], wantsCRLF) {
		merged.stop = raw.stop
		merged.state = raw.state
	}
	return merged
}

// lengthen makes c the candidate of its rule, unless that has a longer one.
func (r *run) lengthen(c candidate) {
	i := slices.IndexFunc(r.candidates, func(other candidate) bool { return other.rule == c.rule })
	switch {
	case i < 0:
		r.candidates = append(r.candidates, c)
	case c.end > r.candidates[i].end:
		r.candidates[i] = c
	}
}
