package runtime_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func TestErrorProductionsKeepEveryReading(t *testing.T) {
	p := general(t, testkit.Builder("%token W [a-z]+; s: st*; a: W; b: W; args: '(' (W+ | error) ')'; "+
		"st: a args ';' | b args '!' | a '[' (W | error) ']' | b '[' (W W | error) ']'"))
	for _, c := range []struct {
		input, want string
		errors      int
	}{
		{"f (x 1) ;", `(s (st (a "f") (args "(" "x 1" ")") ";"))`, 1},
		{"f (x 1) ! g (2) ;", `(s (st (b "f") (args "(" "x 1" ")") "!") (st (a "g") (args "(" "2" ")") ";"))`, 2},
		{"f [1] g (x) !", `(s (st (a "f") "[" "1" "]") (st (b "g") (args "(" "x" ")") "!"))`, 1}, // a tie
	} {
		n, err := p.Parse(c.input)
		if n.String() != c.want || len(err.(runtime.ErrorList)) != c.errors {
			t.Errorf("%q: got %v\n%v", c.input, n, err)
		}
	}
}

func TestSourceFailsInAFork(t *testing.T) {
	p := general(t, testkit.Builder("s: a 'x'* | b 'x'* 'y'; a: ε; b: ε"))
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	n, err := p.ParseTokens(lexer.Scan(runtime.NewFile("", "x x ? y")))
	if n != nil || fmt.Sprint(err) != `1:5: unexpected "?"` {
		t.Errorf("got %v, %v", n, err)
	}
}

func TestNamedEndInAFork(t *testing.T) {
	const source = "%token END 0\n%%\ns: a 'x' 'x' END | b 'x' 'x' 'y' END | b 'x' 'x' 'z'; a: ; b: ;"
	b, _, err := yacc.Read("end.y", strings.NewReader(source))
	if err != nil {
		t.Fatal(err)
	}
	p := general(t, b)
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	for text, want := range map[string]string{"xx": "a", "xxy": "b", "xxz": "b"} {
		n := testkit.Must(p.Parse(text))(t)
		fed := testkit.Must(p.ParseTokens(lexer.Scan(runtime.NewFile("", text))))(t)
		if n.Children[0].Name != want || spans(fed) != spans(n) || fed.String() != n.String() {
			t.Errorf("%q: got %s, and from tokens %s", text, spans(n), spans(fed))
		}
	}
}

func TestLimitsAndFailuresInAFork(t *testing.T) {
	built := testkit.Table(t, testkit.Builder("%token W [a-z]+; s: a e '!' | b e '?'; a: ε; b: ε; e: '(' e ')' | W"),
		lr.IELR1, table.GLR())
	var seen []string
	p := testkit.Must(runtime.NewParser(built, runtime.Actions[int]{Token: func(t runtime.Token) (int, error) {
		seen = append(seen, t.Text)
		switch t.Text {
		case "panic":
			panic(t.Text)
		case "bad":
			return 0, errors.New("refused")
		}
		return 0, nil
	}}))(t)
	if _, err := p.Parse("((bad))?"); fmt.Sprint(seen) != "[( ( bad]" || !strings.HasPrefix(fmt.Sprint(err), "1:3: ") {
		t.Errorf("got %v after %v", err, seen)
	}
	func() {
		defer func() {
			if got := recover(); got != "panic" {
				t.Errorf("recovered %v", got)
			}
		}()
		p.Parse("(panic)?")
	}()
	testkit.Must(p.Parse("(x)?", runtime.MaxDepth(4)))(t)
	var limit *runtime.LimitError
	_, err := p.Parse("((((((x))))))?", runtime.MaxDepth(4))
	if !errors.As(err, &limit) || limit.Limit != "MaxDepth" || limit.Pos.Offset != 3 {
		t.Errorf("got %v", err)
	}
}

func TestStateBetweenForks(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: st*; a: ε; b: ε; " +
		"st: a 'def' W ';' %as define | b 'def' W '!' | a T '*' W ';' %as declare | b W '*' W ';' %as multiply")
	b.Token("T", `[a-z]+`, grammar.When(func(types map[string]bool, text string) bool { return types[text] }))
	built := testkit.Table(t, b, lr.IELR1, table.GLR())
	p := testkit.Must(runtime.NewParser(built, runtime.Actions[string]{
		Token: func(t runtime.Token) (string, error) { return t.Text, nil },
		Reduce: func(r runtime.Reduction[string]) (string, error) {
			label := built.Grammar().Label(r.Production)
			if label == "define" {
				r.State.(map[string]bool)[r.Values[2]] = true
			}
			if label == "" {
				return strings.Join(r.Values, " "), nil
			}
			return label, nil
		},
	}))(t)
	got, err := p.Parse("t*x; def t; t*x; u*x;", runtime.WithState(map[string]bool{}))
	if got != "multiply define declare multiply" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestShortForksAreLinear(t *testing.T) {
	p := general(t, testkit.Builder(arrows+"; e: '[' error ']'"))
	pumps := testkit.Pumps(15, "(a, b) => (c);\n(a, (b), c);\n(a) => (b, c) => [?];\n", testkit.Rounds(3))
	pumps = append(pumps, testkit.Pump{"", "(a, b) => (c, d);"}, testkit.Pump{"(", "a, ", "b) => ", "(a) => ", "c;"})
	testkit.LinearParser(t, p, nil, pumps...)

	p = general(t, testkit.Builder("s: a l 'x' | b l 'y'; a: ε; b: ε; l: ('n' 'n' ';' | error ';')*"))
	testkit.LinearParser(t, p, nil, testkit.Pump{"", "n n; n; n n;", "y"})
}

