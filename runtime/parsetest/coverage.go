package parsetest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/prose"
)

// A Gap is an alternative, or a way through its operators, that no input has used.
type Gap struct {
	Location    grammar.Location
	Alternative string // as it was written
	Production  grammar.Production

	// Input is a shortest input that would cover it. Found is false if there is
	// none without a syntax error, or none was found.
	Input string
	Found bool
}

// Uncovered returns what the inputs of the kit's assertions and corpus have not
// used so far. Generated sentences do not count.
//
// To be covered, an alternative must have been reduced with each of its options
// present and absent, each of its choices taken, and each of its lists longer
// than one; but not in every combination of those. Lists that are written alike
// are one rule to the parser, and count as one.
func (k *Kit[V]) Uncovered() []Gap {
	k.mu.Lock()
	reduced := slices.Clone(k.reduced)
	k.mu.Unlock()
	covered := map[string]bool{}
	cover := func(p cfg.Prod) (news bool) {
		for _, way := range ways(k.g, p) {
			news = news || !covered[way]
			covered[way] = true
		}
		return news
	}
	for p, used := range reduced {
		if used {
			cover(cfg.Prod(p))
		}
	}
	var gaps []Gap
	for _, p := range k.deriver().productions {
		if cover(p) {
			gap := Gap{Location: k.table.Grammar().Location(grammar.Production(p)), Alternative: k.g.AltString(k.g.Prods[p].Alt), Production: grammar.Production(p)}
			if s, ok := k.sentenceFor(p); ok && k.writer().readable(s.terminals) {
				gap.Input = s.text
				gap.Found = true
			}
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

// ways names the decisions that a production stands for.
func ways(g *cfg.Grammar, p cfg.Prod) (list []string) {
	var visit func(pick *cfg.Pick, path string)
	visit = func(pick *cfg.Pick, path string) {
		if pick != nil {
			path = fmt.Sprint(path, "/", pick.Branch, len(pick.Kids), pick.Helper)
			for i, kid := range pick.Kids {
				visit(kid, fmt.Sprint(path, ".", i))
			}
		}
		list = append(list, path)
	}
	prod := &g.Prods[p]
	owner := fmt.Sprint(prod.LHS, ":", prod.Alt)
	switch rhs := g.RHS(p); {
	case !g.Symbols[prod.LHS].List:
		visit(prod.Pick, owner)
	case prod.Pick.Branch == 0: // an item is the same wherever it stands in its list
		visit(prod.Pick.Kid(0), owner)
	default:
		visit(prod.Pick.Kid(0), owner)
		list = append(list, fmt.Sprint(owner, " after ", rhs[1:prod.Pick.Branch]))
	}
	return list
}

// Covered asserts that [Kit.Uncovered] is empty. Call it after the other
// assertions.
func (k *Kit[V]) Covered(t testing.TB) {
	t.Helper()
	const longest = 120 // characters of an alternative
	gaps := k.Uncovered()
	slices.SortStableFunc(gaps, func(a, b Gap) int { return k.g.Prods[a.Production].Alt - k.g.Prods[b.Production].Alt })
	var lines []string
	heading := 0 // the index in lines of the current alternative
	for i, gap := range gaps {
		if text := []rune(gap.Alternative); i == 0 || k.g.Prods[gaps[i-1].Production].Alt != k.g.Prods[gap.Production].Alt {
			if len(text) > longest {
				text = append(text[:longest], '…')
			}
			heading = len(lines)
			lines = append(lines, fmt.Sprintf("%v: %s", gap.Location, string(text)))
		}
		line := "    no input was found for " + k.g.ProdString(cfg.Prod(gap.Production)) + ": it may need an error, TokenText or Lexer, or lose a conflict"
		if gap.Found {
			line = "    try " + quote(gap.Input)
		} else if slices.Contains(k.g.RHS(cfg.Prod(gap.Production)), cfg.Error) {
			line = "    give Rejects an input with an error there"
		}
		if !slices.Contains(lines[heading:], line) {
			lines = append(lines, line)
		}
	}
	if lines != nil {
		t.Errorf("the tests leave %s in the grammar:\n%s", prose.Count(len(gaps), "gap"), strings.Join(lines, "\n"))
	}
}
