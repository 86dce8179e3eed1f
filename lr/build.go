package lr

import (
	"errors"
	"fmt"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
)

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
	if !method.valid() {
		return nil, fmt.Errorf("lr.Build: unknown %v", method)
	}
	data, ok := construct(g, method, s.maxStates)
	if !ok {
		return nil, &LimitError{Method: method, MaxStates: s.maxStates}
	}
	data.Lookaheads = itemLookaheads(data, method)
	a := &Automaton{grammar: g, method: method}
	*a.data() = *data
	return a, nil
}

// construct returns the states, lookaheads and conflicts of g, or false if
// there are more than maxStates states. Every method starts from the LR(0) states.
func construct(g *grammar.Grammar, method Method, maxStates int) (*automaton.Automaton, bool) {
	a, ok := buildLR0(hidden.Open(g), maxStates)
	if !ok {
		return nil, false
	}
	switch method {
	case LR0:
		setLR0Lookaheads(a)
	case SLR1:
		setSLRLookaheads(a, first.Build(g))
	case LALR1:
		setLALRLookaheads(a)
	case IELR1:
		return a, splitInadequate(a, maxStates) // which finds the conflicts as part of its work
	case LR1:
		a, ok = splitCanonical(a, maxStates)
		if !ok {
			return nil, false
		}
	}
	findConflicts(a)
	return a, true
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
	return fmt.Sprintf("the %v automaton outgrows the limit of %d states; %s, or raise the limit with MaxStates",
		e.Method, e.MaxStates, advice)
}
