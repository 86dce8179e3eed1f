package parsetest

import (
	"errors"
	"iter"
	"math/rand/v2"
	"testing"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/runtime"
)

// Equivalent asserts that no input can be found that one kit's grammar accepts
// and the other's rejects, and reports the shortest that it finds. It compares
// syntax alone: not trees, values, or what actions refuse. Tokens that have no
// pattern are matched by name.
//
// Passing proves nothing. Whether two grammars have the same language is
// undecidable; this tries, from each, every production in every place where its
// rule is used, up to 20,000 of those, and 2,000 random sentences.
func Equivalent[V, W any](t testing.TB, first *Kit[V], second *Kit[W]) {
	t.Helper()
	var (
		witness sentence
		why     string
		tried   int
	)
	for i, pair := range [][2]*language{{first.language, second.language}, {second.language, first.language}} {
		own, other := pair[0], pair[1]
		differs := func(s sentence) bool { return other.refuses(own, s) != nil }
		shrunk := 0
		for s := range own.probes() {
			// Shrinking is dear, so after a few only a shorter start is worth it.
			if tried++; shrunk >= 10 && len(s.terminals) >= len(witness.terminals) || !differs(s) {
				continue
			}
			shrunk++
			if s = own.shrink(s, differs); why == "" || len(s.terminals) < len(witness.terminals) {
				witness = s
				why = [...]string{"the first grammar accepts and the second rejects", "the second grammar accepts and the first rejects"}[i] +
					" " + quote(s.text) + ":\n" + runtime.Render(other.refuses(own, s))
			}
		}
	}
	switch {
	case why != "":
		t.Error(why)
	case tried == 0:
		t.Error("no sentence could be generated to compare the grammars on; TokenText may help")
	default:
		t.Logf("the grammars agree on %d sentences, which does not prove them equivalent", tried)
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
	return err
}

// probes yields the sentences that two grammars are compared on.
func (l *language) probes() iter.Seq[sentence] {
	const maxPairs, randoms = 20_000, 2000
	return func(yield func(sentence) bool) {
		d, r := l.deriver(), rand.New(rand.NewPCG(0, 3))
		pairs := 0
		for _, p := range d.productions {
			if s, ok := l.sentenceFor(p); ok && !yield(s) {
				return
			}
			pairs += len(d.uses[l.g.Prods[p].LHS])
		}
		for _, p := range d.productions {
			for _, use := range d.uses[l.g.Prods[p].LHS] {
				if d.size(p) > longest || r.IntN(pairs) >= maxPairs {
					continue
				}
				terminals := d.complete(d.wrap(d.shortest.Append(nil, l.g.RHS(p)...), use, 0, nil), l.g.LHS(use))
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
