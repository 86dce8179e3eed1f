package lr

import (
	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
)

// A Class says which methods can parse a grammar by its productions alone.
// Precedence has no say: a conflict that it settles is still a conflict.
type Class struct {
	// Method is the weakest of LR0, SLR1, LALR1 and LR1 that has no conflict,
	// or 0 if the grammar is not LR(1).
	Method Method

	// LL1 says whether one token of lookahead also decides every choice from
	// the top down: between alternatives, and at each EBNF operator.
	LL1 bool

	failed map[Method]*Automaton
}

// Classify returns the class of g. It fails only for a limit on states.
func Classify(g *grammar.Grammar, opts ...Option) (*Class, error) {
	c := &Class{failed: map[Method]*Automaton{}}
	for _, class := range []Method{LR0, SLR1, LALR1, LR1} {
		method := class
		if class == LR1 {
			method = IELR1 // which has a conflict only if LR(1) has one, and is far smaller
		}
		a, err := Build(g, method, opts...)
		if err != nil {
			return nil, err
		}
		if !hasConflicts(a.data()) {
			c.Method = class
			break
		}
		c.failed[class] = a
	}
	c.LL1 = isLL1(hidden.Open(g), first.Build(g))
	return c, nil
}

// Conflicts returns the conflicts that exclude the grammar from the class of m,
// or nil if it belongs to it. For LR1 they are in the states of IELR1.
func (c *Class) Conflicts(m Method) []Conflict {
	if m == IELR1 {
		m = LR1
	}
	if a := c.failed[m]; a != nil {
		return a.Conflicts()
	}
	return nil
}

// String returns a phrase such as "SLR(1), not LL(1)".
func (c *Class) String() string {
	s := "not LR(1)"
	if c.Method != 0 {
		s = c.Method.String()
	}
	if c.LL1 {
		return s + ", LL(1)"
	}
	return s + ", not LL(1)"
}