// naiveCuts returns the ways to cut text into a sentence of literals. Each of the
// alternatives is a stack of its own, which takes the longest literal that it can.
func naiveCuts(alternatives []testkit.Earley, g *grammar.Grammar, text string) (cuts [][]grammar.Symbol) {
	for _, parse := range alternatives {
		var cut []grammar.Symbol
		rest := text
		for rest != "" {
			var longest grammar.Symbol
			length := 0
			for _, x := range parse.Expected() {
				literal := strings.Trim(g.Name(x), "'")
				if x != grammar.End && strings.HasPrefix(rest, literal) && len(literal) > length {
					longest = x
					length = len(literal)
				}
			}
			if length == 0 {
				break
			}
			parse = parse.Read(longest)
			cut = append(cut, longest)
			rest = rest[length:]
		}
		if rest == "" && slices.Contains(parse.Expected(), grammar.End) {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func TestLexerForksAgreeWithNaive(t *testing.T) {
	literals := []string{"'<'", "'>'", "'<<'", "'<>'", "'>>'", "'<<>'"}
	verdicts := map[int]int{}
	for seed := range testkit.Rounds(100) {
		r := rand.New(rand.NewPCG(uint64(seed), 15))
		var lists [2]string
		for i := range lists {
			r.Shuffle(len(literals), func(i, j int) { literals[i], literals[j] = literals[j], literals[i] })
			lists[i] = fmt.Sprintf("(%s | %s %s | %s | w)*",
				literals[0], literals[1], pick(r, literals...), literals[2])
		}
		// The oracle is told which list it reads. In w, the two stacks have one head.
		rules := fmt.Sprintf("%%start s; s: a w x | b w y; w: '='; x: %s; y: %s; ", lists[0], lists[1])
		p := general(t, testkit.Builder(rules+"a: ε; b: ε"))
		g := testkit.Grammar(t, rules+"a: '1'; b: '2'")
		marks := testkit.Symbols(t, g, "'1' '2'")
		alternatives := []testkit.Earley{testkit.NewEarley(g).Read(marks[0]), testkit.NewEarley(g).Read(marks[1])}
		for range 30 {
			text := "=" + randomText(r, 7, "<", ">", "<", ">", "=")
			cuts := naiveCuts(alternatives, g, text)
			verdicts[len(cuts)]++
			n, err := p.Parse(text)
			var syntax *runtime.SyntaxError
			var ambiguity *runtime.AmbiguityError
			ok := errors.As(err, &syntax)
			switch len(cuts) {
			case 1:
				ok = err == nil && words(n) == strings.ReplaceAll(testkit.Names(g, cuts[0]), "'", "")
			case 2:
				ok = errors.As(err, &ambiguity)
			}
			if !ok {
				t.Fatalf("%s on %q: got %v, %v; want %v", rules, text, n, err, cuts)
			}
		}
	}
	if min(verdicts[0], verdicts[1], verdicts[2]) < 200 {
		t.Errorf("the inputs were too one-sided: %v", verdicts)
	}
}

func TestSoftKeywordsAreTriedBothWays(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: st*; " +
		"st: 'do' W ';' | W W W ';' | W 'to' W '!' | 'do' 'to' 'do' '!' | W ';'")
	b.Keywords(grammar.Soft())
	p := general(t, b)
	g := p.Table().Grammar()
	r := rand.New(rand.NewPCG(15, 0))
	verdicts := map[int64]int{}
	for range testkit.Rounds(300) {
		text := randomText(r, 4, "do ", "to ", "x ") + pick(r, "; ", "! ") + pick(r, "", "do ; ", "do x ; ")
		ways := [][]grammar.Symbol{nil}
		for _, word := range strings.Fields(text) {
			names := map[string]string{"do": "'do' W", "to": "'to' W", "x": "W", ";": "';'", "!": "'!'"}[word]
			var longer [][]grammar.Symbol
			for _, x := range testkit.Symbols(t, g, names) {
				for _, way := range ways {
					longer = append(longer, append(slices.Clip(way), x))
				}
			}
			ways = longer
		}
		var readings int64
		for _, way := range ways {
			readings += testkit.Readings(g, way).Int64()
		}
		verdicts[min(readings, 2)]++
		_, err := p.Parse(text)
		var ambiguity *runtime.AmbiguityError
		if (err == nil) != (readings == 1) || errors.As(err, &ambiguity) != (readings > 1) {
			t.Fatalf("%q has %d readings: got %v", text, readings, err)
		}
	}
	if len(verdicts) < 3 {
		t.Errorf("the inputs were too one-sided: %v", verdicts)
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
