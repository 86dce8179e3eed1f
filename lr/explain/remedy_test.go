package explain_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// spelled returns the input for terminals that are literals.
func spelled(g *grammar.Grammar, tokens []grammar.Symbol) string {
	return strings.ReplaceAll(testkit.Names(g, tokens), "'", "")
}

// sentences returns the shortest sentences of g, by Earley's recogniser.
func sentences(g *grammar.Grammar, prefixes int) (list []string) {
	type prefix struct {
		earley testkit.Earley // before the last token
		tokens []grammar.Symbol
	}
	queue := []prefix{{earley: testkit.NewEarley(g)}}
	for i := 0; i < min(len(queue), prefixes) && len(queue[i].tokens) < 10; i++ {
		e, tokens := queue[i].earley, queue[i].tokens
		if len(tokens) > 0 {
			e = e.Read(tokens[len(tokens)-1])
		}
		for _, t := range e.Expected() {
			if t == grammar.End {
				list = append(list, spelled(g, tokens))
			} else {
				queue = append(queue, prefix{e, append(slices.Clip(tokens), t)})
			}
		}
	}
	return list
}

func isSentence(g *grammar.Grammar, withEnd []grammar.Symbol) bool {
	e := testkit.NewEarley(g)
	for _, t := range withEnd[:len(withEnd)-1] {
		e = e.Read(t)
	}
	return slices.Contains(e.Expected(), grammar.End)
}

// rejected returns the inputs that the parser for a, which has no conflicts, rejects.
func rejected(t *testing.T, a *lr.Automaton, inputs ...string) []string {
	t.Helper()
	p := testkit.Must(tree.NewParser(testkit.Must(table.Build(a))(t)))(t)
	return slices.DeleteFunc(inputs, func(input string) bool {
		_, err := p.Parse(input)
		return err == nil
	})
}

func TestLostSentencesAgreeWithEarley(t *testing.T) {
	var kept, lost int
	for seed := range testkit.Rounds(600) {
		p := testkit.Random(seed, false)
		g := p.Grammar(t)
		method := []lr.Method{lr.LALR1, lr.IELR1, lr.LR1}[seed%3]
		a := testkit.Must(lr.Build(g, method))(t)
		if shiftReduce, reduceReduce := a.ConflictCounts(); shiftReduce == 0 || reduceReduce > 0 {
			continue
		}
		for _, group := range explain.Conflicts(a, explain.MaxSteps(5000)).Groups {
			r := group.Remedy
			if r.Lost != nil && !isSentence(g, r.Lost) {
				t.Fatalf("%v\nwhat is lost is no sentence:\n%s", p, r.Text)
			}
			mended := testkit.Must(lr.Build(apply(*p, r.Declarations).Grammar(t), method))(t)
			if _, err := table.Build(mended); err != nil {
				continue // conflicts are left, so no parser can judge
			}
			if r.Lost == nil {
				kept++
				if inputs := rejected(t, mended, sentences(g, 100)...); len(inputs) > 0 {
					t.Errorf("%v\n%q are lost by\n%s", p, inputs, r.Text)
				}
				continue
			}
			lost++
			input := spelled(g, r.Lost[:len(r.Lost)-1])
			if len(rejected(t, mended, input)) == 0 || !strings.Contains(r.Text, "reject:  "+input) {
				t.Errorf("%v\n%q is not lost, or not shown, by\n%s", p, input, r.Text)
			}
		}
	}
	t.Logf("%d remedies keep the language, and %d lose a sentence", kept, lost)
	if kept < 5 || lost < 5 {
		t.Error("too few came up")
	}
}

// follow returns the grammars that come of following each change that a remedy
// spells out. The grammar is in the notation of testkit, an alternative to a part.
func follow(t *testing.T, source, remedy string) (mended []string) {
	t.Helper()
	start, _, _ := strings.Cut(source, ":")
	for change := range strings.SplitSeq(remedy, "\n  Or ") {
		parts := strings.Split("%start "+start+"; "+source, "; ")
		lines := strings.Split(change, "\n    ")[1:]
		for _, line := range lines {
			alt := strings.Replace(line[2:], " →", ":", 1)
			switch {
			case line[0] == '+':
				parts = append(parts, alt)
			case slices.Contains(parts, alt):
				parts = slices.DeleteFunc(parts, func(part string) bool { return part == alt })
			default:
				t.Fatalf("%s has no %s", source, alt)
			}
		}
		if len(lines) > 0 {
			mended = append(mended, strings.Join(parts, "; "))
		}
	}
	return mended
}

