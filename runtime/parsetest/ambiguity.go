package parsetest

import (
	"iter"
	"slices"
	"sync"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// Unambiguous asserts that no input can be found with two readings between which
// neither precedence, Prefer nor [runtime.Disambiguate] chooses. It reports the shortest
// that it finds, and the readings. A parser whose conflicts are merely allowed is
// searched as if it had GLR.
//
// Passing proves nothing, unless there is neither GLR nor a conflict: whether a grammar
// is ambiguous is undecidable. This tries the 2,000 shortest beginnings of a sentence,
// and then sentences like those of [Equivalent], which depend on the seed.
func (k *Kit[V]) Unambiguous(t testing.TB, seed uint64) {
	t.Helper()
	shiftReduce, reduceReduce := k.table.Automaton().ConflictCounts()
	if !k.isGLR && shiftReduce+reduceReduce == 0 {
		return
	}
	l, err := k.general()
	if err != nil {
		t.Errorf("the grammar cannot be searched for ambiguity: %v", err)
		return
	}
	var c search
	c.try(l, l.shortest(&c), "", l.ambiguity)
	if c.fault == nil {
		c.try(l, l.probes(l, seed), "", l.ambiguity)
	}
	switch {
	case c.fault != nil:
		t.Errorf("%s has more than one reading:\n%s", quote(c.witness.text), runtime.Render(c.fault))
	case c.tried == 0:
		t.Error("no sentence could be generated to search for ambiguity; TokenText may help")
	default:
		t.Logf("none of %d sentences is ambiguous, which does not prove that no other is", c.tried)
	}
}

// tolerating returns l with its ambiguous sentences too.
func (l *language) tolerating() *language {
	if !l.isGLR {
		return l
	}
	tolerant := *l
	tolerant.tolerant = true
	tolerant.writer = sync.OnceValue(func() *writer { return newWriter(&tolerant) })
	return &tolerant
}

// general returns l with a GLR table, and with its ambiguous sentences too.
func (l *language) general() (*language, error) {
	if l.isGLR {
		return l.tolerating(), nil
	}
	t, err := table.Build(l.table.Automaton(), table.GLR())
	if err != nil {
		return nil, err
	}
	general := newLanguage(t, grammar.Symbol(l.start), l.settings)
	general.tested = l.tested
	general.testedTokens = l.testedTokens
	return general.tolerating(), nil
}

// ambiguity returns the error of s if it is ambiguous, and otherwise nil.
func (l *language) ambiguity(s sentence) error {
	if _, err := l.observe(s); isAmbiguity(err) {
		return err
	}
	return nil
}

// shortest yields sentences in order of their number of tokens, leaving none out, until
// it has tried so many beginnings or c has found a fault.
func (l *language) shortest(c *search) iter.Seq[sentence] {
	const most = 2000
	return func(yield func(sentence) bool) {
		w := l.writer()
		queue := [][]cfg.Symbol{nil}
		for i := 0; i < min(len(queue), most) && c.fault == nil; i++ {
			_, err := l.run(queue[i])
			if err == nil {
				if s, ok := w.write(queue[i], nil); ok && !yield(s) {
					return
				}
			}
			for _, t := range l.following(queue[i]) {
				if w.avoided[t] == 0 && len(queue) < most {
					queue = append(queue, append(slices.Clip(queue[i]), t))
				}
			}
		}
	}
}

// following returns the terminals but End that can come after some others.
func (l *language) following(terminals []cfg.Symbol) (next []cfg.Symbol) {
	push := l.observer.NewPushParser(runtime.WithState(new([]event.Event)))
	source := symbolSource{terminals: terminals}
	for range terminals {
		token, _ := source.Next()
		if push.Feed(token) != nil {
			return nil
		}
	}
	for _, t := range push.Expected() {
		if t != grammar.End {
			next = append(next, cfg.Symbol(t))
		}
	}
	return next
}
