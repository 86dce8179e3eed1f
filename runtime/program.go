package runtime

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/eval"
	"github.com/viable-go/viable/internal/fsm"
	"github.com/viable-go/viable/internal/packed"
	"github.com/viable-go/viable/internal/scan"
)

// A program is all that the parses of one Parser share.
type program struct {
	g      *cfg.Grammar
	lexer  *scan.Lexer
	table  *packed.Table
	prods  []production
	wanted []uint8 // by terminal, 1 if its shifts are logged
}

// A production is what the driver needs for a reduction, side by side.
type production struct {
	len    int32
	lhs    cfg.Symbol
	step   eval.Step
	wanted int32 // 1 if its reductions are logged
}

func newProgram(t *packed.Table, wanted []bool) (*program, error) {
	g := t.A.G
	lexer, err := scan.Compile(g)
	if err != nil {
		return nil, err
	}
	p := &program{g: g, lexer: lexer, table: t, prods: make([]production, len(g.Prods)), wanted: make([]uint8, g.NumTerminals)}
	for x := range p.wanted {
		if wanted[eval.Shift(cfg.Symbol(x))] {
			p.wanted[x] = 1
		}
	}
	for i := range p.prods {
		p.prods[i] = production{len: g.Prods[i].Len, lhs: g.Prods[i].LHS, step: eval.Reduce(g, cfg.Prod(i))}
		if wanted[p.prods[i].step] {
			p.prods[i].wanted = 1
		}
	}
	p.skipUnitRules()
	return p, nil
}

// skipUnitRules redirects each transition to a state that can only reduce
// A → X, where nobody wants to hear of that, to where the reduction would lead.
func (p *program) skipUnitRules() {
	t, a := p.table, p.table.A
	if t.Dense == nil {
		return
	}
	shortcut := make([]cfg.Symbol, len(a.States)) // A, or 0
	for s := range a.States {
		if forced, ok := t.Forced(fsm.State(s)); ok && p.prods[forced].len == 1 && p.prods[forced].wanted == 0 {
			if shortcut[s] = p.prods[forced].lhs; p.table == t {
				p.table = &packed.Table{A: a, Stride: t.Stride, Dense: slices.Clone(t.Dense)}
			}
		}
	}
	for s := range fsm.State(len(a.States)) {
		for _, targets := range [...][]fsm.State{a.States[s].Shifts, a.States[s].Gotos} {
			for _, to := range targets {
				cell := &p.table.Dense[int(t.Row(s))+int(a.Symbol[to])]
				if shortcut[to] == 0 || cell.Kind() != fsm.Shift {
					continue
				}
				for shortcut[to] != 0 {
					to = a.Next(s, shortcut[to])
				}
				*cell = packed.ShiftTo(t.Row(to))
			}
		}
	}
}

// info returns the automaton's description of a row.
func (p *program) info(r packed.Row) *fsm.StateInfo { return &p.table.A.States[p.table.State(r)] }
