package lex_test

import (
	"fmt"
	"math/rand/v2"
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

// both returns a parser and a lexer for names, and whatever declare adds.
func both(t *testing.T, rhs string, declare func(*grammar.Builder)) (*tree.Parser, *lex.Lexer) {
	b := grammar.New()
	b.Skip(` +`)
	b.Token("NAME", `[a-z]+`)
	declare(b)
	b.Rule("file").Is(rhs)
	g := testkit.Must(b.Build())(t)
	a := testkit.Must(lr.Build(g, lr.LALR1))(t)
	return testkit.Must(tree.NewParser(testkit.Must(table.Build(a))(t)))(t), testkit.Must(lex.Build(g))(t)
}

// uncommented is a filter that drops the tokens that begin with #.
type uncommented struct{ *lex.Scanner }

func (s uncommented) Next() (runtime.Token, error) {
	for {
		token, err := s.Scanner.Next()
		if err != nil || !strings.HasPrefix(token.Text, "#") {
			return token, err
		}
	}
}

// describe lists the tokens of a tree, with their texts and places.
func describe(root *tree.Node, err error) string {
	if err != nil {
		return "error"
	}
	var b strings.Builder
	for n := range root.Tokens() {
		fmt.Fprintf(&b, "%d %q %d-%d, ", n.Symbol, n.Text, n.Span.Start, n.Span.End)
	}
	return b.String()
}

func TestFinalNewlineThroughFilter(t *testing.T) {
	p, lexer := both(t, `(NAME '\n')*`, func(b *grammar.Builder) { b.Token("COMMENT", `#[a-z]*`) })
	want := testkit.Must(p.Parse("a\nb"))(t).String()
	for _, text := range []string{"a\nb", "a\nb\n", "a #x\nb #y", "a\nb\n#z", "a\r\nb "} {
		got, err := p.ParseTokens(uncommented{lexer.Scan(runtime.NewFile("", text))})
		if err != nil || got.String() != want {
			t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestSameTokensAsParser(t *testing.T) {
	pieces := []string{"a", "a", "if", " ", "  ", "\n", "\n", "\r\n", "\r", "#c", "(", ")", ";", "\uFEFF"}
	for rhs, declare := range map[string]func(*grammar.Builder){
		`(NAME+ '\n')*`:                  func(b *grammar.Builder) { b.Skip(`#[a-z]*`) },
		`(NAME | 'if' | '\n')*`:          func(b *grammar.Builder) { b.Skip(`#.*\n`) },
		`NAME* '\n'`:                     func(*grammar.Builder) {},
		`(NAME? END)*`:                   func(b *grammar.Builder) { b.Token("END", `;|\n+`) },
		`(NAME | NOTE)*`:                 func(b *grammar.Builder) { b.Token("NOTE", `#.*\n`) },
		`(NAME+ NEWLINE|INDENT|DEDENT)*`: func(b *grammar.Builder) { b.Indentation() },
		`(NAME | '(' TEXT? EOL)*`: func(b *grammar.Builder) {
			b.Literal("'('", grammar.Push("line"))
			b.Token("TEXT", `.+`, grammar.In("line"))
			b.Token("EOL", `\n`, grammar.In("line"), grammar.Pop())
		},
	} {
		p, lexer := both(t, rhs, declare)
		r := rand.New(rand.NewPCG(1, 0))
		accepted := 0
		for range testkit.Rounds(2000) {
			text := ""
			for range r.IntN(6) {
				text += pieces[r.IntN(len(pieces))]
			}
			want := describe(p.Parse(text))
			if got := describe(p.ParseTokens(lexer.Scan(runtime.NewFile("", text)))); got != want {
				t.Errorf("%s on %q: got %s, want %s", rhs, text, got, want)
				break
			}
			if want != "error" {
				accepted++
			}
		}
		if accepted < 100 {
			t.Errorf("%s: only %d texts were accepted", rhs, accepted)
		}
	}
}
