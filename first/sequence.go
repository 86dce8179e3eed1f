package first

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A sequence is terminals as a map key: width bytes for each, the highest first,
// so that sequences sort as their terminals do.
type sequence string

const width = 4

func single(t cfg.Symbol) sequence { return sequence(binary.BigEndian.AppendUint32(nil, uint32(t))) }

func (s sequence) len() int { return len(s) / width }

func (s sequence) terminals() []grammar.Symbol {
	list := make([]grammar.Symbol, 0, s.len())
	for chunk := range slices.Chunk([]byte(s), width) {
		list = append(list, grammar.Symbol(binary.BigEndian.Uint32(chunk)))
	}
	return list
}

// A set is a set of sequences.
type set map[sequence]bool

func emptySets(n int) []set {
	sets := make([]set, n)
	for i := range sets {
		sets[i] = set{}
	}
	return sets
}

func (s set) sorted() (list [][]grammar.Symbol) {
	for _, member := range slices.Sorted(maps.Keys(s)) {
		list = append(list, member.terminals())
	}
	return list
}

// The limits of a calculator. A step is the handling of one sequence, or of each
// stepLength terminals of a long one.
const (
	maxMembers = 100_000
	maxSteps   = 5_000_000
	stepLength = 8
)

// A calculator works on sets of sequences of at most k terminals. Past a limit it
// sets err, and from then on its results mean nothing.
type calculator struct {
	name  string // of the sets
	k     int
	steps int
	err   error
}

func newCalculator(name string, k int) *calculator { return &calculator{name: name, k: k} }

// spend counts steps that went into a set.
func (c *calculator) spend(steps int, result set) {
	if c.err != nil {
		return
	}
	c.steps += steps
	if c.steps > maxSteps || len(result) > maxMembers {
		c.err = fmt.Errorf("the %s_%d sets outgrow the limit of %d members each or %d steps in all; use a smaller k",
			c.name, c.k, maxMembers, maxSteps)
	}
}

// concat returns left ⊕ right: the first k terminals of each member of left
// followed by each member of right.
func (c *calculator) concat(left, right set) set {
	result := set{}
	tails := map[int]set{} // right, cut to each length for which there is room
	for head := range left {
		if c.err != nil {
			break
		}
		room := c.k - head.len()
		if tails[room] == nil {
			tails[room] = c.cut(right, room)
		}
		steps := 0
		for tail := range tails[room] {
			result[head+tail] = true
			steps += 1 + (head.len()+tail.len())/stepLength
		}
		c.spend(steps, result)
	}
	return result
}

// cut returns the first n terminals of each member of s. For n = 0 that is the
// empty sequence even if s has no member yet, as every symbol derives something.
func (c *calculator) cut(s set, n int) set {
	if n == 0 {
		return set{"": true}
	}
	result := set{}
	for member := range s {
		result[member[:width*min(n, member.len())]] = true
	}
	c.spend(len(s), result)
	return result
}

// addAll adds members to s, and reports whether any was new.
func (c *calculator) addAll(s, members set) bool {
	before := len(s)
	maps.Copy(s, members)
	c.spend(len(members), s)
	return len(s) > before
}
