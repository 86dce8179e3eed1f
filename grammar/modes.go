package grammar

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/cfg"
)

// checkModes finds the tokens that the rules put after another, but that the
// lexer does not look for in any mode that the other can leave it in. A token
// that is never readable is a mistake. It returns warnings for the rest.
func (c *checker) checkModes() (warnings []cfg.Mistake) {
	lexicon := &c.Lexicon
	if len(lexicon.Modes) == 1 {
		return nil
	}
	in := make([][]int, c.NumTerminals)
	after := make([][]int, c.NumTerminals)
	for _, r := range lexicon.Rules {
		if r.Symbol != cfg.None {
			in[r.Symbol], after[r.Symbol] = append(in[r.Symbol], r.Modes...), append(after[r.Symbol], c.modesAfter(r)...)
		}
	}
	reaches := func(modes []int, u int) bool {
		modes = slices.Clone(modes)
		for i := 0; i < len(modes); i++ { // skipped text can change the mode too
			for _, r := range lexicon.Rules {
				if r.Symbol == cfg.None && slices.Contains(r.Modes, modes[i]) {
					modes = append(modes, slices.DeleteFunc(c.modesAfter(r), func(m int) bool { return slices.Contains(modes, m) })...)
				}
			}
		}
		return modes == nil || slices.ContainsFunc(modes, func(m int) bool { return slices.Contains(in[u], m) })
	}
	first, follow := c.adjacentTerminals()
	for u := range c.NumTerminals {
		readable := false
		blocker := -1
		for _, start := range c.starts {
			readable = readable || first.Row(int(start)).Has(u) && reaches([]int{0}, u)
		}
		for t := 0; t < c.NumTerminals && in[u] != nil; t++ {
			if !follow.Row(t).Has(u) {
				continue
			}
			if reaches(after[t], u) {
				readable = true
			} else if blocker < 0 {
				blocker = t
			}
		}
		if blocker < 0 {
			continue
		}
		m := cfg.Mistake{Site: c.Symbols[u].Site, Message: fmt.Sprintf("%s cannot be read after %s, which leaves the lexer in mode %q; put it In that mode, or give %[2]s the option Push or Pop",
			c.Symbols[u].Name, c.Symbols[blocker].Name, lexicon.Modes[after[blocker][0]])}
		if readable {
			warnings = append(warnings, m)
		} else {
			c.mistakes = append(c.mistakes, m)
		}
	}
	return warnings
}

// modesAfter returns the modes that r can leave the lexer in.
func (c *checker) modesAfter(r cfg.LexRule) []int {
	switch {
	case r.Push >= 0:
		return []int{r.Push}
	case !r.Pop:
		return slices.Clone(r.Modes)
	}
	modes := []int{0}
	for _, pusher := range c.Lexicon.Rules {
		if pusher.Push >= 0 {
			modes = append(modes, pusher.Modes...)
		}
	}
	return modes
}
