package testkit

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
)

// A Plain is a grammar of bare productions and precedence, in the form of the
// shared JSON files.
type Plain struct {
	Name       string
	Start      string
	Terminals  []string
	Precedence []Level
	Rules      []Rule
	Bison      map[string]Counts // by "lalr1", "ielr1" and "lr1"
}

// A Level is a level of precedence.
type Level struct {
	Assoc     string
	Terminals []string
}

// A Rule is one production.
type Rule struct {
	LHS  string
	RHS  []string
	Prec string
}

// Counts are the size of an automaton and its conflicts.
type Counts struct {
	States       int
	ShiftReduce  int `json:"shift_reduce"`
	ReduceReduce int `json:"reduce_reduce"`
}

// SharedNames lists the shared grammars of real languages.
var SharedNames = []string{"awk", "gojq", "lua", "mruby", "php7", "postgres", "promql"}

// ReadShared decodes a JSON file in the folder that VIABLE_SHARED names, or
// skips the test if that is not set.
func ReadShared[T any](t testing.TB, name string) T {
	t.Helper()
	dir := os.Getenv("VIABLE_SHARED")
	if dir == "" {
		t.Skip("VIABLE_SHARED does not name the folder of shared test data")
	}
	var v T
	if err := json.Unmarshal(Must(os.ReadFile(filepath.Join(dir, name)))(t), &v); err != nil {
		t.Fatal(err)
	}
	return v
}

// Shared returns one of [SharedNames].
func Shared(t testing.TB, name string) *Plain {
	t.Helper()
	p := ReadShared[*Plain](t, "grammars/"+name+".json")
	p.Name = name
	return p
}

// Builder declares p, with white space skipped.
func (p *Plain) Builder() *grammar.Builder {
	b := grammar.New()
	b.Skip(`\s+`)
	b.Terminals(p.Terminals...)
	declare := map[string]func(...string){
		"left":       b.Left,
		"right":      b.Right,
		"nonassoc":   b.NonAssoc,
		"precedence": b.Precedence,
	}
	for _, level := range p.Precedence {
		declare[level.Assoc](level.Terminals...)
	}
	for _, r := range p.Rules {
		alt := b.Rule(r.LHS).Is(strings.Join(r.RHS, " "))
		if r.Prec != "" {
			alt.Prec(r.Prec)
		}
	}
	b.Start(p.Start)
	return b
}

// Grammar builds p.
func (p *Plain) Grammar(t testing.TB) *grammar.Grammar {
	t.Helper()
	return Must(p.Builder().Build())(t)
}

// String returns p as input for Bison. It owes nothing to package yacc, so that
// each can check the other.
func (p *Plain) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%%token %s\n%%start %s\n", strings.Join(p.Terminals, " "), p.Start)
	for _, level := range p.Precedence {
		fmt.Fprintf(&b, "%%%s %s\n", level.Assoc, strings.Join(level.Terminals, " "))
	}
	b.WriteString("%%\n")
	for _, r := range p.Rules {
		fmt.Fprintf(&b, "%s: %s", r.LHS, strings.Join(r.RHS, " "))
		if r.Prec != "" {
			b.WriteString(" %prec " + r.Prec)
		}
		b.WriteString(";\n")
	}
	return b.String()
}

// Random returns a small grammar that depends on seed alone, in which every
// rule is reachable and derives a sentence. Its terminals are letters, and
// some of its productions are empty.
func Random(seed int, precedence bool) *Plain {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	aboutRule := func(d grammar.Diagnostic) bool { return strings.HasPrefix(d.Message, "rule") }
	for {
		p := &Plain{Name: fmt.Sprint("seed ", seed), Start: "S"}
		p.Terminals = strings.Fields("'a' 'b' 'c' 'd' 'e'")[:2+r.IntN(4)]
		p.addRandomRules(r, precedence)
		p.addRandomLevels(r, precedence)
		g, err := p.Builder().Build()
		if err == nil && !slices.ContainsFunc(g.Warnings(), aboutRule) {
			return p
		}
	}
}

func (p *Plain) addRandomRules(r *rand.Rand, precedence bool) {
	lengths := []int{0, 1, 1, 2, 2, 2, 3, 3, 4}
	names := strings.Fields("S A B C D E")[:1+r.IntN(6)]
	for _, lhs := range names {
		for range 1 + r.IntN(3) {
			rule := Rule{LHS: lhs}
			for range oneOf(r, lengths) {
				from := names
				if r.IntN(9) < 5 {
					from = p.Terminals
				}
				rule.RHS = append(rule.RHS, oneOf(r, from))
			}
			if precedence && r.IntN(4) == 0 {
				rule.Prec = oneOf(r, p.Terminals)
			}
			p.Rules = append(p.Rules, rule)
		}
	}
}

func (p *Plain) addRandomLevels(r *rand.Rand, precedence bool) {
	for _, i := range r.Perm(len(p.Terminals)) {
		if !precedence || r.IntN(4) == 0 {
			continue
		}
		if len(p.Precedence) == 0 || r.IntN(3) > 0 {
			assoc := oneOf(r, []string{"left", "right", "nonassoc", "precedence"})
			p.Precedence = append(p.Precedence, Level{Assoc: assoc})
		}
		level := &p.Precedence[len(p.Precedence)-1]
		level.Terminals = append(level.Terminals, p.Terminals[i])
	}
}

func oneOf[T any](r *rand.Rand, list []T) T { return list[r.IntN(len(list))] }
