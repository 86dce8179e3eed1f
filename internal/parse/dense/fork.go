package dense

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Fork is a cell of a GLR table at which the input may have more than one
// reading. To the driver it is an error, so input that meets none costs nothing.
type Fork struct {
	Cells []Cell // the actions that precedence leaves

	// Lexical says that the terminal is a soft keyword, and that the state also has
	// an action for a name.
	Lexical bool
}

// Names returns the terminals other than t that the text of t can be read as.
type Names func(t cfg.Symbol) []cfg.Symbol

type place struct {
	state    automaton.State
	terminal cfg.Symbol
}

// firstFork is the cell of the first Fork.
const firstFork = Accept + 1<<flagBits

// IsFork reports whether c stands for a Fork.
func (c Cell) IsFork() bool { return c&(Shifts|Reduces) == 0 && c >= firstFork }

// Fork returns the fork that c stands for.
func (t *Table) Fork(c Cell) *Fork { return &t.forks[(c-firstFork)>>flagBits] }

// addForks replaces the cells at which the input may have several readings.
func (t *Table) addForks(names Names) {
	t.forkAt = map[place]Cell{}
	t.hasFork = make([]bool, len(t.A.States))
	t.A.EachUnsettled(func(s automaton.State, terminal cfg.Symbol, left []automaton.Action) {
		var fork Fork
		for _, action := range left {
			fork.Cells = append(fork.Cells, t.Encode(terminal, action))
		}
		t.addFork(place{s, terminal}, fork)
	})
	if names == nil {
		return
	}
	for keyword := range cfg.Symbol(t.G.NumTerminals) {
		for _, name := range names(keyword) {
			for s := range automaton.State(len(t.A.States)) {
				t.forkLexically(place{s, keyword}, name)
			}
		}
	}
}

// forkLexically makes a lexical fork at a place, if it has an action and so has
// name in its state.
func (t *Table) forkLexically(at place, name cfg.Symbol) {
	cell := t.At(t.Row(at.state), at.terminal)
	switch {
	case cell == Error || t.At(t.Row(at.state), name) == Error:
	case cell.IsFork():
		t.Fork(cell).Lexical = true
	default:
		t.addFork(at, Fork{Cells: []Cell{cell}, Lexical: true})
	}
}

func (t *Table) addFork(at place, fork Fork) {
	cell := firstFork + Cell(len(t.forks))<<flagBits
	t.forks = append(t.forks, fork)
	if t.Cells != nil {
		t.Cells[int(t.Row(at.state))+int(at.terminal)] = cell
		return
	}
	t.forkAt[at] = cell
	t.hasFork[at.state] = true
}

// Shifts reports whether r shifts x, if only as one action of a fork.
func (t *Table) Shifts(r Row, x cfg.Symbol) bool {
	cell := t.At(r, x)
	if cell.IsFork() {
		cell = t.Fork(cell).Cells[0]
	}
	return cell&Shifts != 0
}
