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
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// An Option changes a report. One that does not apply to it has no effect.
type Option func(*settings)

type settings struct {
	markdown bool
	title    string
	input    iter.Seq2[grammar.Symbol, string]
	glr      bool
	choices  []lr.Action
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
	action := lr.Action{
		Kind:       lr.ActionKind(a.Kind),
		State:      lr.State(a.To),
		Production: grammar.Production(a.Prod),
	}
	return action.String()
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
	heading := "state %d\n"
	indent := "  "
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
			actions := actionsText(data.AppendActions(nil, automaton.State(s), c.Terminal))
			chosen := actionText(c.Chosen)
			fmt.Fprintf(out, "%sconflict on %s: %s, %s %s\n", indent, data.G.Name(c.Terminal), actions, chosen, how)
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
	list = append(list, cfg.End)
	for _, x := range nonterminals(g) {
		if g.Symbols[x].Reachable {
			list = append(list, x)
		}
	}
	return list
}

// Table writes ACTION and GOTO in the classroom form: s5, r2, acc. The cell of
// a conflict that precedence did not settle has all its actions, as in s5/r2.
func Table(w io.Writer, a *lr.Automaton, opts ...Option) error {
	data := hidden.Open(a)
	symbols := columns(data.G)
	rows := func(yield func([]string) bool) {
		row := append([]string{"state"}, data.G.Names(symbols)...)
		if !yield(row) {
			return
		}
		for s := range data.States {
			row[0] = strconv.Itoa(s)
			for i, x := range symbols {
				row[i+1] = cellText(data, automaton.State(s), x)
			}
			if !yield(row) {
				return
			}
		}
	}
	return prose.WriteGrid(w, rows, settle(opts).markdown)
}

// cellText returns ACTION[s, x] or GOTO[s, x], or "" if the cell is empty.
func cellText(a *automaton.Automaton, s automaton.State, x cfg.Symbol) string {
	if !a.G.IsTerminal(x) {
		to := a.Next(s, x)
		if to == automaton.NoState {
			return ""
		}
		return strconv.Itoa(int(to))
	}
	if c := a.Conflict(s, x); c != nil && !c.Settled {
		return actionsText(a.Left(s, x))
	}
	action := a.Action(s, x)
	if action.Kind == automaton.Error {
		return ""
	}
	return actionText(action)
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
