package explain_test

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
)

// verify checks c against the grammar and the automaton alone.
func verify(a *lr.Automaton, kind explain.Kind, c explain.Conflict) error {
	g := a.Grammar()
	for _, e := range c.Examples {
		var leaves []grammar.Symbol
		acts := e.Action.Kind != lr.Reduce // whether the derivation takes the action at the dot
		var visit func(d *explain.Derivation) bool
		visit = func(d *explain.Derivation) bool {
			if d.Leaf {
				leaves = append(leaves, d.Symbol)
				return len(d.Children) == 0
			}
			var rhs []grammar.Symbol
			for _, child := range d.Children {
				rhs = append(rhs, child.Symbol)
				if !visit(child) {
					return false
				}
			}
			acts = acts || d.Production == e.Action.Production && len(leaves) == e.Dot
			return g.LHS(d.Production) == d.Symbol && slices.Equal(g.RHS(d.Production), rhs)
		}
		if !visit(e.Derivation) || !slices.Equal(leaves, e.Symbols) || !acts {
			return fmt.Errorf("the derivation for %v is not valid", e.Action)
		}
		reaches := false
		for s := range lr.State(a.NumStates()) {
			_, ok := a.Goto(s, e.Derivation.Symbol)
			ok = s == 0 && (ok || e.Derivation.Production == 0) || ok && c.Unifying
			for i := 0; ok && i < e.Dot; i++ {
				s, ok = a.Goto(s, e.Symbols[i])
			}
			reaches = reaches || ok && s == c.State
		}
		if !reaches || !slices.Contains(a.Actions(c.State, c.Lookahead), e.Action) {
			return fmt.Errorf("the prefix for %v does not lead to the conflict", e.Action)
		}
		if next := append(e.Symbols, grammar.End)[e.Dot]; next != c.Lookahead && kind != explain.WeakMethod {
			return fmt.Errorf("%s follows the dot", g.Name(next))
		}
	}
	x := c.Examples[0]
	y := c.Examples[1]
	switch {
	case x.Action == y.Action || c.Unifying && reflect.DeepEqual(x.Derivation, y.Derivation):
		return fmt.Errorf("the derivations do not differ")
	case kind != explain.WeakMethod && !slices.Equal(x.Symbols[:x.Dot], y.Symbols[:y.Dot]):
		return fmt.Errorf("the prefixes differ")
	case c.Unifying && (x.Derivation.Symbol != y.Derivation.Symbol || !slices.Equal(x.Symbols, y.Symbols)):
		return fmt.Errorf("the frontiers differ")
	}
	return nil
}

// remains reports whether b has c's two actions still competing, in a state that
// is reached as c's is in a.
func remains(a, b *lr.Automaton, c explain.Conflict) bool {
	same := map[[2]lr.State]bool{{0, 0}: true}
	for queue := [][2]lr.State{{0, 0}}; len(queue) > 0; queue = queue[1:] {
		for x, to := range a.Transitions(queue[0][0]) {
			if other, _ := b.Goto(queue[0][1], x); !same[[2]lr.State{to, other}] {
				same[[2]lr.State{to, other}] = true
				queue = append(queue, [2]lr.State{to, other})
			}
		}
	}
	for _, g := range explain.Conflicts(b, explain.MaxSteps(0)).Groups {
		for _, d := range g.Conflicts {
			ours, theirs := c.Examples[0].Action, d.Examples[0].Action
			samePlace := same[[2]lr.State{c.State, d.State}] && d.Lookahead == c.Lookahead
			sameFirst := theirs.Kind == ours.Kind && theirs.Production == ours.Production
			if samePlace && sameFirst && d.Examples[1].Action == c.Examples[1].Action {
				return true
			}
		}
	}
	return false
}

func apply(p testkit.Plain, declarations []explain.Declaration) *testkit.Plain {
	p.Rules = slices.Clone(p.Rules)
	p.Precedence = slices.Clone(p.Precedence)
	for _, d := range slices.Backward(declarations) {
		i := slices.IndexFunc(p.Precedence, func(l testkit.Level) bool {
			return slices.Contains(l.Terminals, d.Above+d.Beside)
		})
		switch {
		case d.Call == "Prec":
			p.Rules[d.Production-1].Prec = d.Names[0]
		case d.Beside != "":
			p.Precedence[i].Terminals = slices.Concat(p.Precedence[i].Terminals, d.Names)
		default:
			level := testkit.Level{Assoc: strings.ToLower(d.Call), Terminals: d.Names}
			p.Precedence = slices.Insert(p.Precedence, i+1, level)
		}
	}
	return &p
}

