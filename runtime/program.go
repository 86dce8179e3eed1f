package runtime

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/lexer"
	"github.com/viable-go/viable/internal/prose"
	"github.com/viable-go/viable/internal/table/compact"
)

// A program is all that the parses of one Parser share: above all the table,
// specialised to the steps that its evaluator wants to hear of.
type program struct {
	g      *cfg.Grammar
	a      *automaton.Automaton
	lexer  *lexer.Lexer
	table  *compact.Table
	wanted []bool // by event.Kind

	first func() bitset.Matrix // FIRST of each symbol, which only messages need

	// dense has an op for every state and symbol, if the grammar is small.
	// Otherwise it is nil, stride is 1, and ops are made from table as needed.
	dense  []op
	stride int
}

// A row is a state multiplied by program.stride, which saves a multiplication
// in each lookup.
type row uint32

// An op is an action, with all that the driver needs for it in one word. A goto
// is a shift.
type op uint32

const (
	opWanted op = 1 << iota // the step is logged
	opShift                 // to the row above opBits
	opReduce                // by the production above opBits or, if dense, as the fields below say
	opBits      = iota

	opError  op = 0
	opAccept op = 1 << opBits

	lenBits, stepBits, lhsBits = 5, 12, 12
)

// maxDense is the most ops that are stored in full. Beyond this megabyte,
// filling them takes longer than building the automaton, and they no longer fit
// the processor's caches.
const maxDense = 1 << 18

func (o op) row() row { return row(o >> opBits) }

// denseReduction and sparseReduction return the length, step and left-hand side
// of a reduction.
func (o op) denseReduction() (uint, event.Kind, cfg.Symbol) {
	return uint(o >> opBits & (1<<lenBits - 1)), event.Kind(o >> (opBits + lenBits) & (1<<stepBits - 1)), cfg.Symbol(o >> (32 - lhsBits))
}

func (p *program) sparseReduction(o op) (uint, event.Kind, cfg.Symbol) {
	prod := cfg.Prod(o >> opBits)
	return uint(p.g.Prods[prod].Len), event.Reduce(p.g, prod), p.g.Prods[prod].LHS
}

func (p *program) reduction(o op) (uint, event.Kind, cfg.Symbol) {
	if p.dense != nil {
		return o.denseReduction()
	}
	return p.sparseReduction(o)
}

// at returns the op of r for x.
func (p *program) at(r row, x cfg.Symbol) op {
	if p.dense != nil {
		return p.dense[int(r)+int(x)]
	}
	return p.sparse(r, x)
}

func (p *program) sparse(r row, x cfg.Symbol) op {
	return p.op(x, p.table.Action(automaton.State(r), x))
}

// op encodes an action on x.
func (p *program) op(x cfg.Symbol, a automaton.Action) (o op) {
	switch a.Kind {
	case automaton.Shift:
		o = op(p.row(a.To))<<opBits | opShift
		if p.g.IsTerminal(x) && p.wanted[event.Shift(x)] {
			o |= opWanted
		}
	case automaton.Reduce:
		prod := &p.g.Prods[a.Prod]
		step := event.Reduce(p.g, a.Prod)
		o = op(a.Prod)
		if p.dense != nil {
			o = (op(prod.LHS)<<stepBits|op(step))<<lenBits | op(prod.Len)
		}
		o = o<<opBits | opReduce
		if p.wanted[step] {
			o |= opWanted
		}
	case automaton.Accept:
		o = opAccept
	}
	return o
}

func (p *program) row(s automaton.State) row       { return row(int(s) * p.stride) }
func (p *program) stateOf(r row) automaton.State   { return automaton.State(int(r) / p.stride) }
func (p *program) info(r row) *automaton.StateInfo { return &p.a.States[p.stateOf(r)] }
func (p *program) entered(r row) cfg.Symbol        { return p.a.Symbol[p.stateOf(r)] }

func newProgram(t *compact.Table, wanted []bool) (*program, error) {
	g := t.A.G
	if err := checkEmpty(g); err != nil {
		return nil, err
	}
	compiled, err := lexer.Compile(g)
	if err != nil {
		return nil, err
	}
	p := &program{g: g, a: t.A, lexer: compiled, table: t, wanted: wanted, stride: 1}
	fits := len(g.Symbols) <= 1<<lhsBits && len(wanted) <= 1<<stepBits &&
		!slices.ContainsFunc(g.Prods, func(prod cfg.Production) bool { return prod.Len >= 1<<lenBits })
	if fits && len(p.a.States) <= maxDense/len(g.Symbols) {
		p.fill()
	}
	return p, nil
}

// checkEmpty refuses a rule that needs too many reductions to match nothing.
// With a → b b, b → c c and so on, a parse of one token would never end.
func checkEmpty(g *cfg.Grammar) error {
	const most = 1 << 16
	steps := slices.Repeat([]int{most + 1}, len(g.Symbols))
	for changed := true; changed; {
		changed = false
		for p := cfg.Prod(len(g.Prods)) - 1; p >= 0; p-- {
			lhs := g.Prods[p].LHS
			n := 1
			if !g.Symbols[lhs].Nullable {
				continue
			}
			for _, x := range g.RHS(p) {
				n = min(n+steps[x], most+1)
			}
			if n < steps[lhs] {
				steps[lhs] = n
				changed = true
			}
		}
	}
	for x := range g.Symbols {
		if info := &g.Symbols[x]; info.Nullable && info.Reachable && steps[x] > most && !g.IsStart(info.Prods[0]) {
			return grammar.Diagnostic{
				Location: grammar.Location(info.Site.Place()),
				Message:  prose.Printable(fmt.Sprintf("rule %s takes more than %d reductions to match nothing", info.Name, most)),
			}
		}
	}
	return nil
}

// fill makes p dense. A transition to a state that can only reduce A → X, where
// nobody wants to hear of that, goes straight to where the reduction would lead.
func (p *program) fill() {
	a := p.a
	p.stride = len(p.g.Symbols)
	p.dense = make([]op, len(a.States)*len(p.g.Symbols))
	shortcut := make([]cfg.Symbol, len(a.States)) // A, or 0
	for s := range a.States {
		if prod, ok := a.Forced(automaton.State(s)); ok && p.g.Prods[prod].Len == 1 && !p.wanted[event.Reduce(p.g, prod)] {
			shortcut[s] = p.g.Prods[prod].LHS
		}
	}
	for s := range automaton.State(len(a.States)) {
		ops := p.dense[p.row(s):]
		set := func(x cfg.Symbol, action automaton.Action) {
			for action.Kind == automaton.Shift && shortcut[action.To] != 0 {
				action.To = a.Next(s, shortcut[action.To])
			}
			ops[x] = p.op(x, action)
		}
		a.EachAction(s, -1, set)
		for _, to := range a.States[s].Gotos {
			set(a.Symbol[to], automaton.Action{Kind: automaton.Shift, To: to})
		}
	}
}
