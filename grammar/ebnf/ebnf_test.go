package ebnf_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/ebnf"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
)

const sample = `// café
Call   = name "(" [ Arg { "," Arg } ] ")" .
Arg    = number | Call | "A" … "C" | .
name   = "_" { unicode_letter } .
number = digit { digit } [ "." digit ] .
digit  = "0" … "9" .
unicode_letter = /* any */ .
`

func TestParsesText(t *testing.T) {
	clean := strings.Replace(sample, " | .", " .", 1)
	windows := "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n")
	latin1 := strings.ReplaceAll(clean, "é", "\xe9")
	wide := testkit.Must(binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(windows))))(t)
	const want = `(Call "_é" "(" (Arg "12.5") "," (Arg (Call "_" "(" ")")) "," (Arg "B") ")") <nil>`
	for _, text := range []string{clean, windows, latin1, string(wide)} {
		b := testkit.Must(ebnf.Read("g", strings.NewReader(text)))(t)
		p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
		if got := fmt.Sprint(p.Parse("_é(12.5,\n _(), B)")); got != want {
			t.Errorf("got %s", got)
		}
	}
}

func build(text string) error {
	b, err := ebnf.Read("g", strings.NewReader(text))
	if err == nil {
		_, err = b.Build()
	}
	return err
}

func TestErrors(t *testing.T) {
	doubling := `A = t0 . t40 = "x" .`
	for i := range 40 {
		doubling += fmt.Sprintf("t%d = t%d t%[2]d .", i, i+1)
	}
	for text, want := range map[string]string{
		sample:                            `g:3: expected "term", found "."`,
		"A = \"x\" .\nB = \"y":            "g:2: literal not terminated",
		"A = \"x\"\n":                     `g:2: expected ".", found EOF`,
		"A = 'x' .":                       "g:1: a literal is in double quotes",
		"A = \"\xe9\" .":                  "g:1: invalid UTF-8",
		"a = \"x\" .":                     "g:1: there is no rule",
		"A = \"x\"\n | Bb . Bab = A .":    "g:2: rule A uses Bb, which is undefined; did you mean Bab?",
		"A = a .\na = \"(\" a .":          "g:2: a is part of itself",
		"A = a .\na = A .":                "g:2: a token cannot use the rule A",
		"A = a .\na = { \"x\" } .":        "g:2: token a may be empty",
		`A = "\x80" … "\xff" .`:           `g:1: "\x80" is not valid UTF-8`,
		`A = a . a = "a" … "\377" .`:      `g:1: "\xff" is not valid UTF-8`,
		`A = a . a = "\xe9" .`:            `g:1: "\xe9" is not valid UTF-8`,
		`A = "z" … "a" .`:                 "g:1: a range goes",
		"A = " + strings.Repeat("(", 1e6): "g:1: a production may have",
		doubling:                          "g:1: this token cannot be built",
	} {
		if err := build(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestGoSpecification(t *testing.T) {
	root, _ := exec.Command("go", "env", "GOROOT").Output()
	page, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "doc", "go_spec.html"))
	if err != nil {
		t.Skip("the Go specification is not installed:", err)
	}
	var text string
	for _, m := range regexp.MustCompile(`(?s)<pre class="ebnf">(.*?)</pre>`).FindAllSubmatch(page, -1) {
		text += html.UnescapeString(string(m[1]))
	}
	b := testkit.Must(ebnf.Read("spec", strings.NewReader(text)))(t)
	b.Start("SourceFile")
	g := testkit.Must(b.Build())(t)
	var got []string
	lexer := testkit.Must(lex.Build(g))(t)
	s := lexer.Scan(runtime.NewFile("", "var é = 0x1p-2i + '\\n'"))
	for {
		token := testkit.Must(s.Next())(t)
		if token.Symbol == grammar.End {
			break
		}
		got = append(got, g.Name(token.Symbol))
	}
	if got := strings.Join(got, " "); got != "'var' identifier '=' imaginary_lit binary_op rune_lit" {
		t.Errorf("got %s", got)
	}

	// Package strconv says where each string ends.
	const strs = `"a""b""\"""\\""\\\"x""""'\x22"` + "`a\\``\"\n```" + `"c"`
	var want []string
	for rest := strs; rest != ""; {
		next := testkit.Must(strconv.QuotedPrefix(rest))(t)
		want = append(want, next)
		rest = rest[len(next):]
	}
	if got := words(t, g, strs); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := words(t, g, `f("a", "b")`); len(got) != 6 {
		t.Errorf("got %q", got)
	}
}

// words returns the text of each token of input.
func words(t *testing.T, g *grammar.Grammar, input string) []string {
	var list []string
	s := testkit.Must(lex.Build(g))(t).Scan(runtime.NewFile("", input))
	for {
		token := testkit.Must(s.Next())(t)
		if token.Symbol == grammar.End {
			return list
		}
		list = append(list, token.Text)
	}
}

func TestTokenEndsAtItsQuote(t *testing.T) {
	for definition, want := range map[string][]string{
		`"'" { unicode_char } "'"`:                     {`'a\'`, `'b'`},
		`"'" { " " … "~" } "'"`:                        {`'a'`, `'b'`},
		`q { unicode_char | q q } q . q = "'"`:         {`'a''b'`, `'c'`},
		`"'" { unicode_char | "\\" unicode_char } "'"`: {`'\''`, `'\\'`, `'c'`},
		`"'" unicode_char "'"`:                         {`'''`, `'c'`},
		`"<" { unicode_char } ">"`:                     {`<a>`, `<b>`},
		`"/" { "!" … "~" } "/"`:                        {`/a/b/`, `/c/`},
	} {
		text := "S = { t } . unicode_char = . t = " + definition + " ."
		b := testkit.Must(ebnf.Read("g", strings.NewReader(text)))(t)
		if got := words(t, testkit.Must(b.Build())(t), strings.Join(want, " ")); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", definition, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for n := 0; n <= len(sample); n += 5 {
		f.Add(sample[:n])
	}
	f.Fuzz(func(t *testing.T, text string) {
		err := build(text)
		if err == nil {
			return
		}
		var d grammar.Diagnostic
		if !errors.As(err, &d) || d.Location.File != "g" || d.Location.Line < 1 {
			t.Fatalf("no place in %v", err)
		}
	})
}
