package lr

import "github.com/viable-go/viable/grammar"

// BuildByMerging builds IELR(1) as Build does when annotations prove costly.
func BuildByMerging(g *grammar.Grammar) (*Automaton, error) {
	a, err := Build(g, LALR1)
	if err != nil {
		return nil, err
	}
	r := newRelations(a.data())
	r.computeFollow()
	copies, ok := splitByMerging(newAnnotator(newFlow(r)), defaultMaxStates)
	if !ok {
		return nil, &LimitError{Method: IELR1, MaxStates: defaultMaxStates}
	}
	install(r.Automaton, copies)
	dropUnreachable(r.Automaton)
	setLALRLookaheads(r.Automaton)
	findConflicts(r.Automaton)
	return a, nil
}
