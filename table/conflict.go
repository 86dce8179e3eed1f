package table

import (
	"fmt"

	"github.com/viable-go/viable/lr"
)

// A ConflictError says that an automaton has conflicts that were not expected.
type ConflictError struct {
	Automaton *lr.Automaton
	expected  settings
}

func (e *ConflictError) Error() string {
	sr, rr := e.Automaton.ConflictCounts()
	text := fmt.Sprintf("the grammar has %d shift/reduce and %d reduce/reduce conflicts in %v", sr, rr, e.Automaton.Method())
	if e.expected != (settings{}) {
		text += fmt.Sprintf(", but Expect says %d and %d", e.expected.shiftReduce, e.expected.reduceReduce)
	}
	return text
}
