package parsetest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Gap is an alternative, or a way through its operators, that no input has used.
type Gap struct {
	Location    grammar.Location
	Alternative string // as it was written
	Production  grammar.Production

	// If Location is in a helper function, UsedBy is the nearest rule that uses
	// the alternative from another function, and UsedAt is where it does.
	UsedBy string
	UsedAt grammar.Location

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
			gap := Gap{
				Location:    k.table.Grammar().Location(grammar.Production(p)),
				Alternative: k.g.AltString(k.g.Prods[p].Alt),
				Production:  grammar.Production(p),
			}
			gap.UsedBy, gap.UsedAt = k.user(p)
			if s, ok := k.sentenceFor(p); ok && k.writer().readable(s.terminals) {
				gap.Input = s.text
				gap.Found = true
			}
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

// user returns the first rule on the way from p up to the start symbol that is
// declared outside the Go function that made p, and where. There may be none.
func (l *language) user(p cfg.Prod) (string, grammar.Location) {
	d := l.deriver()
	maker := l.g.Site(p).Function()
	for {
		alt := &l.g.Alts[l.g.Prods[p].Alt]
		for _, site := range []cfg.Site{alt.Site, alt.Added} {
			if site != (cfg.Site{}) && site.Function() != maker {
				return alt.Rule, grammar.Location(site.Place())
			}
		}
		x := l.g.Prods[p].LHS
		if x == d.start || d.around[x] == cfg.Unbounded {
			return "", grammar.Location{}
		}
		p = l.g.ProdOf[d.parent[x]]
	}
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
	switch {
	case !g.Symbols[prod.LHS].List:
		visit(prod.Pick, owner)
	case prod.Pick.Branch == 0: // an item is the same wherever it stands in its list
		visit(prod.Pick.Kid(0), owner)
	default:
		visit(prod.Pick.Kid(0), owner)
		list = append(list, fmt.Sprint(owner, " after ", g.RHS(p)[1:prod.Pick.Branch]))
	}
	return list
}

// Covered asserts that [Kit.Uncovered] is empty. Call it after the other
// assertions.
func (k *Kit[V]) Covered(t testing.TB) {
	t.Helper()
	gaps := k.Uncovered()
	alt := func(gap Gap) int { return k.g.Prods[gap.Production].Alt }
	slices.SortStableFunc(gaps, func(a, b Gap) int { return alt(a) - alt(b) })
	var lines []string
	heading := 0 // the index in lines of the current alternative
	for i, gap := range gaps {
		if i == 0 || alt(gaps[i-1]) != alt(gap) {
			heading = len(lines)
			lines = append(lines, gap.heading())
		}
		line := "    " + k.advice(gap)
		if !slices.Contains(lines[heading:], line) {
			lines = append(lines, line)
		}
	}
	if lines != nil {
		t.Errorf("the tests leave %s in the grammar:\n%s", prose.Count(len(gaps), "gap"), strings.Join(lines, "\n"))
	}
}

// heading returns the place and the text of the gap's alternative.
func (gap Gap) heading() string {
	const most = 120 // characters
	text := []rune(gap.Alternative)
	if len(text) > most {
		text = append(text[:most], '…')
	}
	heading := fmt.Sprintf("%v: %s", gap.Location, string(text))
	if gap.UsedBy != "" {
		heading += fmt.Sprintf("\n    used by rule %s at %v", gap.UsedBy, gap.UsedAt)
	}
	return heading
}

// advice says how to cover a gap.
func (l *language) advice(gap Gap) string {
	p := cfg.Prod(gap.Production)
	switch {
	case gap.Found:
		return "try " + quote(gap.Input)
	case slices.Contains(l.g.RHS(p), cfg.Error):
		return "give Rejects an input with an error there"
	}
	return "no input was found for " + l.g.ProdString(p) +
		": it may need an error, TokenText or Lexer, or lose a conflict"
}