// checkChanges follows the changes to rules that are advised for a grammar with
// one cause of conflicts, and returns how many there are.
func checkChanges(t *testing.T, source string, steps int) int {
	t.Helper()
	a := testkit.Automaton(t, source, lr.IELR1)
	if sr, rr := a.ConflictCounts(); sr+rr == 0 || sr+rr > 4 { // more seldom have one cause
		return 0
	}
	groups := explain.Conflicts(a, explain.MaxSteps(steps)).Groups
	if len(groups) != 1 || groups[0].Kind != explain.MoreLookahead {
		return 0
	}
	mended := follow(t, source, groups[0].Remedy.Text)
	for _, m := range mended {
		if inputs := rejected(t, testkit.Automaton(t, m, lr.IELR1), sentences(a.Grammar(), 100)...); len(inputs) > 0 {
			t.Errorf("%s: %q are lost by\n%s", source, inputs, groups[0].Remedy.Text)
		}
	}
	return len(mended)
}

func TestChangesWorkOnRandomGrammars(t *testing.T) {
	followed := 0
	for seed := range testkit.Rounds(1500) {
		var parts []string
		for _, r := range testkit.Random(seed, false).Rules {
			if len(r.RHS) == 0 {
				r.RHS = []string{"ε"}
			} else if i := seed % len(r.RHS); (seed+len(parts))%5 == 0 && r.RHS[i][0] == '\'' {
				r.RHS[i] += "+"
			}
			parts = append(parts, r.LHS+": "+strings.Join(r.RHS, " "))
		}
		followed += checkChanges(t, strings.Join(parts, "; "), 1000)
	}
	t.Logf("%d changes were followed", followed)
	if followed < 5 {
		t.Error("too few came up")
	}
}

func TestChangesWorkWhenFollowed(t *testing.T) {
	for source, wants := range map[string][]string{
		"s: '(' l ','? ')'; l: 'a' (',' 'a')*":                       {"inline l:", "make l left-recursive:"},
		"e: 'n'; e: '(' e ')'; e: '(' 'n' (',' 'n')* ')' '=>' e":     {"accept any e in place of 'n'"},
		"s: ('x' ('<' 'a')*)* '<' 'b'":                               {"right-recursive"},
		"s: a 'x' 'y'; s: b 'x' 'z'; a: 'k'; b: 'k'":                 {"merge b into a:"},
		"s: a 'x' 'y'; s: b 'x' 'z'; a: 'k'; a: 'i'; b: ('k' | 'j')": {"inline a, then inline b:"},
		"s: o 'x' 'y'; s: 'x' 'z'; o: ε; o: 'k'":                     {"inline o:"},
	} {
		if n := checkChanges(t, source, 100_000); n < len(wants) {
			t.Errorf("%s: only %d changes", source, n)
		}
		got := strings.Join(strings.Fields(text(t, source, lr.IELR1)), " ")
		for _, want := range wants {
			if !strings.Contains(got, want) {
				t.Errorf("want %q in\n%s", want, text(t, source, lr.IELR1))
			}
		}
	}
}

func TestWhatIsLostIsShown(t *testing.T) {
	for source, want := range map[string]string{
		"%left '<' '>'; e: 'a' | e '<' e | e '>' e | '(' e ')' | 'a' '<' 'a' '>' '(' e ')'": "reject:  a < a",
		"l: d | l ',' d; d: ('a' (',' 'a')*)? 'a'":                                          "reject:  a , a",
		"s: 'b' 'c' | s s 'b' 'c' 'c' | ε":                                                  "reject:  b c b c c",
		"%precedence 'if' 'else'; s: 'x' | 'if' s | 'if' s 'else' s": "With Left the parser would then reject:  " +
			"if if x else x else x",
	} {
		if got := text(t, source, lr.IELR1); !strings.HasSuffix(got, want) {
			t.Errorf("want %q in\n%s", want, got)
		}
	}
	for _, source := range []string{testkit.DanglingElse, "e: e '+' e | '-' e | e '!' | 'n'", "e: e e | 'x'"} {
		if got := text(t, source, lr.IELR1); strings.Contains(got, "reject") {
			t.Errorf("nothing is lost, but got\n%s", got)
		}
	}
}

func TestNoChangeIsMadeUp(t *testing.T) {
	if got := text(t, testkit.Palindromes, lr.IELR1); strings.Contains(got, "To put the choice off") {
		t.Errorf("no LR grammar has this language, but got\n%s", got)
	}
}

func TestExamplesAreShortAndDrawnLow(t *testing.T) {
	got := text(t, "p: '{' s '}'; s: 'if' '(' l ','? ')' ('else' 'y')?; l: 'a' (',' 'a')*", lr.IELR1)
	const want = `
  Shifting, as in  { if ( a • , a ) }
    'if' '(' 'a' • ',' 'a' ')'
             └──── l ────┘
    └────────── s ───────────┘
  Reducing, as in  { if ( a • , ) }
    'if' '(' 'a'   • ',' ')'
             └ l ┘
    └───────── s ──────────┘
  No ambiguity`
	if !strings.Contains(got, want) {
		t.Errorf("got\n%s", got)
	}
}
