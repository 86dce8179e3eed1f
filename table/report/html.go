package report

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"iter"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
	"github.com/viable-go/viable/internal/intern"
	"github.com/viable-go/viable/internal/prose"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
)

var (
	//go:embed page/style.css
	style string
	//go:embed page/draw.js
	drawScript string
	//go:embed page/views.js
	viewsScript string
	//go:embed page/stepper.js
	stepperScript string
)

// Title sets the heading of the [HTML] page.
func Title(title string) Option { return func(s *settings) { s.title = title } }

// Input gives the stepper of the [HTML] page its terminals and their texts, as
// the method Input of a trace yields them.
func Input(tokens iter.Seq2[grammar.Symbol, string]) Option {
	return func(s *settings) { s.input = tokens }
}

// HTML writes one page that needs nothing else to explore a: rules as railroad
// diagrams, states, the table, conflicts with their derivations, and a parse
// step by step. The page holds the automaton as data and draws only what is
// being looked at, so it stays quick for the largest grammars.
func HTML(w io.Writer, a *lr.Automaton, opts ...Option) error {
	s := settle(opts)
	p := newPage(a)
	p.Title = prose.Printable(cmp.Or(s.title, a.Grammar().Name(a.Grammar().Starts()[0])))
	if s.input != nil {
		for x, text := range s.input {
			if x != grammar.End {
				p.Input = append(p.Input, pageToken{x, prose.Printable(text)})
			}
		}
	}
	data, err := json.Marshal(p) // which escapes <, so no text can end the script
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>%s</title>
<style>%s</style>
<header></header><main><noscript>This page needs JavaScript.</noscript></main>
<script>
"use strict";
const data = %s;
%s%s%s
start();
</script>
</html>
`, html.EscapeString(p.Title), style, data, drawScript, viewsScript, stepperScript)
	return err
}

// A page is what the scripts know. Items and actions are as short as JSON
// allows, because there are many.
type page struct {
	Title, Method             string
	ShiftReduce, ReduceReduce int
	NumTerminals              int
	Symbols                   []pageSymbol
	Columns                   []cfg.Symbol
	Starts                    []cfg.Prod
	Prods                     [][]cfg.Symbol // the left-hand side, then the right
	States                    []pageState
	Entered                   []cfg.Symbol // by state
	Rows                      [][]int32    // of shifts
	Sets                      [][]int32
	Groups                    []pageGroup
	Omitted                   int
	Warnings                  []string
	Input                     []pageToken
}

type pageSymbol struct {
	Name          string
	Text          string      `json:",omitempty"`
	Pattern       string      `json:",omitempty"`
	Location      string      `json:",omitempty"`
	Alts          []*pageExpr `json:",omitempty"`
	Nullable      bool        `json:",omitempty"`
	First, Follow int
}

type pageExpr struct {
	Op     string      `json:",omitempty"`
	Symbol cfg.Symbol  `json:",omitempty"`
	Kids   []*pageExpr `json:",omitempty"`
}

type pageState struct {
	Kernel     [][3]int `json:"K"` // production, dot, lookaheads
	Row        int32    `json:"S"`
	Gotos      [][2]int `json:"G,omitempty"` // target, lookaheads of the items of its nonterminal
	Reductions [][2]int `json:"R,omitempty"` // production, lookaheads

	Conflicts []pageConflict `json:"C,omitempty"`
}

type pageConflict struct {
	Terminal        cfg.Symbol
	Actions, Chosen string
	Open            string `json:",omitempty"` // the actions that precedence left, if several
}

type pageGroup struct {
	Kind, Remedy string
	Shortest     int
	Conflicts    []explain.Conflict
}

type pageToken struct {
	Symbol grammar.Symbol
	Text   string
}

func newPage(a *lr.Automaton) *page {
	d := hidden.Open(a)
	g := hidden.Open(a).G
	p := &page{Method: a.Method().String(), NumTerminals: g.NumTerminals, Columns: columns(g), Starts: g.Starts, Entered: d.Symbol, Rows: make([][]int32, d.NumRows)}
	p.ShiftReduce, p.ReduceReduce = a.ConflictCounts()
	var sets intern.Table[uint64]
	set := func(s bitset.Set) int {
		n, isNew := sets.Add(s)
		if isNew {
			p.Sets = append(p.Sets, append([]int32{}, bitset.Members[int32](s)...))
		}
		return n
	}
	p.addGrammar(g, first.Build(a.Grammar()), set)
	for s, info := range d.States {
		state := pageState{Row: info.Row}
		if p.Rows[info.Row] == nil {
			p.Rows[info.Row] = append([]int32{}, cfg.Convert[int32](info.Shifts)...)
		}
		for _, i := range info.Kernel {
			state.Kernel = append(state.Kernel, [3]int{int(g.ProdOf[i]), g.Dot(i), set(d.Lookaheads(automaton.State(s), i))})
		}
		for _, to := range info.Gotos {
			var lookaheads bitset.Set
			if a.Method() >= lr.LALR1 {
				lookaheads = d.Lookaheads(automaton.State(s), g.Prods[g.Symbols[d.Symbol[to]].Prods[0]].First)
			}
			state.Gotos = append(state.Gotos, [2]int{int(to), set(lookaheads)})
		}
		for _, r := range info.Reductions {
			state.Reductions = append(state.Reductions, [2]int{int(r.Prod), set(r.Lookaheads)})
		}
		for _, c := range info.Conflicts {
			conflict := pageConflict{Terminal: c.Terminal, Actions: actionsText(d.AppendActions(nil, automaton.State(s), c.Terminal)), Chosen: actionText(c.Chosen)}
			if !c.Settled {
				conflict.Open = actionsText(d.Left(automaton.State(s), c.Terminal))
			}
			state.Conflicts = append(state.Conflicts, conflict)
		}
		p.States = append(p.States, state)
	}
	report := explain.Conflicts(a)
	for _, group := range report.Groups {
		shown := pageGroup{Kind: group.Kind.String(), Remedy: group.Remedy.Text, Conflicts: group.Conflicts}
		shortest := group.Shortest()
		for i := range group.Conflicts {
			c := &group.Conflicts[i]
			if c.Examples[0].Derivation == shortest.Examples[0].Derivation {
				shown.Shortest = i
			}
			for side := range c.Examples {
				e := &c.Examples[side]
				e.Location, e.Text = grammar.Location{File: e.Location.String()}, prose.Printable(e.Text) // no path of the author's machine
			}
		}
		p.Groups = append(p.Groups, shown)
	}
	p.Omitted = report.Omitted
	for _, warning := range a.Warnings() {
		p.Warnings = append(p.Warnings, warning.Error())
	}
	return p
}

func (p *page) addGrammar(g *cfg.Grammar, sets *first.Sets, set func(bitset.Set) int) {
	first := hidden.Open(sets).First
	follow := hidden.Open(sets).Follow()
	for x, info := range g.Symbols {
		p.Symbols = append(p.Symbols, pageSymbol{Name: info.Name, Text: prose.Printable(info.Text), Nullable: info.Nullable})
		if s := &p.Symbols[x]; x >= g.NumTerminals {
			s.Location, s.First, s.Follow = grammar.Location(info.Site.Place()).String(), set(first.Row(x)), set(follow.Row(x))
		}
	}
	for _, r := range g.Lexicon.Rules {
		if r.Symbol != cfg.None {
			p.Symbols[r.Symbol].Pattern = r.Pattern
		}
	}
	var convert func(e *cfg.Expr) *pageExpr
	convert = func(e *cfg.Expr) *pageExpr {
		if e.Op == cfg.Ref {
			return &pageExpr{Symbol: g.ByName[e.Name]}
		}
		converted := &pageExpr{Op: [...]string{"seq", "choice", "opt", "star", "plus"}[e.Op-cfg.Seq]}
		for _, kid := range e.Kids {
			converted.Kids = append(converted.Kids, convert(kid))
		}
		return converted
	}
	for _, alt := range g.Alts {
		s := &p.Symbols[g.ByName[alt.Rule]]
		s.Alts = append(s.Alts, convert(alt.Expr))
	}
	for i, prod := range g.Prods {
		p.Prods = append(p.Prods, append([]cfg.Symbol{prod.LHS}, g.RHS(cfg.Prod(i))...))
	}
}
