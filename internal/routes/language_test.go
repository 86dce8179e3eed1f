package routes

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// A language is a grammar that has been drawn, with what it takes to write its texts. Its
// start symbols are items, which is a list, and item.
type language struct {
	r     *rand.Rand
	names []string // of its layout and features

	declarations []func(*grammar.Builder)
	order        []string              // of the rules
	rules        map[string][][]string // in which "~" stands between two symbols that nothing may part
	hidden       []string
	terminator   string
	notBefore    []string

	words  map[string][]string // for the terminals that are not simply their literal
	gaps   []string            // that may stand between two tokens
	placed []string            // the terminals that can stand only in some places

	indents, includes, usesState bool
	forks                        bool // its table may have conflicts
	isAmbiguous                  bool // and it may take more than linear time

	method lr.Method
}

func oneOf[T any](r *rand.Rand, list ...T) T { return list[r.IntN(len(list))] }

// drawLanguage returns the language of a seed. It has conflicts only if it is meant to fork.
func drawLanguage(t testing.TB, seed uint64) *language {
	r := rand.New(rand.NewPCG(seed, 1))
	for {
		l := newLanguage(r, layouts[seed%uint64(len(layouts))])
		_, err := table.Build(l.automaton(t, false), l.tableOptions()...)
		if err == nil {
			return l
		}
		if !slices.Contains(l.names, "random rules") {
			t.Fatalf("%v: %v", l, err)
		}
	}
}

func newLanguage(r *rand.Rand, layout feature) *language {
	l := &language{r: r, rules: map[string][][]string{}, words: map[string][]string{}, gaps: []string{" ", "  "}}
	l.method = oneOf(r, lr.LALR1, lr.LALR1, lr.IELR1)
	l.add(layout)
	l.token("name", oneOf(r, `[a-z]+`, `\p{Ll}+`), []string{"a", "bc", "iff"})
	l.token("number", `[0-9]+(\.[0-9]+)?`, []string{"1", "23", "4.5"})
	l.rule("item", "name '=' e end", "'if' e block", "'if' e block 'else' block")
	l.rule("e", "term")
	l.rule("term", "name", "number", "'(' e ')'", "'[' elements ']'")
	l.rule("elements", "", "e")
	l.operator("'+'")
	if l.indents {
		l.rule("block", "':' NEWLINE INDENT item+ DEDENT")
	} else {
		l.rule("block", "'{' item* '}'")
		l.rule("item", "block")
	}
	share := oneOf(r, 2, 4, 8)
	for _, f := range features {
		if r.IntN(share) == 0 {
			l.add(f)
		}
	}
	for _, f := range rareFeatures {
		if r.IntN(6) == 0 {
			l.add(f)
		}
	}
	l.isAmbiguous = l.isAmbiguous || l.forks && slices.Contains(l.names, "random rules")
	return l
}

func (l *language) String() string { return strings.Join(l.names, ", ") }

func (l *language) add(f feature) {
	l.names = append(l.names, f.name)
	f.add(l)
}

func (l *language) declare(d func(*grammar.Builder)) { l.declarations = append(l.declarations, d) }

// rule adds alternatives to a rule.
func (l *language) rule(name string, alternatives ...string) {
	if l.rules[name] == nil {
		l.order = append(l.order, name)
	}
	for _, alternative := range alternatives {
		symbols := strings.Fields(alternative)
		for i := range symbols {
			if symbols[i] == "end" {
				symbols[i] = l.terminator
			}
		}
		l.rules[name] = append(l.rules[name], symbols)
	}
}

func (l *language) token(name, pattern string, words []string, opts ...grammar.TokenOption) {
	l.words[name] = words
	l.declare(func(b *grammar.Builder) { b.Token(name, pattern, opts...) })
	if len(opts) > 0 {
		l.placed = append(l.placed, name)
	}
}

func (l *language) literal(name string, opts ...grammar.TokenOption) {
	l.declare(func(b *grammar.Builder) { b.Literal(name, opts...) })
	l.placed = append(l.placed, name)
}

func (l *language) skip(pattern string, opts ...grammar.TokenOption) {
	l.declare(func(b *grammar.Builder) { b.Skip(pattern, opts...) })
}

func (l *language) comment(pattern string, texts ...string) {
	l.skip(pattern)
	l.gaps = append(l.gaps, texts...)
}

// operator adds binary operators.
func (l *language) operator(names ...string) {
	l.rule("e")
	for _, name := range names {
		l.rules["e"] = append(l.rules["e"], []string{"e", name, "term"})
	}
}

// terminate names the terminal that ends a statement, and the ways to write it.
func (l *language) terminate(name string, words ...string) {
	l.terminator = name
	l.words[name] = words
}

func (l *language) continueLines(breaks grammar.LineBreaks) {
	if l.notBefore != nil {
		breaks.NotBefore(l.notBefore...)
	}
}

// lastTokens returns the terminals that a term can end with, and those that stand before a
// statement's terminator.
func (l *language) lastTokens() []string {
	last := []string{"'}'"}
	add := func(symbol string) {
		if l.rules[symbol] == nil && symbol != "error" && !slices.Contains(last, symbol) {
			last = append(last, symbol)
		}
	}
	for _, symbols := range l.rules["term"] {
		add(symbols[len(symbols)-1])
	}
	for _, symbols := range l.rules["item"] {
		if n := len(symbols); n > 1 && symbols[n-1] == l.terminator {
			add(symbols[n-2])
		}
	}
	return last
}

// addRandomRules adds a statement whose rules are drawn symbol by symbol. None of their
// tokens can start an item, or a list could be cut into items in several ways.
func (l *language) addRandomRules() {
	l.rule("item", "'do' r0 end")
	for i := range 3 {
		rule := fmt.Sprint("r", i)
		l.rule(rule, oneOf(l.r, "", "number", "'('", "'(' '('"))
		for range 1 + l.r.IntN(2) {
			var symbols []string
			for range 1 + l.r.IntN(3) {
				symbols = append(symbols, oneOf(l.r, "r0", "r1", "r2", "number", "'('", "')'", "'+'", "'='"))
			}
			l.rule(rule, strings.Join(symbols, " "))
		}
	}
}

// automaton builds the automaton. If large is set, a production that no text uses is too
// long for a parser to store the cells of its table.
func (l *language) automaton(t testing.TB, large bool) *lr.Automaton {
	b := grammar.New()
	for _, declare := range l.declarations {
		declare(b)
	}
	b.Rule("items").Is("item*")
	for _, name := range l.order {
		rule := b.Rule(name)
		if slices.Contains(l.hidden, name) {
			rule.Hide()
		}
		for _, symbols := range l.rules[name] {
			rule.Is(strings.ReplaceAll(strings.Join(symbols, " "), "~", ""))
		}
	}
	length := 31
	if large {
		length++
	}
	b.Terminals("pad")
	b.Rule("padding").Is(strings.Repeat("pad ", length))
	b.Start("items", "item", "padding")
	g, err := b.Build()
	if err != nil {
		t.Fatalf("%v: %v", l, err)
	}
	return testkit.Must(lr.Build(g, l.method))(t)
}

func (l *language) tableOptions() []table.Option {
	if l.forks {
		return []table.Option{table.GLR()}
	}
	return nil
}

func (l *language) has(feature string) bool { return slices.Contains(l.names, feature) }

// mayBeOutOfPlace reports whether the lexer may be unable to give a terminal where the grammar
// allows it, for its mode or the text before it.
func (l *language) mayBeOutOfPlace(terminal string) bool {
	return slices.Contains(l.placed, terminal) || l.has("modes") || l.has("Delimiter")
}
