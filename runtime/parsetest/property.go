package parsetest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/runtime"
)

// A Property says what is wrong with a sentence and its value, or returns nil.
type Property[V any] func(text string, value V) error

// propertyTokens bounds the sentences that properties are tried on.
func (l *language) propertyTokens() int { return max(60, l.deriver().shortest.Len(l.start)+30) }

// Check asserts that the property holds for n random sentences. If it does not,
// or an action or the property panics, it reports a minimal sentence that fails.
// Sentences that an action refuses with an error are passed over.
func (k *Kit[V]) Check(t testing.TB, seed uint64, n int, property Property[V]) {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 0))
	tried := 0
	for i := 0; tried < n; i++ {
		s, ok := k.random(k.propertyTokens(), r)
		if !ok || i > 10*n+patience {
			t.Errorf("only %d of %d sentences could be generated and parsed; TokenText may help", tried, n)
			return
		}
		switch err := k.try(s, property); {
		case err == nil:
			tried++
		case err != errRefused:
			k.reportFailure(t, s, property)
			return
		}
	}
}

// Fuzz is like [Kit.Check] as a fuzz test. The fuzzer's bytes steer the choices
// of the generator, so every input that it tries is a sentence.
func (k *Kit[V]) Fuzz(f *testing.F, property Property[V]) {
	f.Helper()
	for i := range 32 {
		f.Add([]byte{byte(i)})
	}
	f.Fuzz(func(t *testing.T, choices []byte) {
		t.Helper()
		if s, ok := k.random(k.propertyTokens(), rand.New(&steered{choices: choices})); ok {
			if err := k.try(s, property); err != nil && err != errRefused {
				k.reportFailure(t, s, property)
			}
		}
	})
}

// steered is a random source in which each byte decides one number, so that a
// small change to the bytes is a small change to the sentence.
type steered struct {
	choices []byte
	sum     uint64
	pcg     rand.PCG
}

func (s *steered) Uint64() uint64 {
	if len(s.choices) > 0 {
		s.sum = s.sum*31 + uint64(s.choices[0])
		s.pcg.Seed(uint64(s.choices[0]), 1)
		if len(s.choices) == 1 {
			s.pcg.Seed(s.sum, 1) // for all that follow
		}
		s.choices = s.choices[1:]
	}
	return s.pcg.Uint64()
}

var errRefused = errors.New("refused by an action")

func (k *Kit[V]) try(s sentence, property Property[V]) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("panic: %v", r)
		}
	}()
	var value V
	if k.writer().readable(s.terminals) {
		value, err = parse(k.parser, &k.settings, s.text, k.options()...)
	} else {
		value, err = k.parser.ParseTokens(&symbolSource{terminals: s.terminals, words: s.words}, k.options()...)
	}
	if errors.As(err, new(*runtime.ActionError)) {
		return errRefused
	} else if err != nil {
		return err
	}
	return property(s.text, value)
}

func (k *Kit[V]) reportFailure(t testing.TB, s sentence, property Property[V]) {
	t.Helper()
	small := k.shrink(s, func(s sentence) bool {
		err := k.try(s, property)
		return err != nil && err != errRefused
	})
	t.Errorf("the property fails on %s: %v\n(shrunk from %s)", quote(small.text), k.try(small, property), quote(s.text))
}

// shrink returns a valid sentence that still fails, and that none of these make
// shorter: putting a shortest phrase in the place of one, or one from within it;
// deleting a few tokens in a row; making a token's text plainer.
func (l *language) shrink(s sentence, fails func(sentence) bool) sentence {
	w := l.writer()
	d := l.deriver()
	replace := func(start, end int, with sentence) bool {
		next := w.splice(s, start, end, with)
		if len(next.terminals) > len(s.terminals) || len(next.terminals) == len(s.terminals) && !plainer(next.text, s.text) || !w.valid(next) || !fails(next) {
			return false
		}
		s = next
		return true
	}
	step := func() bool {
		events, _ := l.run(s.terminals)
		var phrases [][2]int
		for p, e := range l.reductions(events) {
			if span := [2]int{int(e.Start), int(e.End)}; span[0] < span[1] {
				phrases = append(phrases, span)
				if lhs := l.g.Prods[p].LHS; d.shortest.Len(lhs) <= span[1]-span[0] && replace(span[0], span[1], w.spell(d.shortest.Append(nil, lhs), nil)) {
					return true
				}
			}
		}
		phrases = slices.Compact(phrases)
		for _, outer := range slices.Backward(phrases) {
			for _, inner := range phrases {
				if inner != outer && outer[0] <= inner[0] && inner[1] <= outer[1] &&
					replace(outer[0], outer[1], sentence{terminals: s.terminals[inner[0]:inner[1]], words: s.words[inner[0]:inner[1]]}) {
					return true
				}
			}
		}
		for i, t := range s.terminals {
			for end := min(i+8, len(s.terminals)); end > i; end-- {
				if replace(i, end, sentence{}) {
					return true
				}
			}
			if l.g.Symbols[t].Text != "" || l.texts[l.g.Name(t)] != nil || !w.readable(s.terminals) {
				continue
			}
			words := []string{w.word(t, nil)}
			for j, c := range s.words[i] {
				words = append(words, s.words[i][:j]+s.words[i][min(j+len(string(c)), len(s.words[i])):])
			}
			for _, word := range words {
				if replace(i, i+1, sentence{terminals: []cfg.Symbol{t}, words: []string{word}}) {
					return true
				}
			}
		}
		return false
	}
	for step() {
	}
	return s
}

func plainer(a, b string) bool { return len(a) < len(b) || len(a) == len(b) && a < b }
