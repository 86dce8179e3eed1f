package runtime_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
)

// outline returns a parser of assignments and blocks, whose value spells out each
// statement with its place and trivia. A lexer that has an include directive reads
// every token with Choose, and so is the reference for the quick ways.
func outline(layout string, byChoose bool, opts ...viable.CompileOption) *viable.Parser[[]string] {
	g := viable.New()
	g.Skip(`#.*|/\*(?s:.*?)\*/|\\\n`)
	if byChoose {
		g.Skip(`@include (\w+)`, viable.Include(`\w+$`))
	}
	g.Literal(`"`, viable.Push("string"))
	g.Literal(`"`, viable.In("string"), viable.Pop())
	g.Left("+", ".")
	name := viable.Token(g, "name", `\pL+`, viable.Text, viable.NotFollowedBy(`\?`))
	expr := viable.Rule[string](g, "expression")
	expr.Is(
		name,
		viable.Token(g, "text", `[^"]+`, viable.Text, viable.In("string")).Between(`"`, `"`),
		expr.Between("(", ")"),
		viable.Seq3(expr, viable.OneOf("+", "."), expr, func(a, op, b string) string { return a + op + b }),
	)
	statement := viable.Rule[string](g, "statement")
	list := viable.Many1(statement)
	end := ";"
	block := list.Between("{", "}")
	switch layout {
	case "indentation":
		g.Indentation()
		end = viable.Newline
		block = list.Between(viable.Indent, viable.Dedent).After(viable.Newline).After("{")
	case "after":
		g.LineBreaks(";").After(name, viable.OneOf(")", `"`))
	case "context":
		g.LineBreaks(";").NotBefore(viable.OneOf("."))
	default:
		g.Skip(`\s+`)
	}
	statement.Is(
		viable.Seq3(name.Then("="), expr.Then(end), viable.Here(), func(a, b string, c viable.Context) string {
			span := c.Span()
			return fmt.Sprintf("%q", []any{a, b, span.Pos(), span.Text(), span.Leading(), span.Trailing()})
		}),
		viable.Seq2(expr.After("if"), block, func(a string, b []string) string { return fmt.Sprint(a, b) }),
	)
	return viable.MustCompile(list, opts...)
}

// outlineText returns a text for outline, with up to two changes.
func outlineText(r *rand.Rand, layout string) string {
	text := "a = b + (c +\n d);\nif é {\n  b = \"x y\" . c; # z\n\n  if (a) {\n    c = d;\n  }\n}\ne = f;\ng = h;\n"
	switch layout {
	case "indentation":
		text = strings.NewReplacer(";", "", "}", "").Replace(text)
	case "after", "context":
		text = strings.ReplaceAll(text, ";", "")
	}
	pieces := []string{"", "", " ", "\n", "\n ", "\\\n", "/*\n*/", "#", "(", ")", `"`, "a", "+", ".", "?", "if ", ";"}
	for range r.IntN(3) {
		i := r.IntN(len(text))
		text = text[:i] + pieces[r.IntN(len(pieces))] + text[i+r.IntN(2):]
	}
	if r.IntN(4) == 0 {
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

func TestQuickReadingAgreesWithChoose(t *testing.T) {
	for _, layout := range []string{"none", "indentation", "after", "context"} {
		optionSets := [][]viable.Option{nil, {viable.KeepTrivia()}}
		if layout == "indentation" { // in the others, a repair may insert on either side of a space
			optionSets = append(optionSets, []viable.Option{viable.KeepTrivia(), viable.Repair()})
		}
		for _, method := range [][]viable.CompileOption{nil, {viable.GLR()}} {
			quick := outline(layout, false, method...)
			plain := outline(layout, true, method...)
			accepted := 0
			for seed := range testkit.Rounds(150) {
				text := outlineText(rand.New(rand.NewPCG(uint64(seed), 0)), layout)
				opts := optionSets[seed%len(optionSets)]
				got, gotErr := quick.Parse(text, opts...)
				want, wantErr := plain.Parse(text, opts...)
				if fmt.Sprint(got, gotErr) != fmt.Sprint(want, wantErr) {
					t.Errorf("%s, %q:\ngot  %v, %v\nwant %v, %v", layout, text, got, gotErr, want, wantErr)
				}
				if gotErr == nil {
					accepted++
				}
			}
			if accepted < 30 {
				t.Errorf("%s: only %d texts were accepted", layout, accepted)
			}
		}
	}
}
