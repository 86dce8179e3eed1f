package runtime_test

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// outline declares assignments and blocks, with a layout and one further feature.
func outline(layout, feature string) *grammar.Builder {
	b := grammar.New()
	b.Skip(`#.*|/\*(?s:.*?)\*/|\\\n`)
	b.Literal(`'"'`, grammar.Push("string"))
	b.Literal(`'"'`, grammar.In("string"), grammar.Pop())
	b.Token("text", `[^"]+`, grammar.In("string"))
	b.Left("'+'", "'.'")
	b.Rule("list").Is("statement+")
	b.Rule("expr").Is(`name | '"' text '"' | '(' expr ')' | expr '+' expr | expr '.' expr`)
	operands := []string{"name", "')'", `'"'`}
	if feature == "state" || feature == "documents" || feature == "conditions" {
		operands = append(operands, "odd")
	}
	end := "';'"
	block := "list '}'"
	switch layout {
	case "indentation":
		b.Indentation()
		end = "NEWLINE"
		block = "NEWLINE INDENT list DEDENT"
	case "after":
		b.LineBreaks("';'").After(operands...)
	case "context":
		b.LineBreaks("';'").NotBefore("'.'")
	default:
		b.Skip(`\s+`)
	}
	b.Rule("statement").Is("name '=' expr " + end + " | 'if' expr '{' " + block)
	switch feature {
	case "include":
		b.Skip(`@\w+`, grammar.Include(`\w+`))
	case "state":
		isOdd := func(statements *int, _ string) bool { return *statements%2 == 1 }
		b.Token("odd", `\pL+`, grammar.When(isOdd))
		b.Rule("expr").Is("odd")
		b.Rule("statement").Is("odd '=' expr " + end)
	case "documents":
		b.Token("odd", `<[A-Z]`, grammar.Delimiter(`[A-Z]`), grammar.BodyBelow())
		b.Rule("expr").Is("odd")
	case "conditions":
		fence := grammar.Delimiter(`%+`)
		b.Token("fence", `%+<`, fence, grammar.Push("raw"))
		b.Token("raw", `[^>]+|>`, grammar.In("raw"))
		b.Token("odd", `>%+`, fence, grammar.In("raw"), grammar.Pop())
		b.Token("letter", `\$`, grammar.Match(func(text string) (int, error) { return min(2, len(text)), nil }))
		b.Token("label", `\pL+:`, grammar.AtLineStart())
		b.Literal("'!'", grammar.Adjacent())
		b.Rule("expr").Is("fence raw+ odd | letter '!' name")
		b.Rule("statement").Is("label name " + end)
	}
	b.Token("name", `\pL+`, grammar.NotFollowedBy(`\?`))
	return b
}

// speller returns a parser whose value spells out the tree, with places and trivia.
// Its state counts statements.
func speller(t *testing.T, b *grammar.Builder, opts ...table.Option) *runtime.Parser[string] {
	built := testkit.Table(t, b, lr.LALR1, opts...)
	statement := testkit.Symbols(t, built.Grammar(), "statement")[0]
	return testkit.Must(runtime.NewParser(built, runtime.Actions[string]{
		Token: func(t runtime.Token) (string, error) {
			return fmt.Sprintf("%d:%q%q", t.Symbol, t.Span.Leading(), t.Text), nil
		},
		Reduce: func(r runtime.Reduction[string]) (string, error) {
			if built.Grammar().LHS(r.Production) == statement {
				*r.State.(*int)++
			}
			return fmt.Sprint(r.Span.Pos(), r.Span.End, r.Values), nil
		},
	}))(t)
}

// laidOut returns text without the punctuation that a layout has no use for.
func laidOut(layout, text string) string {
	switch layout {
	case "indentation":
		return strings.NewReplacer(";", "", "}", "").Replace(text)
	case "after", "context":
		return strings.ReplaceAll(text, ";", "")
	}
	return text
}

