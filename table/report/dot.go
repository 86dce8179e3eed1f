package report

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/dot"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

const dotHeader = `digraph {
	rankdir=LR
	node [shape=box, style=rounded, fontname=monospace]
	edge [fontname=monospace]
`

// DOT writes a as a Graphviz graph. Each state shows its items; one that can
// reduce has a double border, and one with an unsettled conflict is red.
func DOT(w io.Writer, a *lr.Automaton) error {
	g := a.Grammar()
	out := bufio.NewWriter(w)
	out.WriteString(dotHeader)
	for s := range lr.State(a.NumStates()) {
		label := stateLabel(a, s)
		style := stateStyle(a, s)
		if _, err := fmt.Fprintf(out, "\t%d [label=%s%s]\n", s, label, style); err != nil {
			return err
		}
		for x, to := range a.Transitions(s) {
			fmt.Fprintf(out, "\t%d -> %d [label=%s]\n", s, to, dot.Quote(g.Name(x)))
		}
	}
	out.WriteString("}\n")
	return out.Flush()
}

// stateLabel returns the number and the items of s, as a Graphviz label.
func stateLabel(a *lr.Automaton, s lr.State) string {
	const maxItems = 40 // beyond which nobody could read the graph
	items := a.Closure(s)
	lines := []string{fmt.Sprint(s)}
	for _, item := range items[:min(len(items), maxItems)] {
		lines = append(lines, item.Format(a.Grammar()))
	}
	if len(items) > maxItems {
		lines = append(lines, fmt.Sprintf("and %d more", len(items)-maxItems))
	}
	return dot.Lines(lines)
}

// stateStyle returns the attributes that set s apart, each after a comma.
func stateStyle(a *lr.Automaton, s lr.State) string {
	info := &hidden.Open(a).States[s]
	style := ""
	if len(info.Reductions) > 0 {
		style += ", peripheries=2"
	}
	if slices.ContainsFunc(info.Conflicts, func(c automaton.Conflict) bool { return !c.Settled }) {
		style += ", color=red"
	}
	return style
}

// maxNFAEdges is far more than Graphviz can lay out.
const maxNFAEdges = 200_000

// NFA writes, as a Graphviz graph, the nondeterministic automaton whose states
// are single items and whose subset construction is the automaton of m. Its
// ε-transitions are dashed. For [lr.LR1] the items are LR(1) items. For the other
// methods they are LR(0) items, which give the states before any is split.
func NFA(w io.Writer, g *grammar.Grammar, m lr.Method) error {
	if m < lr.LR0 || m > lr.LR1 {
		return fmt.Errorf("report.NFA: unknown %v", m)
	}
	type item struct {
		cfg.Item
		lookahead cfg.Symbol
	}
	var (
		data   = hidden.Open(g)
		sets   = hidden.Open(first.Build(g))
		out    = bytes.NewBufferString(dotHeader)
		items  []item
		number = map[item]int{}
		edges  int
	)
	node := func(i item) int {
		if _, ok := number[i]; !ok {
			number[i] = len(items)
			items = append(items, i)
		}
		return number[i]
	}
	for _, p := range data.Starts {
		node(item{data.Prods[p].First, cfg.End})
	}
	for n := 0; n < len(items); n++ {
		i := items[n]
		x := data.After[i.Item]
		label := data.ItemString(i.Item)
		if m == lr.LR1 {
			label += ", " + data.Name(i.lookahead)
		}
		fmt.Fprintf(out, "\t%d [label=%s]\n", n, dot.Quote(label))
		if x == cfg.None {
			continue
		}
		to := node(item{i.Item + 1, i.lookahead})
		fmt.Fprintf(out, "\t%d -> %d [label=%s]\n", n, to, dot.Quote(data.Name(x)))
		lookaheads := bitset.New(data.NumTerminals)
		if m != lr.LR1 || sets.AddFirst(lookaheads, data.Rest(i.Item+1)) {
			lookaheads.Add(int(i.lookahead))
		}
		for _, p := range data.Symbols[x].Prods {
			for t := range lookaheads.All() {
				to := node(item{data.Prods[p].First, cfg.Symbol(t)})
				fmt.Fprintf(out, "\t%d -> %d [label=\"ε\", style=dashed]\n", n, to)
				edges++
			}
		}
		if edges > maxNFAEdges {
			return fmt.Errorf("the NFA has more than %d transitions, which is too many to draw", maxNFAEdges)
		}
	}
	out.WriteString("}\n")
	_, err := out.WriteTo(w)
	return err
}
