package lexer

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/text"
)

// A finder finds the patterns that match at a place.
//
// To fold line ends would hide a CR that a pattern spells out, as ` |\r\n` does. So the
// finder tries such a pattern on the text as it was given too.
type finder struct {
	lexer  *Lexer
	folded matcher
	raw    matcher
	merged run
}

// find returns the matches in t at a cursor. The result is good until the next call.
func (f *finder) find(t *text.Text, at *Cursor) *run {
	found := f.folded.match(t, at.Offset, at.mode())
	if !t.HasCR || !f.lexer.spellsCR {
		return found
	}
	if len(found.candidates) == 0 || f.lexer.wantsCRLF && t.Given() == t {
		return f.withRawMatches(t.Given(), at, found)
	}
	return found
}

// withRawMatches returns found with the matches that folding has hidden. Those of
// a rule that wants CR LF always count. Those of others that spell out a CR count
// only where there is no other match.
func (f *finder) withRawMatches(t *text.Text, at *Cursor, found *run) *run {
	rules := f.lexer.rules
	start := at.Offset
	raw := f.raw.match(t, start, at.mode())
	merged := &f.merged
	storage := merged.candidates[:0]
	*merged = *found
	merged.candidates = append(storage, found.candidates...)
	for _, c := range raw.candidates {
		r := &rules[c.rule]
		halvesLineEnd := c.end == start+1 && strings.HasPrefix(t.Bytes[start:], "\r\n")
		counts := r.wantsCRLF || r.spellsCR && len(found.candidates) == 0
		if counts && !c.supplied && !halvesLineEnd {
			merged.lengthen(c)
		}
	}
	slices.SortFunc(merged.candidates, compareCandidates)
	wantsCRLF := func(r dfa.Rule) bool { return rules[r].wantsCRLF }
	if raw.stop > found.stop && slices.ContainsFunc(f.lexer.dfa.Alive[raw.state], wantsCRLF) {
		merged.stop = raw.stop
		merged.state = raw.state
		merged.atEnd = raw.atEnd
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

// findWantsCRLF marks the rules that somewhere take CR LF but not LF. The others
// take a folded line end wherever they would have taken it whole.
func (l *Lexer) findWantsCRLF() {
	if !l.format.FoldsCR || !l.spellsCR {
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
