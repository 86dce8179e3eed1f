// Package report writes a grammar, its sets, its states and its tables for
// people to read: as text, Markdown, Graphviz DOT, or one HTML page.
//
// It works on automata and not on tables, so that it can show conflicts. Names
// and literals stay text in every format, whatever they contain.
package report

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
	"github.com/viable-go/viable/internal/prose"
	"github.com/viable-go/viable/lr"
)

// An Option changes a report. One that does not apply to it has no effect.
type Option func(*settings)

type settings struct {
	markdown bool
	title    string
	input    iter.Seq2[grammar.Symbol, string]
}

func settle(opts []Option) (s settings) {
	for _, opt := range opts {
		opt(&s)
	}
	return s
}

// Markdown makes a textual report Markdown.
func Markdown() Option { return func(s *settings) { s.markdown = true } }

// Productions writes the numbered productions of g.
func Productions(w io.Writer, g *grammar.Grammar, opts ...Option) error {
	rows := [][]string{{"number", "production"}}
	for p := range grammar.Production(g.NumProductions()) {
		rows = append(rows, []string{strconv.Itoa(int(p)), g.Format(p)})
	}
	return prose.WriteGrid(w, slices.Values(rows), settle(opts).markdown)
}

// nonterminals returns all but those that the grammar was augmented with.
func nonterminals(g *cfg.Grammar) (list []cfg.Symbol) {
	for x := cfg.Symbol(g.NumTerminals); int(x) < len(g.Symbols); x++ {
		if !g.IsStart(g.Symbols[x].Prods[0]) {
			list = append(list, x)
		}
	}
	return list
}

// Sets writes, for each nonterminal, whether it is nullable, and its FIRST and
// FOLLOW.
func Sets(w io.Writer, g *grammar.Grammar, opts ...Option) error {
	sets := first.Build(g)
	data := hidden.Open(g)
	names := func(symbols []grammar.Symbol) string {
		return strings.Join(data.Names(cfg.Convert[cfg.Symbol](symbols)), " ")
	}
	rows := [][]string{{"rule", "nullable", "FIRST", "FOLLOW"}}
	for _, x := range cfg.Convert[grammar.Symbol](nonterminals(data)) {
		nullable := "no"
		if sets.Nullable(x) {
			nullable = "yes"
		}
		rows = append(rows, []string{g.Name(x), nullable, names(sets.First(x)), names(sets.Follow(x))})
	}
	return prose.WriteGrid(w, slices.Values(rows), settle(opts).markdown)
}

func actionText(a automaton.Action) string {
	return lr.Action{Kind: lr.ActionKind(a.Kind), State: lr.State(a.To), Production: grammar.Production(a.Prod)}.String()
}

func actionsText(actions []automaton.Action) string {
	texts := make([]string, len(actions))
	for i, a := range actions {
		texts[i] = actionText(a)
	}
	return strings.Join(texts, "/")
}

// States writes each state's kernel items, its other items marked +, their
// lookaheads, its transitions and its conflicts.
func States(w io.Writer, a *lr.Automaton, opts ...Option) error {
	g := a.Grammar()
	data := hidden.Open(a)
	out := bufio.NewWriter(w)
	heading, indent := "state %d\n", "  "
	if settle(opts).markdown {
		heading = "### State %d\n\n"
		indent = "    " // an indented block, in which nothing is markup
	}
	for s := range lr.State(a.NumStates()) {
		if s > 0 {
			out.WriteString("\n")
		}
		if _, err := fmt.Fprintf(out, heading, s); err != nil {
			return err
		}
		info := &data.States[s]
		for i, item := range a.Closure(s) {
			mark := "  "
			if i >= len(info.Kernel) {
				mark = "+ "
			}
			fmt.Fprintln(out, indent+mark+item.Format(g))
		}
		for x, to := range a.Transitions(s) {
			fmt.Fprintf(out, "%son %s go to %d\n", indent, g.Name(x), to)
		}
		for _, c := range info.Conflicts {
			how := "by default"
			if c.Settled {
				how = "by precedence"
			}
			fmt.Fprintf(out, "%sconflict on %s: %s, %s %s\n", indent, data.G.Name(c.Terminal), actionsText(data.AppendActions(nil, automaton.State(s), c.Terminal)), actionText(c.Chosen), how)
		}
	}
	return out.Flush()
}

// columns returns the symbols of a table in the classroom's order.
func columns(g *cfg.Grammar) (list []cfg.Symbol) {
	for t := cfg.Error; g.IsTerminal(t); t++ {
		if g.Symbols[t].Reachable {
			list = append(list, t)
		}
	}
	return slices.Concat(list, []cfg.Symbol{cfg.End}, slices.DeleteFunc(nonterminals(g), func(x cfg.Symbol) bool { return !g.Symbols[x].Reachable }))
}

// Table writes ACTION and GOTO in the classroom form: s5, r2, acc. The cell of
// a conflict that precedence did not settle has all its actions, as in s5/r2.
func Table(w io.Writer, a *lr.Automaton, opts ...Option) error {
	data := hidden.Open(a)
	symbols := columns(data.G)
	cell := func(s automaton.State, x cfg.Symbol) string {
		if !data.G.IsTerminal(x) {
			if to := data.Next(s, x); to != automaton.NoState {
				return strconv.Itoa(int(to))
			}
		} else if c := data.Conflict(s, x); c != nil && !c.Settled {
			return actionsText(data.Left(s, x))
		} else if action := data.Action(s, x); action.Kind != automaton.Error {
			return actionText(action)
		}
		return ""
	}
	return prose.WriteGrid(w, func(yield func([]string) bool) {
		row := append([]string{"state"}, data.G.Names(symbols)...)
		for s := automaton.State(0); yield(row) && int(s) < len(data.States); s++ {
			row[0] = strconv.Itoa(int(s))
			for i, x := range symbols {
				row[i+1] = cell(s, x)
			}
		}
	}, settle(opts).markdown)
}

// Methods writes the states and conflicts of g under each of the five methods.
func Methods(w io.Writer, g *grammar.Grammar, opts ...Option) error {
	rows := [][]string{{"method", "states", "shift/reduce", "reduce/reduce"}}
	for m := lr.LR0; m <= lr.LR1; m++ {
		row := []string{m.String(), "too many", "", ""}
		if a, err := lr.Build(g, m); err == nil {
			sr, rr := a.ConflictCounts()
			row = []string{m.String(), strconv.Itoa(a.NumStates()), strconv.Itoa(sr), strconv.Itoa(rr)}
		}
		rows = append(rows, row)
	}
	return prose.WriteGrid(w, slices.Values(rows), settle(opts).markdown)
}
