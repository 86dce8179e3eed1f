// Package table turns an LR automaton into the ACTION and GOTO tables that a
// parser runs on.
package table

import (
	"errors"
	"sync/atomic"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/compact"
	"github.com/viable-go/viable/lr"
)

// A Table has one action for each state and terminal. It is immutable, and
// safe for use by several goroutines at once.
type Table struct {
	compactBox
	automaton *lr.Automaton
}

type compactBox = hidden.Box[compact.Table]

// An Option changes how a table is built.
type Option func(*settings)

type settings struct {
	allow, glr bool
	expected   *counts // nil unless they are pinned
}

type counts struct{ shiftReduce, reduceReduce int }

// AllowConflicts accepts any number of conflicts. Each goes to the shift, or
// else to the earliest production. Unless [GLR] is given too, that holds even for
// a yacc file with %glr-parser.
func AllowConflicts() Option { return func(s *settings) { s.allow = true } }

// Expect is like [AllowConflicts], but accepts exactly the given numbers, as
// [lr.Automaton.ConflictCounts] counts them.
func Expect(shiftReduce, reduceReduce int) Option {
	return func(s *settings) {
		s.allow = false
		s.expected = &counts{shiftReduce, reduceReduce}
	}
}

// GLR leaves the conflicts that precedence does not settle to be decided by the
// input that follows: a parser takes every action, and keeps the reading that gets
// through. Any number of conflicts is accepted, unless [Expect] pins it. A grammar in
// which a rule can derive itself and nothing else is refused.
//
// A grammar from a yacc file with %glr-parser has this option without being given it,
// unless it is given [AllowConflicts] or [Expect].
// [Table.Action] gives for a conflict the action that [AllowConflicts] would.
func GLR() Option { return func(s *settings) { s.glr = true } }

// accepts reports whether s allows so many conflicts.
func (s *settings) accepts(found counts) bool {
	if s.expected == nil {
		return s.allow || s.glr || found == counts{}
	}
	return s.allow || found == *s.expected
}

// Build returns the table of a. Conflicts that precedence did not settle are a
// [*ConflictError], unless an option allows them. It is always an error, a
// [grammar.Diagnostic], if the way conflicts were decided would let a parser
// reduce forever.
func Build(a *lr.Automaton, opts ...Option) (*Table, error) {
	var s settings
	for _, opt := range opts {
		opt(&s)
	}
	if a == nil {
		return nil, errors.New("table.Build: the automaton is nil; check the error from lr.Build")
	}
	if !s.allow && s.expected == nil && hidden.Open(a).G.GLR {
		s.glr = true
	}
	a = withUse(a, s.glr)
	if s.glr {
		if err := checkCycles(a.Grammar()); err != nil {
			return nil, err
		}
	}
	var found counts
	found.shiftReduce, found.reduceReduce = a.ConflictCounts()
	if !s.accepts(found) {
		return nil, &ConflictError{Automaton: a, expected: s.expected}
	}
	t := &Table{automaton: a}
	*hidden.Open(t) = *compact.Pack(hidden.Open(a))
	hidden.Open(t).GLR = s.glr
	hidden.Open(t).ForestParser = new(atomic.Value)
	if err := checkLoops(hidden.Open(t), a.Grammar()); err != nil {
		return nil, err
	}
	return t, nil
}

// withUse returns a or, if its warnings depend on the kind of table, a copy that
// knows the kind.
func withUse(a *lr.Automaton, glr bool) *lr.Automaton {
	use := automaton.PlainTable
	if glr {
		use = automaton.GLRTable
	}
	data := hidden.Open(a)
	if !glr && data.Use == automaton.AnyTable && !data.G.GLR && !data.G.HasPreferred() {
		return a
	}
	marked := *a
	hidden.Open(&marked).Use = use
	return &marked
}

// Automaton returns the automaton that t was built from, or a copy of it whose
// warnings allow for whether t is for [GLR]. Its states have the numbers of t's.
func (t *Table) Automaton() *lr.Automaton { return t.automaton }

// Grammar returns the grammar that t was built from.
func (t *Table) Grammar() *grammar.Grammar { return t.automaton.Grammar() }
