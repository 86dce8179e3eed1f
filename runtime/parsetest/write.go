package parsetest

import (
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/sample"
)

// A sentence is terminals, a text for each, and the whole as text.
type sentence struct {
	terminals []cfg.Symbol
	words     []string
	gap       int // which of a mode's gaps is between the words
	text      string
}

func oneToken(t cfg.Symbol, word string) sentence {
	return sentence{terminals: []cfg.Symbol{t}, words: []string{word}}
}

// A writer turns terminals into text.
type writer struct {
	*language
	dfa     *dfa.DFA
	rules   [][]int            // by terminal, indexes of lexical rules
	gaps    [][]string         // by mode, what may stand between tokens, the likeliest first
	avoided map[cfg.Symbol]int // terminals that no text is known for

	conditional bool                        // some rule matches only in some places
	lookaheads  map[*syntax.Regexp]*dfa.DFA // for the conditions on what follows a token
}

const maxGaps = 8

func newWriter(l *language) *writer {
	lexicon := &l.g.Lexicon
	w := &writer{
		language: l,
		rules:    make([][]int, l.g.NumTerminals),
		gaps:     make([][]string, len(lexicon.Modes)),
		avoided:  map[cfg.Symbol]int{cfg.Error: cfg.Unbounded},
	}
	w.dfa, _ = dfa.Compile(lexicon) // as the parser has done
	for i, r := range lexicon.Rules {
		if r.Symbol == cfg.None {
			continue
		}
		w.rules[r.Symbol] = append(w.rules[r.Symbol], i)
		if (r.Match != nil || usesState(r)) && l.texts[l.g.Name(r.Symbol)] == nil {
			w.avoided[r.Symbol] = cfg.Unbounded
		}
	}
	w.findGaps()
	w.findConditions()
	return w
}

// findConditions sets w.conditional and w.lookaheads.
func (w *writer) findConditions() {
	w.lookaheads = map[*syntax.Regexp]*dfa.DFA{}
	for _, r := range w.g.Lexicon.Rules {
		w.conditional = w.conditional || r.DependsOnPlace()
		for _, next := range r.Next {
			rules := []cfg.LexRule{{Regexp: next.Regexp, Modes: []int{0}}}
			// The parser has compiled them all at once, so none is too large.
			w.lookaheads[next.Regexp], _ = dfa.Compile(&cfg.Lexicon{Modes: []string{""}, Rules: rules})
		}
	}
}

// findGaps sets w.gaps.
func (w *writer) findGaps() {
	lexicon := &w.g.Lexicon
	gaps := []string{" ", "\n", "\t"}
	for i, r := range lexicon.Rules {
		if r.Symbol == cfg.None && r.Match == nil && len(gaps) < maxGaps-1 {
			gaps = append(gaps, sample.Text(&lexicon.Rules[i], nil))
		}
	}
	skips := func(r dfa.Rule) bool { return lexicon.Rules[r].Symbol == cfg.None }
	alwaysSkips := func(r dfa.Rule) bool { return skips(r) && !lexicon.Rules[r].DependsOnPlace() }
	for mode := range w.gaps {
		var always, sometimes []string
		for _, gap := range gaps {
			switch matches := w.dfa.Matches(gap, mode); {
			case w.lexer != nil || slices.ContainsFunc(matches, alwaysSkips):
				always = append(always, gap)
			case slices.ContainsFunc(matches, skips):
				sometimes = append(sometimes, gap)
			}
		}
		w.gaps[mode] = slices.Concat(always, []string{""}, sometimes)
	}
}

func (w *writer) isLayout(t cfg.Symbol) bool {
	return t == w.g.Lexicon.Newline || t == w.g.Lexicon.Indent || t == w.g.Lexicon.Dedent || w.isLineBreak(t)
}

// isLineBreak reports whether t can be written only as a line break.
func (w *writer) isLineBreak(t cfg.Symbol) bool {
	breaks := w.g.Lexicon.LineBreaks
	return breaks != nil && t == breaks.Terminal && w.rules[t] == nil
}

// readable reports whether text for the terminals can be read back.
func (w *writer) readable(terminals []cfg.Symbol) bool {
	unreadable := func(t cfg.Symbol) bool { return w.rules[t] == nil && !w.isLayout(t) }
	return w.lexer != nil || !slices.ContainsFunc(terminals, unreadable)
}

