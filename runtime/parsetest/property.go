package parsetest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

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
		err := k.try(s, property)
		if isFailure(err) {
			k.reportFailure(t, s, property)
			return
		}
		if err == nil {
			tried++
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
		s, ok := k.random(k.propertyTokens(), rand.New(&steered{choices: choices}))
		if ok && isFailure(k.try(s, property)) {
			k.reportFailure(t, s, property)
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

// isFailure reports whether an error from [Kit.try] counts against the property.
func isFailure(err error) bool { return err != nil && err != errRefused }

// try parses s and applies the property. A panic becomes an error.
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
		value, err = k.parser.ParseTokens(s.source(), k.options()...)
	}
	if errors.As(err, new(*runtime.ActionError)) {
		return errRefused
	}
	if err != nil {
		return err
	}
	return property(s.text, value)
}

func (k *Kit[V]) reportFailure(t testing.TB, s sentence, property Property[V]) {
	t.Helper()
	small := k.shrink(s, func(s sentence) bool { return isFailure(k.try(s, property)) })
	t.Errorf("the property fails on %s: %v\n(shrunk from %s)", quote(small.text), k.try(small, property), quote(s.text))
}
