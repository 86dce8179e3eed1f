package table

import (
	"fmt"
	"sync"

	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
)

// A ConflictError says that an automaton has conflicts that were not expected.
type ConflictError struct {
	Automaton *lr.Automaton

	expected *counts
	once     sync.Once
	text     string
}

// Error explains each cause of conflicts with an example and a remedy. The
// search for examples runs on the first call. For the same as data, give the
// automaton to [explain.Conflicts].
func (e *ConflictError) Error() string {
	e.once.Do(func() { e.text = e.describe() })
	return e.text
}

func (e *ConflictError) describe() string {
	shiftReduce, reduceReduce := e.Automaton.ConflictCounts()
	text := fmt.Sprintf("the grammar has conflicts in %v: %d shift/reduce, %d reduce/reduce",
		e.Automaton.Method(), shiftReduce, reduceReduce)
	if e.expected != nil && *e.expected != (counts{}) {
		text += fmt.Sprintf(", but Expect says %d and %d", e.expected.shiftReduce, e.expected.reduceReduce)
	}
	if shiftReduce+reduceReduce > 0 {
		text += "\n\n" + explain.Conflicts(e.Automaton).String()
	}
	return text
}
