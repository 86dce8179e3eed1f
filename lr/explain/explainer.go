package explain

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// An explainer holds what the remedies for all conflicts of one automaton share.
type explainer struct {
	*automaton.Automaton
	settings
	grammar  *grammar.Grammar
	method   lr.Method
	first    bitset.Matrix // by symbol
	noGLR    bool          // it may refuse the grammar
	shortest *cfg.Shortest
	tokens   *tokenFinder
	examples exampleWriter
	compared int             // steps, in searches for lost sentences
	built    int             // steps, in building drafts
	invented map[string]bool // the names of levels that remedies have made up
}

func newExplainer(from *lr.Automaton, first bitset.Matrix, shortest *cfg.Shortest, tokens *tokenFinder,
	s settings) *explainer {
	a := hidden.Open(from)
	return &explainer{
		Automaton: a,
		settings:  s,
		grammar:   from.Grammar(),
		method:    from.Method(),
		first:     first,
		noGLR:     mayRefuseGLR(a),
		shortest:  shortest,
		tokens:    tokens,
		examples:  exampleWriter{grammar: from.Grammar(), shortest: shortest},
		invented:  map[string]bool{},
	}
}