// word returns text for t: random, or if r is nil plain.
func (w *writer) word(t cfg.Symbol, r *rand.Rand) string {
	texts := w.texts[w.g.Name(t)]
	switch {
	case texts != nil && r == nil:
		return texts[0]
	case texts != nil:
		return texts[r.IntN(len(texts))]
	case w.isLayout(t):
		return ""
	case w.rules[t] == nil:
		return w.g.Name(t)
	}
	i := w.rules[t][0]
	rule := &w.g.Lexicon.Rules[i]
	text := sample.Text(rule, r)
	competes := func(j dfa.Rule) bool { return int(j) == i || !w.g.Lexicon.Rules[j].DependsOnPlace() }
	for try := range uint64(10) { // a name should not happen to be a keyword
		winners := w.dfa.Matches(text, rule.Modes[0])
		first := slices.IndexFunc(winners, competes)
		wins := first >= 0 && int(winners[first]) == i
		if wins || rule.Regexp == nil {
			break
		}
		random := r
		if r == nil {
			random = rand.New(rand.NewPCG(try, 0))
		}
		text = sample.Text(rule, random)
	}
	if rule.BodyBelow && r != nil {
		text += "\n" + strings.Repeat("a line of text\n", r.IntN(3))
	}
	return text
}

func (w *writer) spell(terminals []cfg.Symbol, r *rand.Rand) sentence {
	s := sentence{terminals: terminals, words: make([]string, len(terminals))}
	for i, t := range terminals {
		s.words[i] = w.word(t, r)
	}
	w.join(&s)
	return s
}

// valid reports whether the table accepts s, and its text is read as its terminals.
func (w *writer) valid(s sentence) bool {
	valid, _ := w.judge(s)
	return valid
}

// judge reports whether s is valid, and whether it is ambiguous.
func (w *writer) judge(s sentence) (valid, ambiguous bool) {
	events, err := w.observe(s)
	if isAmbiguity(err) {
		return w.tolerant, true
	}
	asMeant := !w.readable(s.terminals) || slices.Equal(w.shifts(events), s.terminals)
	return err == nil && asMeant, false
}

// write returns the terminals as a valid sentence, if it can.
func (w *writer) write(terminals []cfg.Symbol, r *rand.Rand) (sentence, bool) {
	s := w.spell(terminals, r)
	valid, ambiguous := w.judge(s)
	if valid || ambiguous || !w.accepts(terminals) {
		return s, valid
	}
	// The text was at fault, so try other words, and then other gaps.
	first := s
	for try := range uint64(4) {
		s = w.spell(terminals, rand.New(rand.NewPCG(try, uint64(len(s.text)))))
		if w.valid(s) {
			return s, true
		}
	}
	s = first
	for s.gap < maxGaps-1 {
		s.gap++
		before := s.text
		w.join(&s)
		if s.text != before && w.valid(s) {
			return s, true
		}
	}
	if !w.conditional {
		return s, false
	}
	return w.mend(first)
}

// mend tries other words around the first token of s that is misread, for as long
// as that helps. Where no gap can meet a condition, only a word can.
func (w *writer) mend(s sentence) (sentence, bool) {
	const tries = 24 // for one place
	r := rand.New(rand.NewPCG(uint64(len(s.text)), 4))
	good := w.readRightly(s)
	for failed := 0; failed < tries && good < len(s.terminals); failed++ {
		start := max(0, good-r.IntN(2))
		end := min(good+r.IntN(2)+1, len(s.terminals))
		next := w.splice(s, start, end, w.spell(s.terminals[start:end], r))
		n := w.readRightly(next)
		if n > good {
			failed = 0
		}
		if n >= good {
			s = next
			good = n
		}
	}
	return s, w.valid(s)
}

// readRightly returns how many tokens of s are read as they are meant, before any
// is not.
func (w *writer) readRightly(s sentence) int {
	events, _ := w.read(s.text)
	n := 0
	for _, e := range events {
		if _, reduces := e.Kind.Production(w.g); reduces {
			continue
		}
		if n == len(s.terminals) || cfg.Symbol(e.Kind) != s.terminals[n] {
			break
		}
		// A token that has run on into the next is at fault, and not that one.
		if int(e.End-e.Start) > len(s.words[n]) {
			break
		}
		n++
	}
	return n
}
