package machine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// A language is one that wants every event, with its grammar.
type language struct {
	*machine.Language
	g *cfg.Grammar
}

func newLanguage(built *table.Table) (language, error) {
	g := hidden.Open(built).A.G
	firstSets := func() bitset.Matrix { return hidden.Open(first.Build(built.Grammar())).First }
	l, err := machine.NewLanguage(hidden.Open(built), slices.Repeat([]bool{true}, event.NumKinds(g)), false, firstSets)
	return language{l, g}, err
}

// A recorder is a machine that lists its events.
type recorder struct {
	machine.Machine
	events []event.Event
}

func (l language) recorder() *recorder {
	r := new(recorder)
	r.Init(l.Language, func(*event.Env) event.Sink {
		return event.NewUniform(l.g, func(e *event.Event) { r.events = append(r.events, *e) })
	})
	r.Configure(&machine.Defaults)
	return r
}

// reset readies r for another parse.
func (r *recorder) reset() *machine.Machine {
	r.Release()
	r.Configure(&machine.Defaults)
	r.events = nil
	return &r.Machine
}

// statements returns a language that has a mode for strings, and a fork that lasts over many tokens.
func statements(t *testing.T) language {
	b := testkit.Builder(`%token name [a-z]+; %token number [0-9]+(\.[0-9]+)?; %start p s; p: s*; ` +
		"s: a '=' e ';' | b '=' e '!' | '=' e ';' | '{' s* '}'; a: name; b: name; " +
		"e: name | number | number '.' name | '(' e ')' | '<' chars? '>'")
	b.Literal("'<'", grammar.Push("string"))
	b.Literal("'>'", grammar.In("string"), grammar.Pop())
	b.Token("chars", `[^>]+`, grammar.In("string"))
	return testkit.Must(newLanguage(testkit.Table(t, b, lr.LALR1, table.GLR())))(t)
}

// statement returns a random one of that language.
func statement(r *rand.Rand) string {
	if r.IntN(4) == 0 {
		return "{\n" + statement(r) + " " + statement(r) + "\n}"
	}
	depth := []int{0, 1, 40}[r.IntN(3)]
	value := []string{"abc", "1", "1.5", "1.x", "<>", "<a = b;>"}[r.IntN(6)]
	form := []string{"x = %s;", "x = %s!", "= %s;"}[r.IntN(3)]
	return fmt.Sprintf(form, strings.Repeat("(", depth)+value+strings.Repeat(")", depth))
}

// A parse with Repair is rehearsed, and so goes back to a snapshot before each stretch.
func TestRehearsalLeavesNoTrace(t *testing.T) {
	l := statements(t)
	r := rand.New(rand.NewPCG(1, 1))
	m := l.recorder()
	for range testkit.Rounds(100) {
		before := statement(r) + " x = (1"
		after := "! " + statement(r)
		machine.ParseText(m.reset(), before+")"+after)
		want := kinds(m.events)
		for closers, mistakes := range map[string]int{")": 0, "": 1, "))": 1} {
			text := before + closers + after
			m.reset().Settings().Repair = true
			machine.ParseText(&m.Machine, text)
			accepted, errs := m.Finish()
			if !accepted || len(errs) != mistakes || !slices.Equal(kinds(m.events), want) {
				t.Fatalf("%s: accepted %t, %v, and\n%v, want\n%v", text, accepted, errs, kinds(m.events), want)
			}
		}
	}
}

func kinds(events []event.Event) (list []event.Kind) {
	for _, e := range events {
		list = append(list, e.Kind)
	}
	return list
}
