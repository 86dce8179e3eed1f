package runtime_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// generalParsers yields GLR parsers for the random grammars that have no cycle.
func generalParsers(t *testing.T, rounds int, precedence bool, test func(*tree.Parser, *rand.Rand)) {
	for seed := range testkit.Rounds(rounds) {
		g := testkit.Random(seed, precedence).Grammar(t)
		a := testkit.Must(lr.Build(g, testkit.Methods[seed%len(testkit.Methods)]))(t)
		if built, err := table.Build(a, table.GLR()); err == nil {
			test(testkit.Must(tree.NewParser(built))(t), rand.New(rand.NewPCG(uint64(seed), 15)))
		}
		if t.Failed() {
			t.Fatalf("with seed %d:\n%v", seed, g)
		}
	}
}

// A walk is some terminals, of which the first so many can begin a sentence.
type walk struct {
	terminals []grammar.Symbol
	viable    int
	expected  []grammar.Symbol // after those
}

func randomWalk(g *grammar.Grammar, r *rand.Rand) walk {
	var w walk
	earley := testkit.NewEarley(g)
	for length := r.IntN(10); ; w.viable++ {
		w.expected = earley.Expected()
		next := w.expected[r.IntN(len(w.expected))]
		if r.IntN(15) == 0 {
			next = grammar.Error + 1 + grammar.Symbol(r.IntN(g.NumTerminals()-2))
		}
		if next == grammar.End || w.viable >= length && slices.Contains(w.expected, grammar.End) || w.viable == 12 {
			return w
		}
		w.terminals = append(w.terminals, next)
		if !slices.Contains(w.expected, next) {
			return w
		}
		earley = earley.Read(next)
	}
}

// text returns the terminals, each two bytes from the last.
func (w walk) text(g *grammar.Grammar) string {
	return strings.ReplaceAll(testkit.Names(g, w.terminals), "'", "") + " "
}

// derives reports whether each node of a tree has the children that its production says.
func derives(g *grammar.Grammar, root *tree.Node) bool {
	for n := range root.All() {
		matches := func(child *tree.Node, x grammar.Symbol) bool { return child.Symbol == x }
		if !n.IsToken() && !slices.EqualFunc(n.Children, g.RHS(n.Production), matches) {
			return false
		}
	}
	return true
}

func TestGLRAgreesWithOracle(t *testing.T) {
	verdicts := map[string]int{}
	generalParsers(t, 2000, false, func(p *tree.Parser, r *rand.Rand) {
		g := p.Table().Grammar()
		for range 4 {
			w := randomWalk(g, r)
			text := w.text(g)
			n, err := p.Parse(text)
			var syntax *runtime.SyntaxError
			var ambiguity *runtime.AmbiguityError
			switch readings := testkit.Readings(g, w.terminals); readings.Cmp(big.NewInt(1)) {
			case -1:
				verdicts["wrong"]++
				offset := min(2*w.viable, len(text))
				if len(w.terminals) == 0 {
					offset = len(text)
				}
				if !errors.As(err, &syntax) || syntax.Pos.Offset != offset || errors.As(err, &ambiguity) ||
					strings.Join(syntax.Expected, " ") != testkit.Names(g, w.expected) {
					t.Errorf("%q: got %v; want %s at %d", text, err, testkit.Names(g, w.expected), offset)
				}
			case 0:
				verdicts["right"]++
				if err != nil || !derives(g, n) || words(n)+" " != text {
					t.Errorf("%q: got %v, %v", text, n, err)
				}
			default:
				verdicts["ambiguous"]++
				if !errors.As(err, &ambiguity) || n != nil {
					t.Errorf("%q has %v readings: got %v, %v", text, readings, n, err)
				} else if a, b := ambiguity.Readings[0], ambiguity.Readings[1]; a.Production == b.Production &&
					slices.Equal(a.Parts, b.Parts) {
					t.Errorf("%q: the readings are the same: %v", text, err)
				}
			}
		}
	})
	if min(verdicts["wrong"], verdicts["right"], verdicts["ambiguous"]) < 300 {
		t.Errorf("the inputs were too one-sided: %v", verdicts)
	}
}

// spans lists the nodes of a tree with their places.
func spans(n *tree.Node) string {
	var b strings.Builder
	for node := range n.All() {
		fmt.Fprint(&b, node.Name, node.Span.Start, node.Span.End, " ")
	}
	return b.String()
}

// place returns where the first error is, or -1.
func place(err error) int {
	var syntax *runtime.SyntaxError
	var ambiguity *runtime.AmbiguityError
	switch {
	case errors.As(err, &syntax):
		return syntax.Pos.Offset
	case errors.As(err, &ambiguity):
		return 1000 + ambiguity.Span.End - ambiguity.Span.Start
	}
	return -1
}

