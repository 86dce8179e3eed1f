package report

import (
	"slices"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/intern"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
)

// This file gathers the data of the HTML page.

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
	GLR                       bool
	Choices                   []string // at the forks of Input
	Contextual                bool     // what the lexer makes of a text depends on where it stands

	setNumbers intern.Table[uint64] // indexes Sets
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
	p := &page{
		Method:       a.Method().String(),
		NumTerminals: d.G.NumTerminals,
		Columns:      columns(d.G),
		Starts:       d.G.Starts,
		Entered:      d.Symbol,
		Rows:         make([][]int32, d.NumRows),
	}
	p.ShiftReduce, p.ReduceReduce = a.ConflictCounts()
	p.Contextual = isContextual(&d.G.Lexicon)
	p.addSymbols(a.Grammar())
	p.addRules(d.G)
	for s := range d.States {
		p.addState(d, automaton.State(s), a.Method())
	}
	report := explain.Conflicts(a)
	for _, group := range report.Groups {
		p.addGroup(group)
	}
	p.Omitted = report.Omitted
	for _, warning := range a.Warnings() {
		p.Warnings = append(p.Warnings, warning.Error())
	}
	return p
}

func isContextual(lexicon *cfg.Lexicon) bool {
	looksAround := func(r cfg.LexRule) bool { return r.Conditional() || r.Delimiter != nil }
	return lexicon.LineBreaks != nil || slices.ContainsFunc(lexicon.Rules, looksAround)
}

// set returns the index of s in p.Sets, adding it if it is new.
func (p *page) set(s bitset.Set) int {
	n, isNew := p.setNumbers.Add(s)
	if isNew {
		p.Sets = append(p.Sets, append([]int32{}, bitset.Members[int32](s)...)) // never null
	}
	return n
}

func (p *page) addState(d *automaton.Automaton, s automaton.State, method lr.Method) {
	g := d.G
	info := &d.States[s]
	state := pageState{Row: info.Row}
	if p.Rows[info.Row] == nil {
		p.Rows[info.Row] = append([]int32{}, cfg.Convert[int32](info.Shifts)...)
	}
	for _, i := range info.Kernel {
		state.Kernel = append(state.Kernel, [3]int{int(g.ProdOf[i]), g.Dot(i), p.set(d.Lookaheads(s, i))})
	}
	for _, to := range info.Gotos {
		var lookaheads bitset.Set
		if method >= lr.LALR1 {
			prod := g.Symbols[d.Symbol[to]].Prods[0]
			lookaheads = d.Lookaheads(s, g.Prods[prod].First)
		}
		state.Gotos = append(state.Gotos, [2]int{int(to), p.set(lookaheads)})
	}
	for _, r := range info.Reductions {
		state.Reductions = append(state.Reductions, [2]int{int(r.Prod), p.set(r.Lookaheads)})
	}
	for _, c := range info.Conflicts {
		conflict := pageConflict{
			Terminal: c.Terminal,
			Actions:  actionsText(d.AppendActions(nil, s, c.Terminal)),
			Chosen:   actionText(c.Chosen),
		}
		if !c.Settled {
			conflict.Open = actionsText(d.Left(s, c.Terminal))
		}
		state.Conflicts = append(state.Conflicts, conflict)
	}
	p.States = append(p.States, state)
}

func (p *page) addGroup(group explain.Group) {
	shown := pageGroup{Kind: group.Kind.String(), Remedy: group.Remedy.Text, Conflicts: group.Conflicts}
	shortest := group.Shortest()
	for i := range group.Conflicts {
		c := &group.Conflicts[i]
		if c.Examples[0].Derivation == shortest.Examples[0].Derivation {
			shown.Shortest = i
		}
		for side := range c.Examples {
			e := &c.Examples[side]
			e.Location = grammar.Location{File: e.Location.String()} // no path of the author's machine
			e.Text = prose.Printable(e.Text)
		}
	}
	p.Groups = append(p.Groups, shown)
}

func (p *page) addSymbols(public *grammar.Grammar) {
	g := hidden.Open(public)
	sets := hidden.Open(first.Build(public))
	follow := sets.Follow()
	for x, info := range g.Symbols {
		s := pageSymbol{Name: info.Name, Text: prose.Printable(info.Text), Nullable: info.Nullable}
		if x >= g.NumTerminals {
			s.Location = grammar.Location(info.Site.Place()).String()
			s.First = p.set(sets.First.Row(x))
			s.Follow = p.set(follow.Row(x))
		}
		p.Symbols = append(p.Symbols, s)
	}
	for _, r := range g.Lexicon.Rules {
		if r.Symbol != cfg.None {
			p.Symbols[r.Symbol].Pattern = r.Pattern
		}
	}
}

// addRules adds the alternatives as they were written, and their productions.
func (p *page) addRules(g *cfg.Grammar) {
	for _, alt := range g.Alts {
		s := &p.Symbols[g.ByName[alt.Rule]]
		s.Alts = append(s.Alts, newPageExpr(g, alt.Expr))
	}
	for i, prod := range g.Prods {
		p.Prods = append(p.Prods, append([]cfg.Symbol{prod.LHS}, g.RHS(cfg.Prod(i))...))
	}
}

var opNames = [...]string{cfg.Seq: "seq", "choice", "opt", "star", "plus"}

func newPageExpr(g *cfg.Grammar, e *cfg.Expr) *pageExpr {
	e = e.Plain(g)
	if e.Op == cfg.Ref {
		return &pageExpr{Symbol: g.ByName[e.Name]}
	}
	converted := &pageExpr{Op: opNames[e.Op]}
	for _, kid := range e.Kids {
		converted.Kids = append(converted.Kids, newPageExpr(g, kid))
	}
	return converted
}
