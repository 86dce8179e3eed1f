// Package scene sets up a parse that has come to an error, for the tests of the
// packages that look at one.
package scene

import (
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// A Stopped is a parse that has shifted all that it can.
type Stopped struct {
	*driver.Driver
	Grammar   *grammar.Grammar
	Automaton *automaton.Automaton
	Lexer     *lexer.Lexer
	Scanner   lexer.Scanner
	At        lexer.Cursor
	Found     lexer.Choice // the token there
}

// Stop parses text by a grammar written as for [testkit.Builder], up to the
// first token that is not shifted.
func Stop(t testing.TB, rules, text string) *Stopped {
	t.Helper()
	built := testkit.Table(t, testkit.Builder(rules), lr.LALR1)
	s := &Stopped{Driver: new(driver.Driver), Grammar: built.Grammar(), Automaton: hidden.Open(built).A}
	g := s.Automaton.G
	s.Lexer = testkit.Must(lexer.Compile(g))(t)
	s.Init(dense.New(hidden.Open(built), make([]bool, event.NumKinds(g)), nil), nil)
	s.EmitTo(event.NewUniform(g, nil))
	s.Begin(0, 0, 1<<20)
	s.Scanner.Init(s.Lexer)
	s.Scanner.Text.Load(text)
	s.Scanner.Start(&s.At)
	for ; ; s.At = s.Found.After {
		s.Found = s.Scanner.Choose(s.At, s.Accepts)
		if s.Feed(s.Found.Token) != driver.Done {
			return s
		}
	}
}
