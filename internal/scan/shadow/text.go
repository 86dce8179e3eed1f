package shadow

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file writes sentences as text, and parses that text.

// findWords sets f.words. A terminal's word is its shortest text that the
// fewest other rules would win.
func (f *Finder) findWords() {
	for _, examples := range f.examples {
		words := map[cfg.Symbol]string{}
		ranks := map[cfg.Symbol]int{}
		for _, example := range examples {
			for rank, r := range f.plain(f.dfa.Accepts[example.State]) {
				if r.BodyBelow { // its text is not all that must be written
					continue
				}
				if best, ok := ranks[r.Symbol]; !ok || rank < best {
					ranks[r.Symbol] = rank
					words[r.Symbol] = example.Text
				}
			}
		}
		f.words = append(f.words, words)
	}
}

// unwritable gives the length Unbounded to the terminals that have no known text.
func (f *Finder) unwritable() map[cfg.Symbol]int {
	lengths := map[cfg.Symbol]int{}
	for t := cfg.Error; f.g.IsTerminal(t); t++ {
		lengths[t] = cfg.Unbounded
	}
	for _, words := range f.words {
		for t := range words {
			delete(lengths, t)
		}
	}
	delete(lengths, f.g.Lexicon.Newline)
	delete(lengths, f.g.Lexicon.Indent)
	delete(lengths, f.g.Lexicon.Dedent)
	if breaks := f.g.Lexicon.LineBreaks; breaks != nil {
		delete(lengths, breaks.Terminal)
	}
	return lengths
}

// isLineBreak reports whether t is written as a line break.
func (f *Finder) isLineBreak(t cfg.Symbol) bool {
	breaks := f.g.Lexicon.LineBreaks
	return t == f.g.Lexicon.Newline || breaks != nil && t == breaks.Terminal && f.words[0][t] == ""
}

// gaps returns what may be written between tokens, the likeliest first.
func (f *Finder) gaps() []string {
	if f.g.Lexicon.LineBreaks != nil {
		return []string{" ", ""}
	}
	return []string{" ", "", "\n"}
}

// A spelling is a sentence as text, with one token marked.
type spelling struct {
	text       string
	mode       int // of the marked token,
	start, end int // and its place
}

// spell writes the terminals with word for the one at index marked, and with gap
// between tokens wherever it is skipped. It fails if some token is out of its mode.
func (f *Finder) spell(terminals []cfg.Symbol, marked int, word, gap string) (s spelling, ok bool) {
	var b strings.Builder
	modes := []int{0}
	depth := 0
	lineStart := true
	for i, t := range terminals {
		mode := modes[len(modes)-1]
		switch {
		case f.isLineBreak(t):
			b.WriteString("\n")
			lineStart = true
			continue
		case t == f.g.Lexicon.Indent:
			depth++
			continue
		case t == f.g.Lexicon.Dedent:
			depth--
			continue
		case lineStart:
			b.WriteString(strings.Repeat("  ", max(depth, 0)))
		case slices.ContainsFunc(f.plain(f.dfa.Matches(gap, mode)), skips):
			b.WriteString(gap)
		}
		lineStart = false
		text := f.words[mode][t]
		if i == marked {
			text = word
			s = spelling{mode: mode, start: b.Len(), end: b.Len() + len(word)}
		}
		b.WriteString(text)
		rules := f.plain(f.dfa.Matches(text, mode))
		own := slices.IndexFunc(rules, func(r *cfg.LexRule) bool { return r.Symbol == t })
		if own < 0 {
			return s, false
		}
		modes = modesAfter(rules[own], modes)
	}
	s.text = b.String()
	return s, true
}

// modesAfter returns the lexer's stack of modes after it has read by r.
func modesAfter(r *cfg.LexRule, modes []int) []int {
	if r.Pop && len(modes) > 1 {
		modes = modes[:len(modes)-1]
	}
	if r.Push >= 0 {
		modes = append(modes, r.Push)
	}
	return modes
}

// A reader is the grammar's lexer, with a stand-in for each function of the user's.
type reader struct {
	lexer *lexer.Lexer
	asked bool // a stand-in has been called
}

func newReader(g *cfg.Grammar) *reader {
	r := new(reader)
	own := *g
	own.Lexicon.Rules = slices.Clone(g.Lexicon.Rules)
	for i := range own.Lexicon.Rules {
		rule := &own.Lexicon.Rules[i]
		if rule.Match != nil {
			rule.Match = r.decline
		}
		if rule.When != nil {
			rule.When = []*cfg.Feedback{{Holds: r.deny}}
		}
	}
	r.lexer, _ = lexer.Compile(&own) // New has seen that its DFA is not too large
	return r
}

func (r *reader) decline(string) (int, error) {
	r.asked = true
	return 0, nil
}

func (r *reader) deny(any, string) bool {
	r.asked = true
	return false
}

// rejects reports whether a parser is sure to reject text, and returns the
// tokens up to the one that it rejects.
func (f *Finder) rejects(start automaton.State, text string) (tokens []lexer.Token, sure bool) {
	f.reader.asked = false
	f.forked = false
	var scanner lexer.Scanner
	scanner.Init(f.reader.lexer)
	scanner.Text.Load(text)
	s := &stack{top: start}
	viable := func(t cfg.Symbol) bool { return f.read(s, t) != nil }
	var at lexer.Cursor
	scanner.Start(&at)
	for {
		choice := scanner.Choose(at, viable)
		tokens = append(tokens, choice.Token)
		if choice.Fault != nil || !viable(choice.Symbol) {
			return tokens, !f.reader.asked && !f.forked && !f.spent()
		}
		if choice.Symbol == cfg.End {
			return tokens, false
		}
		s = f.read(s, choice.Symbol)
		at = choice.After
	}
}

// readsAs reports whether tokens begins with the terminals, and has more.
func readsAs(tokens []lexer.Token, terminals []cfg.Symbol) bool {
	same := func(token lexer.Token, t cfg.Symbol) bool { return token.Symbol == t }
	return len(tokens) > len(terminals) && slices.EqualFunc(tokens[:len(terminals)], terminals, same)
}
