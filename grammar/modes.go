package grammar

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// checkModes finds the tokens that the rules put after another, but that the
// lexer does not look for in any mode that the other can leave it in. A token
// that is never readable is a mistake. It returns warnings for the rest.
func checkModes(g *cfg.Grammar, mistakes *mistakeList) (warnings []cfg.Mistake) {
	if len(g.Lexicon.Modes) == 1 {
		return nil
	}
	in, after := terminalModes(g)
	first, follow := adjacentTerminals(g)
	for u := range g.NumTerminals {
		if in[u] == nil { // no rule of the lexer makes it
			continue
		}
		readable := false
		blocker := -1
		for i := range g.Starts {
			if first.Row(int(g.StartSymbol(i))).Has(u) && reaches(&g.Lexicon, []int{0}, in[u]) {
				readable = true
			}
		}
		for t := range g.NumTerminals {
			if !follow.Row(t).Has(u) {
				continue
			}
			if reaches(&g.Lexicon, after[t], in[u]) {
				readable = true
			} else if blocker < 0 {
				blocker = t
			}
		}
		if blocker < 0 {
			continue
		}
		message := fmt.Sprintf("%s cannot be read after %s, which leaves the lexer in mode %q; "+
			"put it In that mode, or give %[2]s the option Push or Pop",
			g.Symbols[u].Name, g.Symbols[blocker].Name, g.Lexicon.Modes[after[blocker][0]])
		m := cfg.Mistake{Site: g.Symbols[u].Site, Message: message}
		if readable {
			warnings = append(warnings, m)
		} else {
			*mistakes = append(*mistakes, m)
		}
	}
	return warnings
}

// terminalModes returns, by terminal, the modes in which the lexer looks for it
// and those that it can leave the lexer in.
func terminalModes(g *cfg.Grammar) (in, after [][]int) {
	in = make([][]int, g.NumTerminals)
	after = make([][]int, g.NumTerminals)
	for _, r := range g.Lexicon.Rules {
		if r.Symbol != cfg.None {
			in[r.Symbol] = append(in[r.Symbol], r.Modes...)
			after[r.Symbol] = append(after[r.Symbol], modesAfter(&g.Lexicon, r)...)
		}
	}
	return in, after
}

// reaches reports whether the lexer can get from one of the modes in from to
// one of those in to, by skipped text alone. If from is nil, nothing is known of
// the mode, and so it can.
func reaches(lexicon *cfg.Lexicon, from, to []int) bool {
	if from == nil {
		return true
	}
	modes := slices.Clone(from)
	for i := 0; i < len(modes); i++ {
		if slices.Contains(to, modes[i]) {
			return true
		}
		for _, r := range lexicon.Rules {
			if r.Symbol != cfg.None || !slices.Contains(r.Modes, modes[i]) {
				continue
			}
			for _, next := range modesAfter(lexicon, r) {
				if !slices.Contains(modes, next) {
					modes = append(modes, next)
				}
			}
		}
	}
	return false
}

// modesAfter returns the modes that r can leave the lexer in.
func modesAfter(lexicon *cfg.Lexicon, r cfg.LexRule) []int {
	switch {
	case r.Push >= 0:
		return []int{r.Push}
	case !r.Pop:
		return slices.Clone(r.Modes)
	}
	modes := []int{0}
	for _, pusher := range lexicon.Rules {
		if pusher.Push >= 0 {
			modes = append(modes, pusher.Modes...)
		}
	}
	return modes
}
