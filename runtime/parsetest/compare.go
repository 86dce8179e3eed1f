package parsetest

import (
	"errors"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/runtime"
)

// Equivalent asserts that no input can be found that one kit's grammar accepts
// and the other's rejects, and reports the shortest that it finds. It compares
// syntax alone: not trees, values, or what actions refuse, and an ambiguous input
// counts as accepted. Tokens that have no pattern are matched by name. Skipped text
// counts, so a grammar from a yacc file needs a Skip to match one that has.
//
// Passing proves nothing. Whether two grammars have the same language is
// undecidable; this tries, from each, every production in every place where its
// rule is used, up to 20,000 of those, and 2,000 random sentences. It also tries
// each token in another case and spelled as each of the other's literals, and
// each kind of skipped text that has a pattern.
func Equivalent[V, W any](t testing.TB, first *Kit[V], second *Kit[W]) {
	t.Helper()
	var c search
	c.compare(first.tolerating(), second.language, "the first grammar accepts and the second rejects")
	c.compare(second.tolerating(), first.language, "the second grammar accepts and the first rejects")
	switch {
	case c.fault != nil:
		t.Errorf("%s %s:\n%s", c.verdict, quote(c.witness.text), runtime.Render(c.fault))
	case c.tried == 0:
		t.Error("no sentence could be generated to compare the grammars on; TokenText may help")
	default:
		t.Logf("the grammars agree on %d sentences, which does not prove them equivalent", c.tried)
	}
}

// A search holds the shortest sentence found that has a fault.
type search struct {
	witness sentence
	fault   error  // nil if none is found
	verdict string // what that means, in words
	tried   int
}

// compare looks for a sentence of own that other refuses.
func (c *search) compare(own, other *language, verdict string) {
	c.try(own, own.probes(other, 0), verdict, func(s sentence) error { return other.refuses(own, s) })
}

// try looks for a fault in some sentences of l.
func (c *search) try(l *language, sentences iter.Seq[sentence], verdict string, fault func(sentence) error) {
	fails := func(s sentence) bool { return fault(s) != nil }
	shorter := func(s sentence) bool { return len(s.terminals) < len(c.witness.terminals) }
	shrunk := 0
	for s := range sentences {
		c.tried++
		// Shrinking is dear, so after a few only a shorter start is worth it.
		promising := shrunk < 10 || shorter(s)
		if !promising || !fails(s) {
			continue
		}
		shrunk++
		s = l.shrink(s, fails)
		if c.fault == nil || shorter(s) {
			c.witness = s
			c.fault = fault(s)
			c.verdict = verdict
		}
	}
}

// refuses returns l's error for a sentence of another language.
func (l *language) refuses(from *language, s sentence) (err error) {
	var terminals []cfg.Symbol
	for _, t := range s.terminals {
		if own, ok := l.g.ByName[from.g.Name(t)]; ok && l.g.IsTerminal(own) {
			terminals = append(terminals, own)
		} else {
			err = errors.New("it has no terminal " + from.g.Name(t))
		}
	}
	if from.writer().readable(s.terminals) && l.writer().readable(terminals) {
		_, err = l.read(s.text)
	} else if err == nil {
		_, err = l.run(terminals)
	}
	if isAmbiguity(err) {
		return nil
	}
	return err
}

// probes yields the sentences that a search tries. Some have other's literals for words.
func (l *language) probes(other *language, seed uint64) iter.Seq[sentence] {
	const maxPairs, randoms = 20_000, 2000
	return func(yield func(sentence) bool) {
		d := l.deriver()
		r := rand.New(rand.NewPCG(seed, 3))
		pairs := 0
		respelled := map[cfg.Symbol]bool{}
		for _, p := range d.productions {
			if s, ok := l.sentenceFor(p); ok {
				for _, s := range append([]sentence{s}, l.respellings(s, other, respelled)...) {
					if !yield(s) {
						return
					}
				}
			}
			pairs += len(d.uses[l.g.Prods[p].LHS])
		}
		for _, p := range d.productions {
			for _, use := range d.uses[l.g.Prods[p].LHS] {
				if d.size(p) > longest || r.IntN(pairs) >= maxPairs {
					continue
				}
				phrase := d.shortest.Append(nil, l.g.RHS(p)...)
				terminals := d.complete(d.wrap(phrase, use, 0, nil), l.g.LHS(use))
				if s, ok := l.writer().write(terminals, nil); ok && !yield(s) {
					return
				}
			}
		}
		for range randoms {
			if s, ok := l.random(d.shortest.Len(l.start)+30, r); !ok || !yield(s) {
				return
			}
		}
	}
}

// respellings returns other texts for the terminals of s, which may tell two
// lexers apart. It varies those that are not done yet, End standing for the
// skipped text.
func (l *language) respellings(s sentence, other *language, done map[cfg.Symbol]bool) (list []sentence) {
	w := l.writer()
	if !w.readable(s.terminals) {
		return nil
	}
	for i, t := range s.terminals {
		if done[t] {
			continue
		}
		done[t] = true
		words := []string{strings.ToUpper(s.words[i]), strings.ToLower(s.words[i])}
		for _, r := range other.g.Lexicon.Rules {
			if r.Literal != "" && l.g.Symbols[t].Text == "" {
				words = append(words, r.Literal)
			}
		}
		for _, word := range words {
			list = append(list, w.splice(s, i, i+1, oneToken(t, word)))
		}
	}
	if !done[cfg.End] {
		done[cfg.End] = true
		for _, gap := range w.gaps[0] {
			before, after := s, s
			before.text = gap + s.text
			after.text = s.text + gap
			list = append(list, before, after)
		}
	}
	return slices.DeleteFunc(list, func(v sentence) bool { return v.text == s.text || !w.valid(v) })
}
