package lookahead

import (
	"fmt"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A word is a few terminals, with what each symbol can derive of them.
type word struct {
	from    []*word       // from[i] is the word without its first i terminals
	derives []lengths     // by symbol, the prefixes of the word that it derives
	next    bitset.Matrix // by symbol, each t such that it derives something that begins with the word and t
}

// lengths is a set of numbers from 0 to MaxK, as bits.
type lengths uint32

func (l lengths) has(n int) bool { return l>>n&1 != 0 }

func (w *word) len() int { return len(w.from) - 1 }

// scan returns the prefixes of w that the symbols derive, and adds to next the
// terminals that can come after all of w in what they derive.
func (w *word) scan(symbols []cfg.Symbol, next bitset.Set) lengths {
	read := lengths(1) // just the empty prefix
	for _, x := range symbols {
		var further lengths
		for i, rest := range w.from {
			if read.has(i) {
				next.Union(rest.next.Row(int(x)))
				further |= rest.derives[x] << i
			}
		}
		read = further
		if read == 0 {
			break
		}
	}
	return read
}

// word returns the word of some terminals. It is incomplete if the steps run out.
func (s *Searcher) word(terminals []cfg.Symbol) *word {
	key := fmt.Sprint(terminals)
	if w := s.words[key]; w != nil {
		return w
	}
	g := s.a.G
	w := &word{derives: make([]lengths, len(g.Symbols)), next: s.first}
	w.from = []*word{w}
	for x := range g.Symbols {
		if g.Symbols[x].Nullable {
			w.derives[x] = 1
		}
	}
	if len(terminals) > 0 {
		w.from = append(w.from, s.word(terminals[1:]).from...)
		w.derives[terminals[0]] = 1 << 1
		w.next = bitset.NewMatrix(len(g.Symbols), g.NumTerminals)
		s.Steps -= len(g.Symbols) * len(w.next.Row(0))
		s.complete(w, terminals[0])
	}
	if !s.spent() {
		s.words[key] = w
	}
	return w
}

// complete scans w, which begins with t, by each production until nothing changes.
func (s *Searcher) complete(w *word, t cfg.Symbol) {
	g := s.a.G
	for changed := true; changed && !s.spent(); {
		changed = false
		for x := len(g.Symbols) - 1; x >= g.NumTerminals; x-- { // rules tend to use later ones
			if !s.first.Row(x).Has(int(t)) {
				continue
			}
			next := w.next.Row(x)
			derived := w.derives[x]
			size := next.Len()
			for _, p := range g.Symbols[x].Prods {
				w.derives[x] |= w.scan(g.RHS(p), next)
				s.Steps--
			}
			if w.derives[x] != derived || next.Len() != size {
				changed = true
			}
		}
	}
}
