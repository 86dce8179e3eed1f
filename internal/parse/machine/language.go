package machine

import (
	"fmt"
	"slices"
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/compact"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Language is what all the parses of one parser share. It is immutable.
type Language struct {
	Includes bool // the lexicon has directives

	g       *cfg.Grammar
	table   *dense.Table
	lexer   *lexer.Lexer
	watched bool // by an event.Watcher

	glr       bool
	forkTable func() *dense.Table // one that skips no reduction, for package glr

	// These are computed for the first error that needs them.
	repairTable func() *dense.Table // one that skips every unit rule
	first       func() bitset.Matrix
	conventions func() *repair.Conventions
}

// NewLanguage compiles t for an evaluator that wants the given kinds of event, and may be
// an event.Watcher. The function first returns the FIRST sets of its grammar.
func NewLanguage(t *compact.Table, wanted []bool, watched bool, first func() bitset.Matrix) (*Language, error) {
	g := t.A.G
	if err := checkEmpty(g); err != nil {
		return nil, err
	}
	compiled, err := lexer.Compile(g)
	if err != nil {
		return nil, err
	}
	l := &Language{Includes: g.Lexicon.HasIncludes(), g: g, lexer: compiled, watched: watched, glr: t.GLR}
	l.table = dense.New(t, wanted, compiled.Names)
	l.forkTable = sync.OnceValue(func() *dense.Table {
		return dense.New(t, slices.Repeat([]bool{true}, len(wanted)), nil)
	})
	l.repairTable = sync.OnceValue(func() *dense.Table {
		return dense.New(t, make([]bool, len(wanted)), compiled.Names)
	})
	l.first = sync.OnceValue(first)
	l.conventions = sync.OnceValue(func() *repair.Conventions { return repair.NewConventions(g, l.first()) })
	return l, nil
}

// StartState returns the initial state for the start symbol of that name.
func (l *Language) StartState(name string) (automaton.State, error) {
	var names []string
	for i := range l.g.Starts {
		names = append(names, l.g.Name(l.g.StartSymbol(i)))
		if names[i] == name {
			return automaton.State(i), nil
		}
	}
	return 0, fmt.Errorf("%q is not a start symbol; the grammar's Start has %s", name, prose.List(names, "and"))
}

// checkEmpty refuses a rule that needs too many reductions to match nothing.
// With a → b b, b → c c and so on, a parse of one token would never end.
func checkEmpty(g *cfg.Grammar) error {
	const most = 1 << 16
	reductions := reductionsToVanish(g, most+1)
	for x := range g.Symbols {
		info := &g.Symbols[x]
		if info.Nullable && info.Reachable && reductions[x] > most && !g.IsStart(info.Prods[0]) {
			message := fmt.Sprintf("rule %s takes more than %d reductions to match nothing", info.Name, most)
			return grammar.Diagnostic{Location: grammar.Location(info.Site.Place()), Message: prose.Printable(message)}
		}
	}
	return nil
}

// reductionsToVanish returns for each symbol the fewest reductions by which it
// matches nothing, or limit if that is less.
func reductionsToVanish(g *cfg.Grammar, limit int) []int {
	reductions := slices.Repeat([]int{limit}, len(g.Symbols))
	for changed := true; changed; {
		changed = false
		for p := cfg.Prod(len(g.Prods)) - 1; p >= 0; p-- {
			lhs := g.Prods[p].LHS
			if !g.Symbols[lhs].Nullable {
				continue
			}
			n := 1
			for _, x := range g.RHS(p) {
				n = min(n+reductions[x], limit)
			}
			if n < reductions[lhs] {
				reductions[lhs] = n
				changed = true
			}
		}
	}
	return reductions
}
