package lr

import (
	"errors"
	"fmt"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/hidden"
)

// A Method is a way of building an automaton. Each handles every grammar that
// those before it do.
type Method int

const (
	LR0   Method = iota + 1 // reduces whatever comes next
	SLR1                    // reduces on FOLLOW of the left-hand side
	LALR1                   // the LR(0) states with exact merged lookaheads, as in yacc
	IELR1                   // parses as LR1 does, with about as few states as LALR1
	LR1                     // Knuth's canonical automaton
)

// String returns the method's usual name, such as "LALR(1)".
func (m Method) String() string {
	if m < LR0 || m > LR1 {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return [...]string{"LR(0)", "SLR(1)", "LALR(1)", "IELR(1)", "LR(1)"}[m-LR0]
}

// An Option changes how an automaton is built.
type Option func(*settings)

type settings struct{ maxStates int }

// defaultMaxStates is fifteen times what PostgreSQL's grammar needs for
// LALR(1), and is reached in well under a second.
const defaultMaxStates = 100_000

// MaxStates sets the number of states past which Build gives up with a
// [*LimitError]. The default is 100,000.
func MaxStates(n int) Option { return func(s *settings) { s.maxStates = n } }

// A LimitError says that an automaton would be too large.
type LimitError struct {
	Method    Method
	MaxStates int
}

func (e *LimitError) Error() string {
	advice := "simplify the grammar"
	switch e.Method {
	case LR1:
		advice = "use IELR(1), which parses the same with far fewer"
	case IELR1:
		advice = "try LALR(1)"
	}
	return fmt.Sprintf("the %v automaton outgrows the limit of %d states; %s, or raise the limit with MaxStates", e.Method, e.MaxStates, advice)
}

// Build returns the automaton of g by the given method. Conflicts are no
// error: the automaton keeps all their actions.
func Build(g *grammar.Grammar, method Method, opts ...Option) (*Automaton, error) {
	s := settings{maxStates: defaultMaxStates}
	for _, opt := range opts {
		opt(&s)
	}
	if g == nil {
		return nil, errors.New("lr.Build: the grammar is nil; check the error from Builder.Build")
	}
	if method < LR0 || method > LR1 {
		return nil, fmt.Errorf("lr.Build: unknown %v", method)
	}
	a, ok := buildLR0(hidden.Open(g), s.maxStates)
	if ok {
		switch method {
		case LR0:
			lookAtAnything(a)
		case SLR1:
			lookAtFollow(a, first.Build(g))
		case LALR1:
			newRelations(a).lookAhead()
		case IELR1:
			ok = splitInadequate(a, s.maxStates)
		case LR1:
			a, ok = splitCanonical(a, s.maxStates)
		}
	}
	if !ok {
		return nil, &LimitError{method, s.maxStates}
	}
	if method != IELR1 { // which needs the conflicts for its own work
		findConflicts(a)
	}
	a.Lookaheads = itemLookaheads(a, method)
	result := &Automaton{grammar: g, method: method}
	*hidden.Open(result) = *a
	return result, nil
}
