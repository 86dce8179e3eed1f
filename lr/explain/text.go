package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// What String leaves out, so that it stays readable.
const (
	maxGroups       = 10
	maxAlternatives = 12
	maxLookaheads   = 10
)

// adviceWidth is where the words of a remedy are wrapped.
const adviceWidth = 96

// String returns the report as text: for each group the alternatives involved,
// its shortest example with both derivations, and the remedy. Groups past the
// tenth are only counted.
func (r *Report) String() string { return r.text(maxGroups) }

// Full is like [Report.String], with every group.
func (r *Report) Full() string { return r.text(len(r.Groups)) }

func (r *Report) text(groups int) string {
	if r.automaton == nil {
		return ""
	}
	g := hidden.Open(r.automaton).G
	var parts []string
	left := r.Omitted
	for i := range r.Groups {
		if i < groups {
			parts = append(parts, r.Groups[i].text(g))
		} else {
			left += len(r.Groups[i].Conflicts)
		}
	}
	if overlap(r.Groups[:min(len(r.Groups), groups)]) {
		parts = append(parts, "Some of these remedies give a level to the same token. Apply one, and build again.")
	}
	more := fmt.Sprintf("And %s more", prose.Count(left, "conflict"))
	if left > r.Omitted {
		parts = append(parts, more+", which the HTML report and inspect conflicts -all show.")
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

// A printer collects the lines about one group.
type printer struct {
	g     *cfg.Grammar
	lines []string
}

func (p *printer) line(format string, args ...any) {
	p.lines = append(p.lines, prose.Printable(fmt.Sprintf(format, args...)))
}

func (g *Group) text(data *cfg.Grammar) string {
	p := &printer{g: data}
	shown := g.Shortest()
	count := prose.Count(len(g.Conflicts), "conflict")
	p.line("%v: %v: %s on %s", shown.Examples[1].Location, g.Kind, count, p.lookaheads(g.Conflicts))
	p.alternatives(g.Conflicts)
	p.examples(shown)
	p.remedy(g.Remedy)
	return strings.Join(p.lines, "\n")
}

// lookaheads returns the lookaheads of the conflicts, as a list in words.
func (p *printer) lookaheads(conflicts []Conflict) string {
	var names []string
	for _, c := range conflicts {
		name := p.g.Name(cfg.Symbol(c.Lookahead))
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) > maxLookaheads {
		const shown = maxLookaheads - 1
		more := fmt.Sprintf("%d more", len(names)-shown)
		names = append(names[:shown], more)
	}
	return prose.List(names, "and")
}

// alternatives prints those that take part in the conflicts, in the grammar's order.
func (p *printer) alternatives(conflicts []Conflict) {
	var examples []Example // one for each alternative
	seen := map[int]bool{}
	for _, c := range conflicts {
		for _, e := range c.Examples {
			if !seen[e.alt] {
				seen[e.alt] = true
				examples = append(examples, e)
			}
		}
	}
	slices.SortStableFunc(examples, func(a, b Example) int { return a.alt - b.alt })
	for _, e := range examples[:min(len(examples), maxAlternatives)] {
		if e.alt >= 0 {
			e.Alternative = p.g.AltString(e.alt)
		}
		p.line("    %v: %s", e.Location, e.Alternative)
	}
	if more := len(examples) - maxAlternatives; more > 0 {
		p.line("    and %d more", more)
	}
}

var verbs = map[lr.ActionKind]string{lr.Shift: "Shifting", lr.Reduce: "Reducing", lr.Accept: "Accepting"}

// examples prints both derivations of c.
func (p *printer) examples(c Conflict) {
	g := p.g
	parts := differingParts(g, c.Examples)
	drawings := [2][]string{draw(g, parts[0], false), draw(g, parts[1], false)}
	reduced := g.Prods[c.Examples[1].Action.Production].LHS
	if slices.Equal(drawings[0], drawings[1]) || g.Symbols[reduced].Helper {
		drawings = [2][]string{draw(g, parts[0], true), draw(g, parts[1], true)}
	}
	if c.Unifying {
		p.line("  This input has two readings:  %s", c.Examples[0].Text)
	} else {
		p.line("  At • with %s next, the parser cannot tell these apart:", g.Name(cfg.Symbol(c.Lookahead)))
	}
	for side, e := range c.Examples {
		verb := verbs[e.Action.Kind]
		if c.Unifying {
			p.line("  %s:", verb)
		} else {
			p.line("  %s, as in  %s", verb, e.Text)
		}
		for _, row := range drawings[side] {
			p.line("    %s", row)
		}
	}
}

// remedy prints the advice of r, wrapped, and its declarations as they are.
func (p *printer) remedy(r Remedy) {
	advice, code, _ := strings.Cut(r.Text, "\n")
	for _, row := range wrap(advice, adviceWidth) {
		p.line("  %s", row)
	}
	for row := range strings.Lines(code) {
		p.line("%s", strings.TrimSuffix(row, "\n"))
	}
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
