package parsetest

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// shrink returns a valid sentence that still fails, and that none of these make
// shorter: putting a shortest phrase in the place of one, or one from within it;
// deleting a few tokens in a row; making a token's text plainer.
func (l *language) shrink(s sentence, fails func(sentence) bool) sentence {
	sh := shrinker{writer: l.writer(), best: s, fails: fails}
	for sh.step() {
	}
	return sh.best
}

// A shrinker holds the smallest failing sentence so far. Its methods report
// whether they have found a smaller one.
type shrinker struct {
	*writer
	best  sentence
	fails func(sentence) bool
}

// A phrase is the tokens from start up to end, which were reduced to one symbol.
type phrase struct{ start, end int }

func (sh *shrinker) step() bool {
	events, _ := sh.run(sh.best.terminals)
	var phrases []phrase
	for p, e := range sh.reductions(events) {
		at := phrase{int(e.Start), int(e.End)}
		if at.start >= at.end {
			continue
		}
		if sh.useShortest(at, sh.g.Prods[p].LHS) {
			return true
		}
		phrases = append(phrases, at)
	}
	if sh.useInner(slices.Compact(phrases)) {
		return true
	}
	for i := range sh.best.terminals {
		if sh.deleteFrom(i) || sh.respell(i) {
			return true
		}
	}
	return false
}

// useShortest tries a shortest phrase of x in the place of another.
func (sh *shrinker) useShortest(at phrase, x cfg.Symbol) bool {
	shortest := sh.deriver().shortest
	if shortest.Len(x) > at.end-at.start {
		return false
	}
	return sh.replace(at.start, at.end, sh.spell(shortest.Append(nil, x), nil))
}

// useInner tries each phrase in the place of each that contains it.
func (sh *shrinker) useInner(phrases []phrase) bool {
	for _, outer := range slices.Backward(phrases) {
		for _, inner := range phrases {
			if inner == outer || inner.start < outer.start || inner.end > outer.end {
				continue
			}
			part := sentence{
				terminals: sh.best.terminals[inner.start:inner.end],
				words:     sh.best.words[inner.start:inner.end],
			}
			if sh.replace(outer.start, outer.end, part) {
				return true
			}
		}
	}
	return false
}

// deleteFrom tries to delete a few tokens from the i'th on.
func (sh *shrinker) deleteFrom(i int) bool {
	const most = 8
	for end := min(i+most, len(sh.best.terminals)); end > i; end-- {
		if sh.replace(i, end, sentence{}) {
			return true
		}
	}
	return false
}

// respell tries the plainest text for the i'th token, and its own less a character.
func (sh *shrinker) respell(i int) bool {
	t := sh.best.terminals[i]
	fixed := sh.g.Symbols[t].Text != "" || sh.texts[sh.g.Name(t)] != nil
	if fixed || !sh.readable(sh.best.terminals) {
		return false
	}
	old := sh.best.words[i]
	words := []string{sh.word(t, nil)}
	for j, c := range old {
		next := min(j+len(string(c)), len(old))
		words = append(words, old[:j]+old[next:])
	}
	for _, word := range words {
		if sh.replace(i, i+1, oneToken(t, word)) {
			return true
		}
	}
	return false
}

// replace replaces the tokens from start up to end, if that gives a smaller
// sentence that is valid and fails.
func (sh *shrinker) replace(start, end int, with sentence) bool {
	next := sh.splice(sh.best, start, end, with)
	if !smaller(next, sh.best) || !sh.valid(next) || !sh.fails(next) {
		return false
	}
	sh.best = next
	return true
}

// smaller orders sentences by their number of tokens, then by length, then alphabetically.
func smaller(a, b sentence) bool {
	switch {
	case len(a.terminals) != len(b.terminals):
		return len(a.terminals) < len(b.terminals)
	case len(a.text) != len(b.text):
		return len(a.text) < len(b.text)
	}
	return a.text < b.text
}
