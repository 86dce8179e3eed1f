package diagnose

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// An opener is a bracket or keyword on the stack that one of some closers must close.
type opener struct {
	symbol  cfg.Symbol
	start   int32
	closers []cfg.Symbol
}

// unclosed returns the innermost open bracket, or keyword that another must
// close, if it is likely to be the cause of the error.
func (s *scene) unclosed() (opener, bool) {
	reach := 1000 // symbols of the stack
	if s.Hurried {
		reach = 32
	}
	var above []cfg.Symbol
	top := s.View.Current()
	next := s.View.End() // where the symbol above top starts
	for range reach {
		below, ok := s.View.Pop(top)
		if !ok {
			break
		}
		state := s.View.State(top)
		symbol := s.Automaton.Symbol[state]
		due := s.closersDue(state)
		closed := -1
		if due != nil {
			closed = slices.IndexFunc(above, func(x cfg.Symbol) bool { return slices.Contains(due, x) })
		}
		switch {
		case due == nil:
			above = append(above, symbol)
		case closed >= 0:
			above = slices.Delete(above, closed, closed+1)
		default:
			open := opener{symbol: symbol, start: s.View.Start(top), closers: due}
			isMadeUp := open.start >= next
			return open, !isMadeUp && s.isToBlame(open) && s.isTrue(open)
		}
		next = min(next, s.View.Start(top))
		top = below
	}
	return opener{}, false
}

// closersDue returns what may close the symbol by which state was entered, or nil
// if it need not be closed. Which item the parser is in is not known yet, so all
// must need a closer.
func (s *scene) closersDue(state automaton.State) []cfg.Symbol {
	var due []cfg.Symbol
	for _, item := range s.Automaton.States[state].Kernel {
		closer := s.Automaton.G.CloserOf(item)
		if closer == cfg.None {
			return nil
		}
		due = append(due, closer)
	}
	return due
}

// isToBlame reports whether the lack of a closer for open explains the error.
func (s *scene) isToBlame(open opener) bool {
	g := s.Automaton.G
	isBracket := !cfg.IsWord(g.Symbols[open.symbol].Text)
	fits := slices.ContainsFunc(open.closers, s.expects)
	if s.Found.Symbol == cfg.End {
		return fits || isBracket
	}
	found := g.Symbols[s.Found.Symbol].Text
	foundCloser := found != "" && strings.Contains(cfg.Closers, found)
	return fits && isBracket && (foundCloser || s.Span(open.start, open.start).Pos().Line != s.Found.Span.Pos().Line)
}

// isTrue reports whether the input really has the opener, and nothing to close it.
func (s *scene) isTrue(open opener) bool {
	if s.Repaired(open.start, s.View.End()) {
		return false
	}
	return s.Found.Symbol == cfg.End || !s.mayBeClosedLater(open)
}

// mayBeClosedLater reports whether the input from the wrong token onwards has more closers
// for open than openers like it, or whether there is no telling.
func (s *scene) mayBeClosedLater(open opener) bool {
	const scans = 4 // of the whole text, for all hints together
	scanner := s.Scanner
	if scanner == nil || scanner.Text.Unfinished || !scanner.Text.IsWhole() {
		return true // it is not ours to read, or not all there
	}
	at := s.Before
	for depth := 1; depth > 0 && s.scanned < scans*len(scanner.Text.Bytes); {
		next := scanner.Choose(at, nil)
		s.scanned += next.After.Offset - at.Offset
		at = next.After
		switch {
		case next.Symbol == cfg.End:
			return false
		case slices.Contains(open.closers, next.Symbol):
			depth--
		case next.Symbol == open.symbol:
			depth++
		case next.Fault != nil && s.hasCloser(scanner.TextOf(next.Token), open):
			depth = 0
		}
	}
	return true
}

func (s *scene) hasCloser(text string, open opener) bool {
	inText := func(x cfg.Symbol) bool { return strings.Contains(text, s.Automaton.G.Symbols[x].Text) }
	return slices.ContainsFunc(open.closers, inText)
}
