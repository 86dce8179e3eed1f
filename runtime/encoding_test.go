package runtime_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/trace"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	b := grammar.New()
	b.Token("KEY", `[a-z]+`)
	b.Token("VALUE", `=[^\n]*`)
	b.Skip(`#.*\n`)
	b.Rule("s").Is(`(KEY VALUE '\n')*`)
	const want = `KEY:a VALUE:=é '\n' KEY:b VALUE:=2 '\n'`
	wide := func(text string, first int) string {
		var b []byte
		for _, u := range utf16.Encode([]rune(text)) {
			pair := []byte{byte(u), byte(u >> 8)}
			b = append(b, pair[first], pair[1-first])
		}
		return string(b)
	}
	const utf16Message = "1:1: the input is UTF-16; save it as UTF-8"
	checkLexing(t, b, map[string]string{
		"a=é\nb=2\n":                want,
		"\uFEFFa=é\r\nb=2\r\n":      want,
		"# c\ra=é\rb=2\r":           want,
		"a=1\rb\r":                  `2:2: unexpected "\n", expected VALUE`,
		"a=é\nb=2":                  want,
		"a=é\nb=2\n# end":           want,
		wide("\uFEFFa=é\nb=2\n", 0): want,
		wide("\uFEFFa=é\r\nb=2", 1): want,
		wide("a=1\n", 0):            utf16Message,
		"a=caf\xe9\n":               "1:6: invalid UTF-8 (byte 0xE9); save the input as UTF-8",
		"# caf\xe9\n":               "1:6: invalid UTF-8 (byte 0xE9); save the input as UTF-8",
	})
	strict := grammar.New()
	strict.Rule("s").Is(`'a' '\r\n'`)
	checkLexing(t, strict, map[string]string{"a\r\n": `'a' '\r\n'`, "a\n": `1:2: unexpected "\n", expected "\r\n"`})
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