// outlineText returns a text for outline, with up to two changes.
func outlineText(r *rand.Rand, layout, text string) string {
	text = laidOut(layout, text)
	pieces := []string{
		"", "", " ", "\n", "\n ", "\n\t\n", "\\\n", "/*\n*/", "/*", "*/", "#",
		"(", ")", `"`, "a", "+", ".", "?", "if ", ";", "@", "\xff",
	}
	for range r.IntN(3) {
		i := r.IntN(len(text))
		text = text[:i] + pieces[r.IntN(len(pieces))] + text[i+r.IntN(2):]
	}
	if r.IntN(4) == 0 {
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

// outlineInput returns a text for outline, and the file that it may include.
func outlineInput(seed int, layout, feature string) (string, fs.FS) {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	text := "a = b + (c +\n d);\nif é {\n  b = \"x y\" . c; # z\n\n  if (a) {\n    c = d;\n  }\n}\ne = f;\ng = h;\n"
	switch feature {
	case "documents":
		text = "a = <A + b + <B; # z\n x\nA\n\n B\nif <C {\nC\n  c = (<D +\ny\nD\n d);\n  e = <E;\n\nE\n}\nf = <F;\nF\n"
	case "conditions":
		text = strings.Replace(text, "e = f", "l: m;\ne = $a!b + %%<c>%\n>%%", 1)
	}
	if feature != "include" {
		return outlineText(r, layout, text), nil
	}
	included := "i = j;\nk = (l);\n"
	if seed%2 == 0 {
		included = outlineText(r, layout, included)
	} else if layout != "none" {
		included = strings.ReplaceAll(included, ";", "")
	}
	text = strings.Replace(text, "\n\n", "\n  @f\n", 1)
	return outlineText(r, layout, text), fstest.MapFS{"f": {Data: []byte(included)}}
}

// rareOutlines are texts that random changes seldom make.
var rareOutlines = []string{
	"if a {\nb = c;\n}\n",       // a line's first token is wrong
	"a = b;\n+\n",               // and is all that it has
	"a = b;\né = c;\né = d;\n",  // it is matched before the actions of the line above
	"a = <A /*\n*/\nA\n + b;\n", // a comment runs into a body
	"a = <A;\n\n  b\nA\n",       // and so does white space
	"if a {\n  b = <A;\n\nA\n}\n",
}

func TestTunedReadingAgreesWithPlain(t *testing.T) {
	for _, layout := range []string{"none", "indentation", "after", "context"} {
		for _, feature := range []string{"none", "include", "state", "documents", "conditions"} {
			t.Run(layout+"/"+feature, func(t *testing.T) {
				compareWithPlain(t, layout, feature)
				compareWithPlain(t, layout, feature, table.GLR())
			})
		}
	}
}

func compareWithPlain(t *testing.T, layout, feature string, method ...table.Option) {
	optionSets := [][]runtime.Option{{runtime.KeepTrivia(), runtime.Repair()}, nil, {runtime.KeepTrivia()}}
	tuned := speller(t, outline(layout, feature), method...)
	plain := speller(t, outline(layout, feature), method...)
	plain = plain.With(testkit.Untuned())
	compare := func(text string, files fs.FS, opts []runtime.Option) error {
		got, gotErr := tuned.With(opts...).Parse(text, runtime.Files(files), runtime.WithState(new(int)))
		want, wantErr := plain.With(opts...).Parse(text, runtime.Files(files), runtime.WithState(new(int)))
		if got != want || fmt.Sprint(gotErr) != fmt.Sprint(wantErr) {
			t.Errorf("%q:\ngot  %v, %v\nwant %v, %v", text, got, gotErr, want, wantErr)
		}
		return gotErr
	}
	for _, text := range rareOutlines {
		compare(laidOut(layout, text+"y = z;\n"), nil, optionSets[0])
	}
	accepted := 0
	for seed := range testkit.Rounds(100) {
		text, files := outlineInput(seed, layout, feature)
		if compare(text, files, optionSets[seed%len(optionSets)]) == nil {
			accepted++
		}
	}
	if accepted < 20 {
		t.Errorf("only %d texts were accepted", accepted)
	}
}
