package runtime_test

import (
	"fmt"
	"go/build"
	"go/scanner"
	"go/token"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
)

const statementSkips = `//.*|/\*(?s:.*?)\*/|\\\n`

var statementPiece = regexp.MustCompile(statementSkips + `|\s|.`)

// naiveStatements lists the tokens of text, or gives "error". An Earley recogniser
// says where a statement can end, unless after lists the tokens that it ends after.
func naiveStatements(t *testing.T, g *grammar.Grammar, text, after, notBefore string) string {
	var list []string
	parse := testkit.NewEarley(g)
	symbol := func(text string) grammar.Symbol { return testkit.Symbols(t, g, "'"+text+"'")[0] }
	fits := func(s grammar.Symbol) bool { return slices.Contains(parse.Expected(), s) }
	read := func(name, text string) bool {
		ok := fits(symbol(name))
		parse = parse.Read(symbol(name))
		list = append(list, "'"+name+"'"+text)
		return ok
	}
	open := false
	broken := false
	for _, piece := range statementPiece.FindAllString(strings.ReplaceAll(text, "\r\n", "\n"), -1) {
		if len(piece) > 1 || strings.TrimSpace(piece) == "" {
			broken = broken || strings.Contains(piece, "\n") && piece != "\\\n"
			continue
		}
		ends := open && broken && piece != notBefore && (after != "" || fits(symbol(";")))
		if ends && !read(";", "") || !read(piece, piece) {
			return "error"
		}
		open = piece != ";" && (after == "" || strings.Contains(after, piece))
		broken = false
	}
	if open && fits(symbol(";")) && (after != "" || !fits(grammar.End)) {
		read(";", "")
	}
	if !fits(grammar.End) {
		return "error"
	}
	return fmt.Sprintf("%q", list)
}

func TestLineBreaksAgreeWithNaive(t *testing.T) {
	const expressions = "%left '+'; %left '.'; %start s; e: '@' | e '+' e | e '.' '@' | '(' e ')' | '+' e; "
	pieces := []string{
		"@", "@", "@\n", "+@", ".@", "+", "(@", ")", ";", " ", "\n", "\r\n", "//\n", "/**/", "/*\n*/", "\\\n",
	}
	for seed := range 8 {
		b := testkit.Builder(expressions + []string{"s: (e ';')*", "s: e (';' e)* ';'?"}[seed&1])
		b.Skip(statementSkips)
		breaks := b.LineBreaks("';'")
		var after, notBefore string
		if seed&2 != 0 {
			after = "@)"
			breaks.After("'@'", "')'")
		}
		if seed&4 != 0 {
			notBefore = "."
			breaks.NotBefore("'.'")
		}
		p := parserOf(t, b)
		g := testkit.Must(b.Build())(t)
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		accepted := 0
		for range testkit.Rounds(600) {
			text := pick(r, "@", "(@", "") + randomText(r, 7, pieces...)
			want := naiveStatements(t, g, text, after, notBefore)
			for _, opts := range [][]runtime.Option{nil, {runtime.KeepTrivia()}} {
				n, err := p.Parse(text, opts...)
				if got := parsedTokens(g, n, err); got != want {
					t.Fatalf("seed %d, %q: got %s, %v; want %s", seed, text, got, err, want)
				}
			}
			if want != "error" {
				accepted++
			}
		}
		if accepted < 50 {
			t.Errorf("seed %d: only %d texts were accepted", seed, accepted)
		}
	}
}

// goTokens declares Go's tokens, in any order.
func goTokens() *grammar.Builder {
	b := grammar.New()
	b.Skip(`//.*|/\*(?s:.*?)\*/`)
	b.Token("NAME", `[\pL_][\pL\p{Nd}_]*`)
	b.Token("NUMBER", `\.?[0-9]([0-9a-zA-Z_.]|[pP][-+])*|[0-9_.]*[0-9]\.?[eE][-+][0-9]+i?`)
	b.Token("STRING", `"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`+"`[^`]*`")
	all := []string{"NAME", "NUMBER", "STRING"}
	for t := token.ADD; t <= token.TILDE; t++ {
		if t.IsOperator() || t.IsKeyword() {
			all = append(all, "'"+t.String()+"'")
		}
	}
	b.Rule("s").Is("(" + strings.Join(all, " | ") + ")*")
	const enders = `NAME NUMBER STRING 'break' 'continue' 'fallthrough' 'return' '++' '--' ')' ']' '}'`
	b.LineBreaks("';'").After(strings.Fields(enders)...)
	return b
}

// scanGo lists the tokens that go/scanner finds, as parsedTokens does.
func scanGo(source []byte) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	var list []string
	for {
		switch _, t, text := s.Scan(); t {
		case token.EOF:
			return fmt.Sprintf("%q", list)
		case token.IDENT:
			list = append(list, "NAME"+text)
		case token.INT, token.FLOAT, token.IMAG:
			list = append(list, "NUMBER"+text)
		case token.STRING, token.CHAR:
			list = append(list, "STRING"+text)
		case token.SEMICOLON:
			list = append(list, "';'"+strings.TrimSpace(text))
		default:
			list = append(list, "'"+t.String()+"'"+t.String())
		}
	}
}

func TestLineBreaksAgreeWithGoScanner(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(build.Default.GOROOT, "src", "go", "[ps]*", "*.go"))
	if len(files) == 0 {
		testkit.Missing(t, "the source of Go's library")
	}
	p := parserOf(t, goTokens())
	g := testkit.Must(goTokens().Build())(t)
	l := testkit.Must(lex.Build(g))(t)
	for _, file := range files[:min(len(files), testkit.Rounds(8))] {
		source := testkit.Must(os.ReadFile(file))(t)
		want := scanGo(source)
		for _, text := range []string{string(source), strings.ReplaceAll(string(source), "\n", "\r\n")} {
			n, err := p.Parse(text)
			if parsedTokens(g, n, err) != want || lexedTokens(g, l, text) != want {
				t.Errorf("%s: the tokens differ from those of go/scanner; error: %v", file, err)
			}
		}
	}
}

func TestTokenThatGoesOnWithALineIsSkippedWhereItCannot(t *testing.T) {
	b := testkit.Builder(`%token doc ///.*\n; f: (doc? 'a' ';')*`)
	b.Skip(`//.*`)
	b.LineBreaks("';'").NotBefore("doc")
	wantReadings(t, b, map[string]string{"a\n/// x\na": `(f "a" "" "a" "")`})
}