// check verifies every example and remedy for p, and counts the kinds.
func check(
	t *testing.T, p *testkit.Plain, m lr.Method, kinds map[explain.Kind]int, opts ...explain.Option,
) (total, unifying int) {
	t.Helper()
	a := testkit.Must(lr.Build(p.Grammar(t), m))(t)
	report := explain.Conflicts(a, opts...)
	if sr, rr := a.ConflictCounts(); (report.String() == "") != (sr+rr == 0) {
		t.Fatalf("%d and %d conflicts, but the report is %q", sr, rr, report)
	}
	for _, group := range report.Groups {
		kinds[group.Kind]++
		var mended *lr.Automaton
		if group.Remedy.Declarations != nil {
			mended = testkit.Must(lr.Build(apply(*p, group.Remedy.Declarations).Grammar(t), m))(t)
		} else if group.Kind == explain.WeakMethod {
			mended = testkit.Must(lr.Build(a.Grammar(), group.Remedy.Method))(t)
		}
		for _, c := range group.Conflicts {
			total++
			if c.Unifying {
				unifying++
			}
			if err := verify(a, group.Kind, c); err != nil {
				t.Fatalf("%v, state %d on %s: %v\n%v\n%v", m, c.State, a.Grammar().Name(c.Lookahead), err, report, p)
			}
			if mended != nil && remains(a, mended, c) {
				t.Fatalf("%v, state %d on %s: the remedy does not work: %s\n%v",
					m, c.State, a.Grammar().Name(c.Lookahead), group.Remedy.Text, p)
			}
		}
	}
	if sr, rr := a.ConflictCounts(); total != sr+rr {
		t.Fatalf("%d of %d conflicts are explained", total, sr+rr)
	}
	return total, unifying
}

func TestRandomGrammars(t *testing.T) {
	kinds := map[explain.Kind]int{}
	for seed := range testkit.Rounds(300) {
		check(t, testkit.Random(seed, seed%2 == 0), testkit.Methods[seed%5], kinds, explain.MaxSteps(2000))
	}
	if len(kinds) < 4 {
		t.Errorf("too few kinds came up: %v", kinds)
	}
}

func TestSharedGrammars(t *testing.T) {
	for name, least := range map[string]int{"lua": 2, "awk": 125, "promql": 434} {
		total, unifying := check(t, testkit.Shared(t, name), lr.LALR1, map[explain.Kind]int{})
		t.Logf("%s: %d of %d examples are unifying", name, unifying, total)
		if unifying < least {
			t.Errorf("want at least %d", least)
		}
	}
}

var locations = regexp.MustCompile(`testkit.go:\d+`)

func text(t *testing.T, grammar string, m lr.Method) string {
	return locations.ReplaceAllString(explain.Conflicts(testkit.Automaton(t, grammar, m)).String(), "here")
}

func TestKinds(t *testing.T) {
	for _, c := range []struct {
		grammar string
		method  lr.Method
		want    string
	}{
		{"s: 'if' 'p' s ('else' s)? | 'x'", lr.IELR1,
			"dangling else: 1 conflict on 'else'\n    here: s → 'if' 'p' s ('else' s)?\n"},
		{testkit.DanglingElse, lr.LR1, "two readings:  if p if p other • else other\n"},
		{testkit.Expression, lr.LR0, "build it with SLR(1)"},
		{testkit.Assignment, lr.SLR1, "build it with LALR(1)"},
		{testkit.MergeClash, lr.LALR1, "build it with IELR(1)"},
		{"s: a 'x' 'y' | b 'x' 'z'; a: 'k'; b: 'k'", lr.IELR1, "more lookahead needed"},
		{testkit.Palindromes, lr.IELR1, "more lookahead needed"},
		{"%left '+'; %left '*'; e: e op e | 'x'; op: '+' | '*'", lr.IELR1,
			"cannot see the operators inside the rule op"},
		{"s: ('x' ('<' 'a')*)* '<' 'b'", lr.IELR1, "each item of a list is reduced"},
		{"e: e e | 'x'", lr.IELR1, `.Prec("E_DONE") // on e → e e at here`},
		{"%precedence '+'; e: e '+' e | 'x'", lr.IELR1, "that has no associativity"},
		{"s: 'if' s ending | 'x'; ending: ε | 'else' s", lr.IELR1, "dangling else"},
		{"s: if s | if s else s | 'x'; if: 'if' 'p'; else: 'else'", lr.IELR1, "dangling else"},
		{"e: 'f' e (',' e)* | 'n'", lr.IELR1, "two readings:  f n , f n • , n\n"},
		{"s: '*' '-' '+' | t s '*' | '#'; t: '-' t | ε", lr.IELR1, "What comes after '#' may decide"},
		{"e: e e | 'f' '.' e | 'x'", lr.IELR1, "Apply one, and build again."},
		{"s: 'k'* 'k'* 'm'", lr.IELR1, "└ 'k'* ┘ └ 'k'* ┘"},
		{"s: '\\x1b[2J' | t; t: '\\x1b[2J'", lr.IELR1, `readings:  \x1b[2J •`},
	} {
		if got := text(t, c.grammar, c.method); !strings.Contains(got, c.want) || strings.Contains(got, "'k'+") {
			t.Errorf("%s: want %q in\n%s", c.grammar, c.want, got)
		}
	}
}

