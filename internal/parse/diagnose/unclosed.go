package diagnose

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// unclosed returns the innermost open bracket, or keyword that another must
// close, if it is likely to be the cause of the error.
func (s *Scene) unclosed() (Hint, bool) {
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
			hint := Hint{Cause: Unclosed, Symbol: symbol, Start: s.View.Start(top)}
			isMadeUp := hint.Start >= next
			return hint, !isMadeUp && s.isToBlame(hint, due) && s.isTrue(hint, due)
		}
		next = min(next, s.View.Start(top))
		top = below
	}
	return Hint{}, false
}

// closersDue returns what may close the symbol by which state was entered, or nil
// if it need not be closed. Which item the parser is in is not known yet, so all
// must need a closer.
func (s *Scene) closersDue(state automaton.State) []cfg.Symbol {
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

// isToBlame reports whether the lack of one of the closers that are due explains
// the error.
func (s *Scene) isToBlame(open Hint, due []cfg.Symbol) bool {
	g := s.Automaton.G
	isBracket := !cfg.IsWord(g.Symbols[open.Symbol].Text)
	fits := slices.ContainsFunc(due, s.expects)
	if s.Found.Symbol == cfg.End {
		return fits || isBracket
	}
	found := g.Symbols[s.Found.Symbol].Text
	foundCloser := found != "" && strings.Contains(cfg.Closers, found)
	return fits && isBracket && (foundCloser || s.Text.Line(open.Start) != s.Found.Line)
}

// isTrue reports whether the input really has the opener, and nothing to close it.
func (s *Scene) isTrue(open Hint, due []cfg.Symbol) bool {
	if s.Repaired(open.Start, s.View.End()) {
		return false
	}
	if s.Found.Symbol == cfg.End {
		return true
	}
	return s.ClosedLater != nil && !s.ClosedLater(Opener{g: s.Automaton.G, symbol: open.Symbol, closers: due})
}

// An Opener is a bracket that is open.
type Opener struct {
	g       *cfg.Grammar
	symbol  cfg.Symbol
	closers []cfg.Symbol
}

// ClosedIn reports whether the text from a cursor may close o: it has more of its
// closers than of o, or there is no telling within a budget of bytes. It also
// returns how many it has read.
func (o Opener) ClosedIn(scanner *lexer.Scanner, at lexer.Cursor, budget int) (closed bool, read int) {
	from := at.Offset
	for depth := 1; depth > 0 && at.Offset-from < budget; {
		next := scanner.Choose(at, nil)
		at = next.After
		switch {
		case next.Symbol == cfg.End:
			return false, at.Offset - from
		case slices.Contains(o.closers, next.Symbol):
			depth--
		case next.Symbol == o.symbol:
			depth++
		case next.Fault != nil && o.hasCloser(scanner.TextOf(next.Token)):
			depth = 0
		}
	}
	return true, at.Offset - from
}

func (o Opener) hasCloser(text string) bool {
	inText := func(x cfg.Symbol) bool { return strings.Contains(text, o.g.Symbols[x].Text) }
	return slices.ContainsFunc(o.closers, inText)
}