// A parse of text settles most forks by looking ahead. One of the user's tokens
// never does, so this holds the one way to the other.
func TestGLRIsTheSameEveryWay(t *testing.T) {
	generalParsers(t, 1000, true, func(p *tree.Parser, r *rand.Rand) {
		g := p.Table().Grammar()
		lexer := testkit.Must(lex.Build(g))(t)
		for range 4 {
			text := randomWalk(g, r).text(g)
			want, wantErr := p.Parse(text)
			check := func(way string, got *tree.Node, err error) {
				if spans(got) != spans(want) || place(err) != place(wantErr) {
					t.Errorf("%q %s: got %s, %v; want %s, %v", text, way, spans(got), err, spans(want), wantErr)
				}
			}
			n, err := p.Parse(text, runtime.KeepTrivia())
			check("with trivia", n, err)
			if err == nil && n.Source() != text {
				t.Errorf("%q is reprinted as %q", text, n.Source())
			}
			n, err = p.ParseTokens(lexer.Scan(runtime.NewFile("", text)))
			check("as tokens", n, err)

			push := p.NewPushParser()
			scanner := lexer.Scan(runtime.NewFile("", text))
			for token := (runtime.Token{Symbol: grammar.Error}); token.Symbol != grammar.End; {
				token, _ = scanner.Next()
				push = push.Clone()
				err = push.Feed(token)
				if err != nil {
					break
				}
			}
			n = nil
			if err == nil {
				n, err = push.Finish()
			}
			check("pushed", n, err)
		}
	})
}

func TestGLRRepairsAndCompletes(t *testing.T) {
	repaired := 0
	generalParsers(t, 300, false, func(p *tree.Parser, r *rand.Rand) {
		g := p.Table().Grammar()
		w := randomWalk(g, r)
		prefix := walk{terminals: w.terminals[:w.viable]}.text(g)
		completions, err := p.Complete(prefix, len(prefix))
		var got []grammar.Symbol
		for _, c := range completions {
			got = append(got, c.Symbol)
		}
		want := slices.DeleteFunc(w.expected, func(x grammar.Symbol) bool { return x == grammar.End })
		if err != nil || testkit.Names(g, got) != testkit.Names(g, want) {
			t.Errorf("after %q: got %v, %v; want %s", prefix, completions, err, testkit.Names(g, want))
		}
		for range 3 {
			var input string
			for range r.IntN(10) {
				input += string("aabbcde?"[r.IntN(8)]) + " "
			}
			n, err := p.Parse(input, runtime.Repair(), runtime.KeepTrivia())
			if n == nil || !derives(g, n) || n.Source() != input {
				t.Errorf("%q became %v: %v", input, n, err)
			}
			if err != nil {
				repaired++
			}
		}
	})
	if repaired < 300 {
		t.Errorf("only %d inputs needed repair", repaired)
	}
}

// Real grammars without their precedence have thousands of conflicts, and some have
// tables that are too big to be dense.
func TestGLROnRealGrammars(t *testing.T) {
	for _, name := range testkit.SharedNames {
		if name == "postgres" && !testkit.Slow() {
			continue
		}
		plain := testkit.Shared(t, name)
		plain.Precedence = nil
		for i := range plain.Rules {
			plain.Rules[i].Prec = ""
		}
		g := plain.Grammar(t)
		built, err := table.Build(testkit.Must(lr.Build(g, lr.LALR1))(t), table.GLR())
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		p := testkit.Must(tree.NewParser(built))(t)
		r := rand.New(rand.NewPCG(15, 0))
		for range testkit.Rounds(3) {
			push := p.NewPushParser(runtime.Disambiguate(func(a, b runtime.Reading, state any) int { return -1 }))
			earley := testkit.NewEarley(g)
			var read []grammar.Symbol
			for range 20 {
				want := slices.DeleteFunc(earley.Expected(), func(x grammar.Symbol) bool { return x == grammar.Error })
				if got := push.Expected(); !slices.Equal(got, want) {
					t.Fatalf("%s after %s: got %v, want %v", name, testkit.Names(g, read), got, want)
				}
				next := want[r.IntN(len(want))]
				if err := push.Feed(runtime.Token{Symbol: next}); err != nil {
					t.Fatalf("%s after %s: %v", name, testkit.Names(g, read), err)
				}
				if next == grammar.End {
					break
				}
				read = append(read, next)
				earley = earley.Read(next)
			}
		}
	}
}
