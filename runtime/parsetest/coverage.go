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
// than one; but not in every combination of those.
func (k *Kit[V]) Uncovered() []Gap {
	k.mu.Lock()
	reduced := slices.Clone(k.reduced)
	k.mu.Unlock()
	covered := map[string]bool{}
	cover := func(p cfg.Prod) (news bool) {
		for _, way := range ways(k.g, p) {
			news, covered[way] = news || !covered[way], true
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
			if s, ok := k.sentenceFor(p); ok {
				gap.Input, gap.Found = s.text, true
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
	if visit(prod.Pick, fmt.Sprint(prod.LHS, ":", prod.Alt)); prod.Len > 1 && g.Symbols[prod.LHS].Helper && g.RHS(p)[0] == prod.LHS {
		list = append(list, fmt.Sprint(prod.LHS, " after ", g.RHS(p)[1])) // the separator
	}
	return list
}

// Covered asserts that [Kit.Uncovered] is empty. Call it after the other
// assertions.
func (k *Kit[V]) Covered(t testing.TB) {
	t.Helper()
	var lines []string
	for _, gap := range k.Uncovered() {
		line := fmt.Sprintf("%v: %s", gap.Location, gap.Alternative)
		if p := cfg.Prod(gap.Production); k.g.Prods[p].Pick != nil && !k.g.Symbols[k.g.Prods[p].LHS].Helper {
			line += "\n    as " + k.g.ProdString(p)
		}
		switch {
		case gap.Found:
			line += "\n    try " + quote(gap.Input)
		case slices.Contains(k.g.RHS(cfg.Prod(gap.Production)), cfg.Error):
			line += "\n    give Rejects an input with an error there"
		default:
			line += "\n    no input was found: it may need an error or TokenText, or lose a conflict"
		}
		lines = append(lines, line)
	}
	if lines != nil {
		t.Errorf("the tests leave %s in the grammar:\n%s", prose.Count(len(lines), "gap"), strings.Join(lines, "\n"))
	}
}