func TestTenOperatorsFitOneScreen(t *testing.T) {
	operators := strings.Fields("|| && == < + - * / % ^")
	got := text(t, "%token N [0-9]+; e: N | e '"+strings.Join(operators, "' e | e '")+"' e", lr.IELR1)
	const want = `here: missing precedence: 100 conflicts on '||', '&&', '==', '<', '+', '-', '*', '/', '%' and '^'
    here: e → e '||' e
    here: e → e '&&' e
    here: e → e '==' e
    here: e → e '<' e
    here: e → e '+' e
    here: e → e '-' e
    here: e → e '*' e
    here: e → e '/' e
    here: e → e '%' e
    here: e → e '^' e
  This input has two readings:  1 || 1 • && 1
  Shifting:
    e '||' e • '&&' e
           └── e ───┘
    └────── e ──────┘
  Reducing:
    e '||' e • '&&' e
    └─ e ──┘
    └────── e ──────┘
  Say how the operators group, with a line for each level, the loosest first. For example:
    b.Left("'||'")
    b.Left("'&&'")
    b.Left("'=='", "'<'")
    b.Left("'+'", "'-'")
    b.Left("'*'", "'/'", "'%'")
    b.Right("'^'")`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

// An alternative's Prec does not reach the productions of its list.
func TestRemedyForAListAndItsAlternative(t *testing.T) {
	declare := func() (*grammar.Builder, grammar.Alternative) {
		b := grammar.New()
		return b, b.Rule("s").Is("s? '+' '+'").Or("s '-'").Or("'+'*")
	}
	build := func(b *grammar.Builder) *lr.Automaton {
		return testkit.Must(lr.Build(testkit.Must(b.Build())(t), lr.IELR1))(t)
	}
	b, _ := declare()
	remedy := explain.Conflicts(build(b)).Groups[0].Remedy
	b, list := declare()
	for _, d := range remedy.Declarations {
		calls := map[string]func(...string){
			"Right":      b.Right,
			"Precedence": b.Precedence,
			"Prec":       func(names ...string) { list.Prec(names[0]) },
		}
		calls[d.Call](d.Names...)
	}
	if sr, rr := build(b).ConflictCounts(); sr+rr > 0 {
		t.Errorf("%d conflicts remain after\n%s", sr+rr, remedy.Text)
	}
}

func TestNewOperatorsArePlaced(t *testing.T) {
	binary := strings.Join(strings.Fields("|| + * = == - ^"), "' e | e '")
	got := text(t, "%left '||'; %left '+'; %left '*'; e: 'n' | e '"+binary+"' e", lr.IELR1)
	const want = `
    b.Right("'='") // before the other levels
    b.Left("'=='") // after the line that has '||'
    b.Left("'-'") // add to the line that has '+'
    b.Right("'^'") // after the other levels`
	if !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s", got)
	}
}

// The search on these grows lists as long as itself. If copying them were not
// counted, it would not finish.
func TestBudgetBoundsTheWork(t *testing.T) {
	for _, grammar := range []string{
		"s: '(' s '|' | t | ε; t: '|' t '|' | 'x'",
		"s: t t | '+' s '!' | ε | '#'; t: '!' t '!' | '#'",
	} {
		r := explain.Conflicts(testkit.Automaton(t, grammar, lr.LALR1), explain.MaxSteps(1_000_000))
		if len(r.Groups) == 0 {
			t.Errorf("%s: no conflict", grammar)
		}
	}
}

func TestFarTooWeakAMethod(t *testing.T) {
	report := explain.Conflicts(testkit.Must(lr.Build(testkit.Shared(t, "php7").Grammar(t), lr.LR0))(t))
	if text := report.String(); report.Omitted == 0 || strings.Count(text, "\n") > 300 {
		t.Errorf("%d omitted, %d bytes", report.Omitted, len(text))
	}
}

// BenchmarkBison runs bison -Wcounterexamples, which takes minutes, and reports
// for how many conflicts it has an example, and a unifying one.
func BenchmarkBison(b *testing.B) {
	heading := regexp.MustCompile(`(?m)conflict on tokens? (.*) \[-Wcounterexamples\]\n` +
		`(?:(?:time limit|cumulative|Productions).*\n)*  (Example)?`)
	for _, name := range []string{"lua", "awk", "promql"} {
		b.Run(name, func(b *testing.B) {
			var out string
			for b.Loop() {
				_, out = testkit.Bison(b, testkit.Shared(b, name).String(), "-Wcounterexamples")
			}
			var examples, unifying float64
			for _, m := range heading.FindAllStringSubmatch(out, -1) {
				tokens := float64(1 + strings.Count(m[1], ", "))
				examples += tokens
				if m[2] != "" {
					unifying += tokens
				}
			}
			b.ReportMetric(examples, "examples")
			b.ReportMetric(unifying, "unifying")
		})
	}
}

func BenchmarkConflicts(b *testing.B) {
	for _, name := range []string{"lua", "awk", "promql"} {
		b.Run(name, func(b *testing.B) {
			a := testkit.Must(lr.Build(testkit.Shared(b, name).Grammar(b), lr.LALR1))(b)
			for b.Loop() {
				_ = explain.Conflicts(a).String()
			}
		})
	}
}
