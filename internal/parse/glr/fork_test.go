package glr_test

import (
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// A language is a grammar with its GLR table, which skips no reduction.
type language struct {
	grammar *grammar.Grammar
	g       *cfg.Grammar
	table   *dense.Table
	lexer   *lexer.Lexer
}

func newLanguage(t *testing.T, built *table.Table) *language {
	l := &language{grammar: built.Grammar(), g: hidden.Open(built).A.G}
	l.lexer = testkit.Must(lexer.Compile(l.g))(t)
	l.table = dense.New(hidden.Open(built), slices.Repeat([]bool{true}, event.NumKinds(l.g)), nil)
	return l
}

func compile(t *testing.T, b *grammar.Builder) *language {
	return newLanguage(t, testkit.Table(t, b, lr.LALR1, table.GLR()))
}

// randomLanguages yields those of the first n random grammars that have no cycle, with a source of
// randomness for each. Their alternatives have random preferences.
func randomLanguages(t *testing.T, n int) iter.Seq2[*language, *rand.Rand] {
	return func(yield func(*language, *rand.Rand) bool) {
		for seed := range testkit.Rounds(n) {
			r := rand.New(rand.NewPCG(uint64(seed), 1))
			b := grammar.New()
			for _, rule := range testkit.Random(seed, false).Rules {
				b.Rule(rule.LHS).Is(strings.Join(rule.RHS, " ")).Prefer(r.IntN(3) - 1)
			}
			a := testkit.Must(lr.Build(testkit.Must(b.Build())(t), testkit.Methods[seed%len(testkit.Methods)]))(t)
			if built, err := table.Build(a, table.GLR()); err == nil && !yield(newLanguage(t, built), r) {
				return
			}
		}
	}
}

// wander returns up to n terminals with which a sentence can begin, and whether they are one.
func (l *language) wander(r *rand.Rand, n int) (terminals []cfg.Symbol, isSentence bool) {
	for e := testkit.NewEarley(l.grammar); ; {
		expected := e.Expected()
		isSentence = slices.Contains(expected, grammar.End)
		if isSentence {
			expected = expected[:len(expected)-1]
		}
		if len(expected) == 0 || len(terminals) == n {
			return terminals, isSentence
		}
		next := expected[r.IntN(len(expected))]
		terminals = append(terminals, cfg.Symbol(next))
		e = e.Read(next)
	}
}

// A parse is a driver and a fork over its stack.
type parse struct {
	*language
	driver driver.Driver
	fork   glr.Fork
}

func (l *language) begin() *parse {
	p := &parse{language: l}
	p.driver.Init(l.table, nil)
	p.driver.EmitTo(event.NewUniform(l.g, func(*event.Event) {}))
	p.driver.Begin(0, 0, 1000)
	p.fork.Init(l.table, l.lexer, p.driver.Probe())
	return p
}

// feed gives terminals that are one byte each to the driver, and to the fork once that has to open.
func (p *parse) feed(terminals ...cfg.Symbol) bool {
	for _, t := range terminals {
		end := p.fork.View().End()
		token := lexer.Token{Symbol: t, Start: end, End: end + 1}
		if !p.fork.IsOpen() && t != cfg.End && p.driver.Feed(token) == driver.Done {
			continue
		}
		if !p.fork.IsOpen() {
			p.fork.Open()
		}
		if !p.fork.Feed(token, 0) {
			return false
		}
	}
	return true
}

// readings counts the trees of a node.
func readings(f *glr.Forest, id glr.NodeID) int64 {
	if f.Nodes[id].First == 0 {
		return 1
	}
	var n int64
	for p := f.Nodes[id].First; p != 0; p = f.Pack(p).Next {
		n += readings(f, f.Pack(p).Head) * readings(f, f.Pack(p).Tail)
	}
	return n
}

func (l *language) checkReadings(t *testing.T, f *glr.Fork, terminals []cfg.Symbol) (n int64) {
	t.Helper()
	n = readings(f.Forest(), f.Root())
	want := testkit.Readings(l.grammar, cfg.Convert[grammar.Symbol](terminals))
	if n != want.Int64() || !f.IsDecided() {
		t.Fatalf("%v\n%v: %d readings, want %d; decided: %t", l.grammar, l.g.Names(terminals), n, want, f.IsDecided())
	}
	return n
}

func TestForestHasEveryReadingOnce(t *testing.T) {
	ambiguous := 0
	for l, r := range randomLanguages(t, 300) {
		for length := range 7 {
			terminals, isSentence := l.wander(r, length)
			p := l.begin()
			if !p.feed(terminals...) || p.feed(cfg.End) != isSentence {
				t.Fatalf("%v\n%v: the fork disagrees with Earley", l.grammar, l.g.Names(terminals))
			}
			if isSentence && l.checkReadings(t, &p.fork, terminals) > 1 {
				ambiguous++
			}
		}
	}
	if ambiguous < 100 {
		t.Errorf("only %d sentences were ambiguous", ambiguous)
	}
}

func TestViewAgreesWithEarleyAndLeavesNoTrace(t *testing.T) {
	for l, r := range randomLanguages(t, 200) {
		terminals, isSentence := l.wander(r, 6)
		p := l.begin()
		earley := testkit.NewEarley(l.grammar)
		for fed, next := range terminals {
			view := p.fork.View()
			s, ahead := view.Current(), earley
			for i := fed; i < len(terminals); i++ {
				for x := range cfg.Symbol(l.g.NumTerminals) {
					_, shifts := view.Shift(s, x)
					want := slices.Contains(ahead.Expected(), grammar.Symbol(x))
					if view.Allows(s, x) != want || shifts != want {
						t.Fatalf("%v\n%v, with %d fed: %s is not %t",
							l.grammar, l.g.Names(terminals[:i]), fed, l.g.Name(x), want)
					}
				}
				s, _ = view.Shift(s, terminals[i])
				ahead = ahead.Read(grammar.Symbol(terminals[i]))
			}
			p.feed(next)
			earley = earley.Read(grammar.Symbol(next))
		}
		if isSentence {
			p.feed(cfg.End)
			l.checkReadings(t, &p.fork, terminals)
		}
	}
}

func TestCopyGoesOnByItself(t *testing.T) {
	for l, r := range randomLanguages(t, 300) {
		terminals, isSentence := l.wander(r, 6)
		if !isSentence {
			continue
		}
		shared := r.IntN(len(terminals) + 1)
		p := l.begin()
		p.fork.Open()
		p.feed(terminals[:shared]...)
		c := l.begin()
		p.fork.CopyTo(&c.fork)
		for _, next := range terminals[shared:] {
			c.feed(next)
			if expected := stack.Expected(p.fork.View(), l.g); len(expected) > 0 {
				p.feed(expected[r.IntN(len(expected))])
			}
		}
		c.feed(cfg.End)
		l.checkReadings(t, &c.fork, terminals)
	}
}

func TestForkIsDecidedWhenOneStackIsLeft(t *testing.T) {
	l := compile(t, testkit.Builder("s: 'go' a 'x' 'x' 'y' | 'go' b 'x' 'x' 'z' 'z'; a: 'n'; b: 'n'"))
	p := l.begin()
	var decided []bool
	for _, next := range l.symbols(t, "'go' 'n' 'x' 'x' 'z'") {
		p.feed(next)
		decided = append(decided, p.fork.IsOpen() && p.fork.IsDecided())
	}
	if !slices.Equal(decided, []bool{false, false, false, false, true}) {
		t.Errorf("it is decided after %v", decided)
	}
	if got := p.spell(p.fork.AppendStack(nil)); got != "'z' 4, 'x' 3, 'x' 2, b 1" {
		t.Errorf("the stack has gained %s", got)
	}
}

func (l *language) symbols(t *testing.T, names string) []cfg.Symbol {
	return cfg.Convert[cfg.Symbol](testkit.Symbols(t, l.grammar, names))
}

// spell returns the symbols of some nodes, and where each starts.
func (p *parse) spell(nodes []glr.NodeID) string {
	var words []string
	for _, id := range nodes {
		n := p.fork.Forest().Nodes[id]
		words = append(words, fmt.Sprint(p.g.Name(n.Symbol), " ", n.Start))
	}
	return strings.Join(words, ", ")
}

func TestEachStackReadsItsOwnToken(t *testing.T) {
	b := testkit.Builder("%token name [a-z]+; s: a '.' '>' '>' '!'? | b '.' '>>' '?'? | 'if' '?' | name '!'; " +
		"a: '<'; b: '<'")
	b.Literal("'if'", grammar.Soft())
	l := compile(t, b)
	got := map[string]int64{}
	want := map[string]int64{"<.>>!": 1, "<.>>?": 1, "<.>>": 2, "<.> >": 1, "<.> >?": 0, "if?": 1, "if!": 1}
	for text := range want {
		var s lexer.Scanner
		var at lexer.Cursor
		s.Init(l.lexer)
		s.Text.Load(text)
		s.Start(&at)
		p := l.begin()
		p.fork.Open()
		for ok := true; ok && (p.fork.Root() == 0 || !p.fork.IsDecided()); {
			at, ok = p.fork.Read(&s, at, func(*lexer.Choice) int32 { return 0 })
		}
		got[text] = 0
		if root := p.fork.Root(); root != 0 {
			got[text] = readings(p.fork.Forest(), root)
		}
	}
	if !maps.Equal(got, want) {
		t.Errorf("the readings are %v, want %v", got, want)
	}
}
