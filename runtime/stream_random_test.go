package runtime_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

// naivePrefix returns how many of the terminals make a prefix, by Earley's method,
// and whether the input may end there.
func naivePrefix(g *grammar.Grammar, terminals []grammar.Symbol) (n int, ok bool) {
	e := testkit.NewEarley(g)
	for n < len(terminals) && slices.Contains(e.Expected(), terminals[n]) {
		e = e.Read(terminals[n])
		n++
	}
	return n, slices.Contains(e.Expected(), grammar.End)
}

// randomLetters returns a text for a random grammar, and its terminals.
func randomLetters(g *grammar.Grammar, r *rand.Rand) (text string, terminals []grammar.Symbol) {
	for range r.IntN(9) {
		letter := string(rune('a' + r.IntN(3)))
		if symbol, ok := g.Lookup("'" + letter + "'"); ok {
			text += letter + " "
			terminals = append(terminals, symbol)
		}
	}
	return text, terminals
}

func TestPrefixesAndItemsAgreeWithEarley(t *testing.T) {
	items := 0
	test := func(p *tree.Parser, r *rand.Rand) {
		g := p.Table().Grammar()
		for range 10 {
			text, terminals := randomLetters(g, r)
			n, ok := naivePrefix(g, terminals)
			_, end, err := p.ParsePrefix(text)
			if strings.Contains(fmt.Sprint(err), "ambig") {
				continue
			}
			if ok != (err == nil) || ok && end != max(0, 2*n-1) {
				t.Fatalf("%v\non %q: got %d, %v, want %d tokens, %v", g, text, end, err, n, ok)
			}
			for node, err := range p.ParseEach(&cutReader{text, 3, r}) {
				if strings.Contains(fmt.Sprint(err), "ambig") {
					terminals = nil
					break
				}
				n, ok := naivePrefix(g, terminals)
				if !ok || n == 0 {
					n = len(terminals)
					ok = false
				}
				if ok != (err == nil) || ok && len(strings.Fields(words(node))) != n {
					t.Fatalf("%v\non %q: got %q, %v, want %d tokens, %v", g, text, words(node), err, n, ok)
				}
				terminals = terminals[n:]
				items++
			}
			if len(terminals) > 0 {
				t.Fatalf("%v\non %q: %d tokens are lost", g, text, len(terminals))
			}
		}
	}
	conflictFree(t, 200, test)
	generalParsers(t, 200, false, test)
	if items < 1000 {
		t.Errorf("only %d items", items)
	}
}

var moreStreamLanguages = map[string]streamLanguage{
	"error productions": {
		"%token W [a-z]+; item: W ('+' W)* ';' | error ';'",
		func(*grammar.Builder) {},
		[]string{"a;", "a + b;\n", "+;", "a b;", " "},
	},
	"lines that go on": {
		"%token W [a-z]+; item: W ('.' W)* ';'",
		func(b *grammar.Builder) {
			b.LineBreaks("';'").NotBefore("'.'")
			b.Skip(`/\*(?s:.*?)\*/`)
		},
		[]string{"a\n", "a\n  .b\n", "a.\nb;", "c\r\n\n", "a /*\n*/\n.c\n", " "},
	},
	"verbatim": {
		`%token W [a-z]+; %token NL \r\n; item: W (',' W)* NL`,
		func(b *grammar.Builder) { b.Verbatim() },
		[]string{"a\r\n", "a,bc\r\n"},
	},
	"newlines": {
		`%token W [a-z]+; %token NL \n; item: W* NL`,
		func(b *grammar.Builder) { b.Skip(` +`) },
		[]string{"a\r\n", "a bc\n", "\n"},
	},
	"long quotes": {
		`%token Q "[^"\n]*"; %token L """(?s:.*?)"""; item: Q | L | T ';' | '/'`,
		func(b *grammar.Builder) {
			b.Skip(`/\*(?s:.*?)\*/`)
			b.Token("T", `[a-z]+`, grammar.When(func(_ any, text string) bool { return text != "n" }))
		},
		[]string{`"" `, "\"\"\"a\n\"b\"\"\" ", "/* a\n*/", "/ ", "no;", "\n"},
	},
}

// damaged returns a text of l, mostly with a mistake.
func (l streamLanguage) damaged(r *rand.Rand) string {
	text := ""
	for range r.IntN(12) {
		text += l.pieces[r.IntN(len(l.pieces))]
	}
	cut := r.IntN(len(text) + 1)
	before, after := text[:cut], text[cut:]
	return before + []string{after, "", "?" + after, after[min(1, len(after)):]}[r.IntN(4)]
}

func TestItemsDoNotDependOnReads(t *testing.T) {
	for _, languages := range []map[string]streamLanguage{streamLanguages, moreStreamLanguages} {
		for name, l := range languages {
			t.Run(name, func(t *testing.T) {
				item, _ := l.parsers(t)
				r := rand.New(rand.NewPCG(18, uint64(len(name))))
				for round := range testkit.Rounds(150) {
					p := item
					if round%2 == 0 {
						p = item.With(runtime.Repair())
					}
					text := l.damaged(r)
					want := each(p, strings.NewReader(text))
					for _, most := range []int{1, 5} {
						if got := each(p, &cutReader{text, most, r}); got != want {
							t.Fatalf("%q in pieces of %d:\ngot  %s\nwant %s", text, most, got, want)
						}
					}
				}
			})
		}
	}
}

func TestMoreItemsAgreeWithAList(t *testing.T) {
	for name, l := range moreStreamLanguages {
		if name == "error productions" { // a list is silent for three tokens after an error
			continue
		}
		t.Run(name, func(t *testing.T) {
			item, list := l.parsers(t)
			r := rand.New(rand.NewPCG(19, uint64(len(name))))
			for range testkit.Rounds(200) {
				text := l.damaged(r)
				if strings.Count(text, "\r") != strings.Count(text, "\r\n") {
					continue
				}
				whole, wantErr := list.Parse(text)
				var got []string
				var gotErr error
				for n, err := range item.ParseEach(&cutReader{text, 2, r}) {
					got = append(got, words(n))
					gotErr = err
				}
				if brief(gotErr) != brief(wantErr) || wantErr == nil && strings.Join(got, " ") != words(whole) {
					t.Fatalf("%q: got %q, %s, want %q, %s", text, got, brief(gotErr), words(whole), brief(wantErr))
				}
			}
		})
	}
}
