package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
	"github.com/viable-go/viable/internal/prose"
	"github.com/viable-go/viable/lr"
)

// What String leaves out, so that it stays readable.
const (
	maxGroups       = 10
	maxAlternatives = 12
	maxLookaheads   = 10
)

// String returns the report as text: for each group the alternatives involved,
// its shortest example with both derivations, and the remedy.
func (r *Report) String() string {
	if r.automaton == nil {
		return ""
	}
	g := hidden.Open(r.automaton).G
	var parts []string
	left := r.Omitted
	for i := range r.Groups {
		if i < maxGroups {
			parts = append(parts, r.Groups[i].text(g))
		} else {
			left += len(r.Groups[i].Conflicts)
		}
	}
	if overlap(r.Groups[:min(len(r.Groups), maxGroups)]) {
		parts = append(parts, "Some of these remedies give a level to the same token. Apply one, and build again.")
	}
	if more := fmt.Sprintf("And %s more", prose.Count(left, "conflict")); left > r.Omitted {
		parts = append(parts, more+", which the HTML report shows.")
	} else if left > 0 {
		parts = append(parts, more+".")
	}
	return strings.Join(parts, "\n\n")
}

// overlap reports whether two remedies declare a level for one name.
func overlap(groups []Group) bool {
	declared := map[string]bool{}
	for _, group := range groups {
		for _, d := range group.Remedy.Declarations {
			for _, name := range d.Names {
				if d.Call != "Prec" && declared[name] {
					return true
				}
				declared[name] = true
			}
		}
	}
	return false
}

// Shortest returns the conflict whose examples are easiest to take in.
func (g *Group) Shortest() Conflict { return g.Conflicts[g.shortest()] }

func (g *Group) shortest() (index int) {
	size := func(c Conflict) int {
		// a + b * c says more than a + b + c.
		if e := c.Examples[0]; g.Kind == MissingPrecedence && e.alt == c.Examples[1].alt {
			return 2*len(e.Symbols) + 1
		}
		return len(c.Examples[0].Symbols) + len(c.Examples[1].Symbols)
	}
	for i, c := range g.Conflicts {
		if size(c) < size(g.Conflicts[index]) {
			index = i
		}
	}
	return index
}

func (group *Group) text(g *cfg.Grammar) string {
	var lines []string
	line := func(format string, args ...any) { lines = append(lines, prose.Printable(fmt.Sprintf(format, args...))) }
	var lookaheads []string
	var alternatives []Example
	for _, c := range group.Conflicts {
		if name := g.Name(cfg.Symbol(c.Lookahead)); !slices.Contains(lookaheads, name) {
			lookaheads = append(lookaheads, name)
		}
		for _, e := range c.Examples {
			if !slices.ContainsFunc(alternatives, func(other Example) bool { return other.alt == e.alt }) {
				alternatives = append(alternatives, e)
			}
		}
	}
	if n := len(lookaheads); n > maxLookaheads {
		lookaheads = append(lookaheads[:maxLookaheads-1], fmt.Sprint(n-maxLookaheads+1, " more"))
	}
	c := group.Shortest()
	line("%v: %v: %s on %s", c.Examples[1].Location, group.Kind, prose.Count(len(group.Conflicts), "conflict"), prose.List(lookaheads, "and"))
	slices.SortStableFunc(alternatives, func(a, b Example) int { return a.alt - b.alt })
	for _, e := range alternatives[:min(len(alternatives), maxAlternatives)] {
		if e.alt >= 0 {
			e.Alternative = g.AltString(e.alt)
		}
		line("    %v: %s", e.Location, e.Alternative)
	}
	if more := len(alternatives) - maxAlternatives; more > 0 {
		line("    and %d more", more)
	}

	drawings := [2][]string{draw(g, c.Examples[0], false), draw(g, c.Examples[1], false)}
	if slices.Equal(drawings[0], drawings[1]) || g.Symbols[g.Prods[c.Examples[1].Action.Production].LHS].Helper {
		drawings = [2][]string{draw(g, c.Examples[0], true), draw(g, c.Examples[1], true)}
	}
	if c.Unifying {
		line("  This input has two readings:  %s", c.Examples[0].Text)
	} else {
		line("  At • with %s next, the parser cannot tell these apart:", g.Name(cfg.Symbol(c.Lookahead)))
	}
	for side, e := range c.Examples {
		verb := map[lr.ActionKind]string{lr.Shift: "Shifting", lr.Reduce: "Reducing", lr.Accept: "Accepting"}[e.Action.Kind]
		if c.Unifying {
			line("  %s:", verb)
		} else {
			line("  %s, as in  %s", verb, e.Text)
		}
		for _, row := range drawings[side] {
			line("    %s", row)
		}
	}
	advice, code, _ := strings.Cut(group.Remedy.Text, "\n")
	for _, row := range wrap(advice, 96) {
		line("  %s", row)
	}
	for row := range strings.Lines(code) {
		line("%s", strings.TrimSuffix(row, "\n"))
	}
	return strings.Join(lines, "\n")
}

func wrap(text string, width int) (rows []string) {
	for _, word := range strings.Split(text, " ") {
		if n := len(rows) - 1; n >= 0 && len(rows[n])+len(word) < width {
			rows[n] += " " + word
		} else {
			rows = append(rows, word)
		}
	}
	return rows
}
