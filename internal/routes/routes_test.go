package routes

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"strings"
	"sync"
	"testing"

	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(1000) // the heap is small, and nearly all of it is garbage
	m.Run()
}

// parsers are those of one language.
type parsers struct {
	*language
	table *table.Table
	trees *tree.Parser

	// variants must do just as trees does.
	variants []variant

	silent   *runtime.Parser[struct{}] // wants no event, so its table skips the most
	stateful *runtime.Parser[string]   // its actions change the state
	concrete *cst.Parser               // nil if the language has includes
	lexer    *lex.Lexer                // only for the jobs
}

type variant struct {
	name string
	*tree.Parser
}

func newParsers(t testing.TB, l *language) *parsers {
	build := func(large bool, opts ...table.Option) *table.Table {
		return testkit.Must(table.Build(l.automaton(t, large), opts...))(t)
	}
	treesOf := func(built *table.Table) *tree.Parser { return testkit.Must(tree.NewParser(built))(t) }
	p := &parsers{language: l, table: build(false, l.tableOptions()...)}
	tuned := treesOf(p.table)
	p.trees = tuned.With(testkit.Untuned())
	p.variants = []variant{{"tuned", tuned}, {"large table", treesOf(build(true, l.tableOptions()...))}}
	if !l.forks && !l.has("Soft") { // with GLR, a soft keyword is also tried as a name
		p.variants = append(p.variants, variant{"GLR", treesOf(build(false, table.GLR()))})
	}
	p.silent = testkit.Must(runtime.NewParser(p.table, runtime.Actions[struct{}]{}))(t)
	p.stateful = testkit.Must(runtime.NewParser(p.table, statefulActions(p.table)))(t)
	var err error
	p.concrete, err = cst.NewParser(p.table)
	if (err != nil) != l.includes {
		t.Fatalf("%v: cst.NewParser: %v", l, err)
	}
	return p
}

// A trial is one input, with one set of options.
type trial struct {
	testing.TB
	*parsers
	input
	r       *rand.Rand
	repairs bool

	want   result               // of the plain parser of trees, with these options and KeepTrivia
	strict result               // and without Repair
	first  *runtime.SyntaxError // of the text, if it has any, whether or not it is also ambiguous
}

// options returns those of the trial, and some more.
func (t *trial) options(more ...runtime.Option) []runtime.Option {
	// A small budget keeps the test quick, and shows if a route counts its steps otherwise.
	meter := &machine.Meter{Allowance: 2000}
	opts := []runtime.Option{testkit.WithMeter(meter), runtime.WithState(new(state)), runtime.Files(t.files)}
	if t.repairs {
		opts = append(opts, runtime.Repair())
	}
	return append(opts, more...)
}

var takeFirstReading = runtime.Disambiguate(func(a, b runtime.Reading, _ any) int { return -1 })

// sameFirstError fails unless a route has found the first syntax error of the text, or has had to
// stop before it. A lexer that needs the actions cannot go on past an ambiguous text, for which
// none can run.
func (t *trial) sameFirstError(route string, err error) {
	t.Helper()
	if e := firstSyntaxError(err); e != nil || !t.usesState || t.repairs || !isAmbiguous(err) {
		t.same(route, describePlace(e), describePlace(t.first))
	}
}

// same fails unless a route has given what it should.
func (t *trial) same(route string, got, want any) {
	t.Helper()
	if g, w := fmt.Sprint(got), fmt.Sprint(want); g != w {
		t.fail(route, "\ngot  %s\nwant %s", g, w)
	}
}

func (t *trial) fail(route, format string, args ...any) {
	t.Helper()
	files := ""
	for _, name := range []string{"0", "1"}[:len(t.files)] {
		files += fmt.Sprintf(", %q", t.files[name].Data)
	}
	what := fmt.Sprintf(format, args...)
	t.Fatalf("%s, Repair %t, in {%v} on %q%s: %s", route, t.repairs, t.language, t.text, files, what)
}

// A tally counts the valid and the broken inputs that each feature has been tried on.
type tally struct {
	mu     sync.Mutex
	inputs int
	counts map[string]int
}

func (t *tally) add(l *language, isValid bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.inputs++
	for _, name := range l.names {
		t.counts[fmt.Sprint(name, isValid)]++
	}
}

// try takes an input through every route, with and without Repair, and reports whether it is valid.
func (p *parsers) try(t testing.TB, in input, r *rand.Rand) bool {
	var strict result
	var first *runtime.SyntaxError
	for _, repairs := range []bool{false, true} {
		trial := &trial{TB: t, parsers: p, input: in, r: r, repairs: repairs}
		trial.want = resultOf(p.trees.Parse(in.text, trial.options(runtime.KeepTrivia())...))
		if !repairs {
			strict = trial.want
			_, err := p.trees.Parse(in.text, trial.options(takeFirstReading)...)
			first = firstSyntaxError(err)
		}
		trial.first = first
		trial.strict = strict
		for _, check := range checks {
			check(trial)
		}
	}
	return strict.err == nil
}

// TestRoutesAgree tries 1,500 inputs, or 100,000 in a slow run.
func TestRoutesAgree(t *testing.T) {
	const inputsEach = 25
	languages := 60
	if testkit.Slow() {
		languages = 4000
	}
	seen := &tally{counts: map[string]int{}}
	t.Run("seed", func(t *testing.T) {
		for seed := range uint64(languages) {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				p := newParsers(t, drawLanguage(t, seed))
				r := rand.New(rand.NewPCG(seed, 2))
				for range inputsEach {
					seen.add(p.language, p.try(t, p.drawInput(r), r))
				}
			})
		}
	})
	if seen.inputs < languages*inputsEach { // some seeds were left out by -run, or have failed
		return
	}
	for _, list := range [][]feature{layouts, features, rareFeatures} {
		for _, f := range list {
			valid, broken := seen.counts[fmt.Sprint(f.name, true)], seen.counts[fmt.Sprint(f.name, false)]
			if min(valid, broken) < languages/2 {
				t.Errorf("%s: only %d valid and %d broken inputs", f.name, valid, broken)
			}
		}
	}
}

func FuzzRoutesAgree(f *testing.F) {
	for seed := range uint64(8) {
		in := drawLanguage(f, seed).drawInput(rand.New(rand.NewPCG(seed, 3)))
		f.Add(seed, in.text, seed%2 == 0)
	}
	f.Fuzz(func(t *testing.T, seed uint64, text string, hasCRLF bool) {
		p := newParsers(t, drawLanguage(t, seed))
		r := rand.New(rand.NewPCG(seed, 3))
		in := p.drawInput(r)
		in.text = text
		if hasCRLF {
			in.text = strings.ReplaceAll(in.text, "\n", "\r\n")
		}
		p.try(t, in, r)
	})
}
