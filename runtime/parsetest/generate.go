package parsetest

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// A Sentence is a generated input.
type Sentence struct {
	Text      string
	Terminals []grammar.Symbol
	Words     []string // the text of each terminal
}

func (s sentence) public() Sentence {
	return Sentence{Text: s.text, Terminals: cfg.Convert[grammar.Symbol](s.terminals), Words: s.words}
}

// patience is how many tries in a row may fail before generation gives up.
const patience = 2000

// random returns a valid sentence of at most maxTokens.
//
// It derives one from the productions and asks the table, since precedence can
// take sentences out of the language. Shorter ones are likelier to pass.
func (l *language) random(maxTokens int, r *rand.Rand) (sentence, bool) {
	d := l.deriver()
	spare := min(maxTokens, longest) - d.shortest.Len(l.start)
	for try := 0; try < patience && spare >= 0; try++ {
		var terminals []cfg.Symbol
		p := d.productions[r.IntN(len(d.productions))]
		if r.IntN(4) == 0 && d.size(p) <= maxTokens {
			terminals = d.using(p, 4, r) // so that what lies deep comes up too
		} else {
			most := spare >> (try % 16 / 4) // halved after every four tries, and then whole again
			terminals = d.derive(nil, []cfg.Symbol{l.start}, r.IntN(most+1), r)
		}
		if len(terminals) <= maxTokens {
			if s, ok := l.writer().write(terminals, r); ok {
				return s, true
			}
		}
	}
	return sentence{}, false
}

// Sentences yields random sentences of at most maxTokens, without end unless it
// can find none. They depend on the seed and the grammar alone.
//
// The table accepts each, its text is read back as the same terminals, and it has no
// ambiguity that the parser would report. Actions may still refuse it: a number may be
// too large, say. [TokenText] can prevent that. They are run only if some token has the
// condition When, or to learn what Disambiguate chooses.
func (k *Kit[V]) Sentences(seed uint64, maxTokens int) iter.Seq[Sentence] {
	return func(yield func(Sentence) bool) {
		r := rand.New(rand.NewPCG(seed, 0))
		for {
			if s, ok := k.random(maxTokens, r); !ok || !yield(s.public()) {
				return
			}
		}
	}
}

// NearMisses is like [Kit.Sentences] for inputs that have a syntax error. Each is
// a sentence with one token deleted, inserted or replaced.
func (k *Kit[V]) NearMisses(seed uint64, maxTokens int) iter.Seq[Sentence] {
	return func(yield func(Sentence) bool) {
		r := rand.New(rand.NewPCG(seed, 1))
		for tries := 0; tries < patience; tries++ {
			s, ok := k.random(maxTokens, r)
			if !ok {
				return
			}
			s = k.writer().mutate(s, r)
			if len(s.terminals) > maxTokens || k.accepts(s.terminals) {
				continue
			}
			if _, err := k.read(s.text); err != nil && !isAmbiguity(err) {
				tries = 0
				if !yield(s.public()) {
					return
				}
			}
		}
	}
}

// mutate returns s with at most one token deleted, inserted or replaced.
func (w *writer) mutate(s sentence, r *rand.Rand) sentence {
	start := r.IntN(len(s.terminals) + 1)
	end := min(start+r.IntN(2), len(s.terminals))
	var added []cfg.Symbol
	t := cfg.Symbol(r.IntN(w.g.NumTerminals))
	if t != cfg.End && w.avoided[t] == 0 && r.IntN(3) > 0 {
		added = append(added, t)
	}
	return w.splice(s, start, end, w.spell(added, r))
}

// splice returns s with the tokens from start up to end replaced.
func (w *writer) splice(s sentence, start, end int, with sentence) sentence {
	s.terminals = slices.Concat(s.terminals[:start], with.terminals, s.terminals[end:])
	s.words = slices.Concat(s.words[:start], with.words, s.words[end:])
	w.join(&s)
	return s
}

// sentenceFor returns a short sentence whose parse reduces p. The shortest by
// the productions may be parsed in another way, or not at all; then it searches.
func (l *language) sentenceFor(p cfg.Prod) (best sentence, found bool) {
	d := l.deriver()
	if d.size(p) > longest {
		return best, false
	}
	uses := func(s sentence) bool {
		events, _ := l.observe(s)
		return l.reduces(events, p)
	}
	const tries = 400
	r := rand.New(rand.NewPCG(uint64(p), 2))
	for try := 0; try < tries && !found; try++ {
		freedom := (try + 49) / 50 // none at the first try
		terminals := d.using(p, freedom, r)
		// Which reading a GLR parser takes may depend on the words.
		if events, err := l.run(terminals); err != nil || !l.isGLR && !l.reduces(events, p) {
			continue
		}
		best, found = l.writer().write(terminals, nil)
		found = found && uses(best)
		if found && try > 0 {
			best = l.shrink(best, uses)
		}
	}
	return best, found
}

func (l *language) reduces(events []event.Event, p cfg.Prod) bool {
	for reduced := range l.reductions(events) {
		if reduced == p {
			return true
		}
	}
	return false
}

// Covering returns a small set of sentences that between them reduce every
// production that can be reached without the error terminal, but for those that
// it lists as missed. A production that loses all its conflicts is always missed.
func (k *Kit[V]) Covering() (sentences []Sentence, missed []grammar.Production) {
	d := k.deriver()
	sized := newDeriver(k.g, k.start, map[cfg.Symbol]int{cfg.Error: cfg.Unbounded})
	reduced := make([]bool, len(k.g.Prods))
	// The longest go first, since they cover the most by the way.
	order := slices.Clone(d.productions)
	slices.SortStableFunc(order, func(a, b cfg.Prod) int { return d.size(b) - d.size(a) })
	for _, p := range order {
		if reduced[p] {
			continue
		}
		if s, ok := k.sentenceFor(p); ok {
			events, _ := k.observe(s)
			for p := range k.reductions(events) {
				reduced[p] = true
			}
			sentences = append(sentences, s.public())
		}
	}
	for _, p := range d.productions {
		if !reduced[p] && sized.size(p) < cfg.Unbounded {
			missed = append(missed, grammar.Production(p))
		}
	}
	return sentences, missed
}
