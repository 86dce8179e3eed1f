package runtime_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
)

func TestTokenSource(t *testing.T) {
	p := parser(t, "%terminals WORD; s: WORD '=' WORD")
	word := testkit.Symbols(t, p.Table().Grammar(), "WORD")[0]
	equals := testkit.Symbols(t, p.Table().Grammar(), "'='")[0]
	supplied := &tokenList{{Symbol: word, Text: "a"}, {Symbol: equals, Text: "is"}, {Symbol: word, Text: "b"}}
	if n, err := p.ParseTokens(supplied); err != nil || n.String() != `(s "a" "is" "b")` {
		t.Errorf("got %v, %v", n, err)
	}
	f := runtime.NewFile("f", "a\n=")
	for want, tokens := range map[string]tokenList{
		"f:2:2: unexpected end of input, expected WORD": {
			{Symbol: word, Span: f.Span(0, 1)},
			{Symbol: equals, Span: f.Span(2, 3)},
		},
		`offset 7: unexpected "=", expected WORD`: {{Symbol: equals, Span: runtime.Span{Start: 7, End: 8}}},
		"symbol 99, which is not a terminal":      {{Symbol: 99}},
	} {
		if _, err := p.ParseTokens(&tokens); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	p = parser(t, arithmetic)
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	if n, err := p.ParseTokens(lexer.Scan(runtime.NewFile("", " 1 + 2 "))); err != nil || n.Span.Text() != "1 + 2" {
		t.Errorf("got %v, %v", n, err)
	}
}

type spliced []runtime.Token

func (s *spliced) Next() (runtime.Token, error) {
	if len(*s) == 0 {
		return runtime.Token{}, io.EOF
	}
	next := (*s)[0]
	*s = (*s)[1:]
	return next, nil
}

func TestSplicedFiles(t *testing.T) {
	const items = "%token W [a-z]+; s: item*; item: mark W ('.' W)? | '(' W ')'; "
	checkSplicing(t, parser(t, items+"mark: '!'?"))
	checkSplicing(t, parser(t, items+"mark: ε"))
}

func checkSplicing(t *testing.T, p *tree.Parser) {
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	tokens := func(name, text string) (list spliced) {
		scanner := lexer.Scan(runtime.NewFile(name, text))
		for {
			token := testkit.Must(scanner.Next())(t)
			if token.Symbol == grammar.End {
				return list
			}
			list = append(list, token)
		}
	}
	outer := tokens("a", "   one two.")
	source := slices.Concat(outer[:1], tokens("b", "x.y z"), outer[1:], tokens("c", "long"))
	var got []string
	for n := range testkit.Must(p.ParseTokens(&source))(t).All() {
		if !n.IsToken() {
			got = append(got, fmt.Sprint(n.Span.Pos(), "=", n.Span.Text()))
		}
	}
	const want = "a:1:4=one two.|a:1:4=one|a:1:4=|b:1:1=x.y|b:1:1=|b:1:5=z|b:1:5=|a:1:8=two.|a:1:8="
	if strings.Join(got, "|") != want {
		t.Errorf("got %q", got)
	}
	source = slices.Concat(tokens("a", " ("), tokens("b", "\ny"))
	_, err := p.ParseTokens(&source)
	e := syntaxError(t, err)
	if e.Pos.String() != "b:2:2" || e.Unclosed.Text() != "(" || !strings.Contains(e.Message, "at a:1:2") {
		t.Errorf("got %v", e)
	}
}
