// Package dfa compiles a lexicon's patterns into one deterministic automaton.
//
// It reads characters, not bytes, by way of equivalence classes. That makes
// \p{L} one transition where its UTF-8 takes hundreds of states, which matters
// to a lexer that is built each time a program starts.
package dfa

import (
	"slices"
	"unicode/utf8"
)

type (
	// A State is a state of a DFA.
	State int32
	// A Class is a set of characters that all patterns treat alike.
	Class int32
	// A Rule indexes Lexicon.Rules.
	Rule int32
)

// Dead is the state from which nothing matches.
const Dead State = 0

// A DFA recognises the rules of a lexicon.
type DFA struct {
	NumClasses int
	Starts     []State  // by mode
	Accepts    [][]Rule // by state, in order
	Alive      [][]Rule // by state, the rules that match or still might
	next       []State

	ascii   [utf8.RuneSelf]Class
	bounds  []rune  // where each interval of characters starts
	classes []Class // by interval
}

// Class returns the class of c.
func (d *DFA) Class(c rune) Class {
	if c < utf8.RuneSelf {
		return d.ascii[c]
	}
	return d.search(c)
}

func (d *DFA) search(c rune) Class {
	i, found := slices.BinarySearch(d.bounds, c)
	if !found {
		i--
	}
	return d.classes[i]
}

// Next returns the state after s reads a character of class c.
func (d *DFA) Next(s State, c Class) State { return d.next[int(s)*d.NumClasses+int(c)] }

// Stay returns how many bytes at the start of text are ASCII, other than CR, and leave the
// DFA in s. It is much quicker than Next, since no step waits for the one before.
func (d *DFA) Stay(s State, text string) int {
	row := d.next[int(s)*d.NumClasses:]
	for i := range len(text) {
		if c := text[i]; c >= utf8.RuneSelf || c == '\r' || row[d.ascii[c]] != s {
			return i
		}
	}
	return len(text)
}

// Matches returns the rules of a mode that match all of text, the winner first.
func (d *DFA) Matches(text string, mode int) []Rule {
	s := d.Starts[mode]
	for _, c := range text {
		s = d.Next(s, d.Class(c))
	}
	return d.Accepts[s]
}
