package runtime_test

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/runtime/tree"
)

func TestReaderFailsWithItsLastByte(t *testing.T) {
	p := parser(t, "%token W [a-z]+; s: W")
	broken := errors.New("broken")
	for _, n := range []int{1, 32767, 32768, 32769, 65536} {
		r := io.MultiReader(strings.NewReader(strings.Repeat("a", n)), iotest.ErrReader(broken))
		once := &failsOnce{r: iotest.DataErrReader(r)}
		if _, err := p.ParseReader(once); !errors.Is(err, broken) {
			t.Errorf("%d bytes: got %v", n, err)
		}
	}
}

// failsOnce is at its end after an error.
type failsOnce struct {
	r    io.Reader
	over bool
}

func (f *failsOnce) Read(b []byte) (int, error) {
	if f.over {
		return 0, io.EOF
	}
	n, err := f.r.Read(b)
	f.over = err != nil
	return n, err
}

func TestSpelledCRMatchesAsInRegexp(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts[i]) < 6; i++ {
		for _, c := range []string{"a", " ", "\r", "\n"} {
			texts = append(texts, texts[i]+c)
		}
	}
	for _, skip := range []string{` |\r\n`, `( |\r\n)+`, ` (\r\n)?`, ` |\r`, ` |\r\n\r\n`, `\r\n |\n\n`} {
		b := grammar.New()
		b.Skip(skip)
		b.Token("W", `a+`)
		b.Rule("s").Is("W*")
		p := parserOf(t, b)
		whole := regexp.MustCompile(`^(a|` + skip + `)*$`)
		for _, text := range texts {
			if _, err := p.Parse(text); err != nil && whole.MatchString(text) {
				t.Errorf("%#q on %q: %v", skip, text, err)
				break
			}
		}
	}
	b := grammar.New()
	b.Skip(` |\r\n`)
	b.Token("W", `[a-z]+|"[^"]*"`)
	b.Rule("s").Is("W*")
	checkLexing(t, b, map[string]string{
		"a\r\nb":         "W:a W:b",
		"\"a\r\nb\"\r\n": "W:\"a\nb\"",
		"a\nb":           `1:2: unexpected "\n", expected W or end of input`,
	})
}

func TestLongTokenBreaksOff(t *testing.T) {
	for _, rule := range []string{"(W '=' (short | long))*", "(W '=' (short | long)+)*"} {
		b := grammar.New()
		b.Skip(`\s+`)
		b.Token("W", `[a-z]+`)
		b.Token("short", `"([^"\\\n]|\\[n"])*"`)
		b.Token("long", `"""([^"\\]|\\[n"]|\\u\d{4}|""?[^"\\])*"""`)
		b.Rule("s").Is(rule)
		p := parserOf(t, b)
		for input, want := range map[string]string{
			"a=\"\"\"\nb\nc \\q\"\"\" d=\"\"": `3:3: malformed long: unexpected "q"`,
			`a="""b \u12x"""`:                 `1:8: malformed long: unexpected "x"`,
			"a=\"\"\"b\nc":                    "1:3: unterminated long",
			`a="""`:                           "1:3: unterminated long",
			`a="""b" ?`:                       "1:3: unterminated long",
			"a=\"b\nc":                        "1:3: unterminated short",
		} {
			_, err := p.Parse(input)
			e := syntaxError(t, err)
			if !strings.HasPrefix(e.Error(), want) || e.Incomplete != strings.HasSuffix(want, "long") {
				t.Errorf("%q: got %v, incomplete %v; want %s", input, e, e.Incomplete, want)
			}
			_, err = p.Parse(input, runtime.Repair())
			if strings.Contains(want, "long") && len(err.(runtime.ErrorList)) != 1 {
				t.Errorf("%q with repair: %v", input, err)
			}
		}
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

func TestDoc(t *testing.T) {
	b := grammar.New()
	b.Skip(`\s+|#.*`)
	b.Token("W", `[a-z]+`)
	b.Rule("s").Is("W*")
	p := parserOf(t, b)
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll("\uFEFF# 1\n# 2\na # aside\n# 3\nb c\n", "\n", lineEnd)
		var got []string
		for token := range testkit.Must(p.Parse(text, runtime.KeepTrivia()))(t).Tokens() {
			got = append(got, token.Span.Doc())
		}
		if !slices.Equal(got, []string{"# 1\n# 2", "# 3", ""}) {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestUTF16(t *testing.T) {
	const text = "é\r\n  + b"
	var data []byte
	for _, u := range utf16.Encode([]rune("\uFEFF" + text)) {
		data = append(data, byte(u), byte(u>>8))
	}
	wide := string(data)
	p := parser(t, `%token W \pL+; s: W '+' W`)
	lexer := testkit.Must(lex.Build(p.Table().Grammar()))(t)
	for name, result := range map[string]func(string) string{
		"Source": func(s string) string {
			return testkit.Must(p.ParseReader(strings.NewReader(s), runtime.KeepTrivia()))(t).Source()
		},
		"Complete": func(s string) string { return fmt.Sprint(p.Complete(s, 6)) },
		"lex":      func(s string) string { return fmt.Sprint(p.ParseTokens(lexer.Scan(runtime.NewFile("", s)))) },
		"trace": func(s string) string {
			return fmt.Sprint(testkit.Must(trace.Parse(p.Table(), s))(t).Tokens[2].Span.Pos())
		},
	} {
		if got, want := result(wide), result(text); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	for _, broken := range []string{wide + "x", wide + "\x00\xd8a\x00"} {
		_, parseErr := p.ParseBytes([]byte(broken), runtime.Repair())
		_, completeErr := p.Complete(broken, 1)
		_, lexErr := lexer.Scan(runtime.NewFile("", broken)).Next()
		_, traceErr := trace.Parse(p.Table(), broken)
		for _, err := range []error{parseErr, completeErr, lexErr, traceErr} {
			if !strings.HasPrefix(fmt.Sprint(err), "2:6: invalid UTF-16") {
				t.Errorf("%q: got %v", broken, err)
			}
		}
	}
}
