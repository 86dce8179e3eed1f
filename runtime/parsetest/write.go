package parsetest

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
	"github.com/viable-go/viable/internal/sample"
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
		if r.Match != nil && l.texts[l.g.Name(r.Symbol)] == nil {
			w.avoided[r.Symbol] = cfg.Unbounded
		}
	}
	w.findGaps()
	return w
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
	for mode := range w.gaps {
		for _, gap := range gaps {
			if w.lexer != nil || slices.ContainsFunc(w.dfa.Matches(gap, mode), skips) {
				w.gaps[mode] = append(w.gaps[mode], gap)
			}
		}
		w.gaps[mode] = append(w.gaps[mode], "")
	}
}

func (w *writer) isLayout(t cfg.Symbol) bool {
	return t == w.g.Lexicon.Newline || t == w.g.Lexicon.Indent || t == w.g.Lexicon.Dedent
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
	for try := range uint64(10) { // a name should not happen to be a keyword
		winners := w.dfa.Matches(text, rule.Modes[0])
		wins := len(winners) > 0 && int(winners[0]) == i
		if wins || rule.Regexp == nil {
			break
		}
		random := r
		if r == nil {
			random = rand.New(rand.NewPCG(try, 0))
		}
		text = sample.Text(rule, random)
	}
	return text
}

// join sets s.text from s.words.
func (w *writer) join(s *sentence) {
	var b strings.Builder
	lexicon := &w.g.Lexicon
	modes := []int{0}
	depth := 0
	lineStart := true
	for i, t := range s.terminals {
		mode := modes[len(modes)-1]
		switch {
		case t == lexicon.Newline:
			b.WriteString("\n")
			lineStart = true
			continue
		case t == lexicon.Indent:
			depth++
			continue
		case t == lexicon.Dedent:
			depth--
			continue
		case lineStart:
			b.WriteString(strings.Repeat("  ", max(depth, 0)))
		default:
			b.WriteString(w.gaps[mode][min(s.gap, len(w.gaps[mode])-1)])
		}
		b.WriteString(s.words[i])
		lineStart = false
		modes = w.modesAfter(t, modes)
	}
	s.text = b.String()
}

// modesAfter returns the lexer's stack of modes after it has read t.
func (w *writer) modesAfter(t cfg.Symbol, modes []int) []int {
	for _, i := range w.rules[t] {
		rule := &w.g.Lexicon.Rules[i]
		if !slices.Contains(rule.Modes, modes[len(modes)-1]) {
			continue
		}
		if rule.Pop && len(modes) > 1 {
			modes = modes[:len(modes)-1]
		}
		if rule.Push >= 0 {
			modes = append(modes, rule.Push)
		}
		break
	}
	return modes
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
	if !w.readable(s.terminals) {
		return w.accepts(s.terminals)
	}
	events, err := w.read(s.text)
	return err == nil && slices.Equal(w.shifts(events), s.terminals)
}

// write returns the terminals as a valid sentence, if it can.
func (w *writer) write(terminals []cfg.Symbol, r *rand.Rand) (sentence, bool) {
	s := w.spell(terminals, r)
	if w.valid(s) {
		return s, true
	}
	if !w.accepts(terminals) {
		return s, false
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
	return s, false
}
