package lex_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
)

func compile(patterns ...string) (*lex.Lexer, error) {
	b := grammar.New()
	for i, pattern := range patterns {
		b.Token(fmt.Sprint("T", i), pattern)
	}
	b.Rule("s").Is("T0")
	g, err := b.Build()
	if err != nil {
		return nil, err
	}
	return lex.Build(g)
}

// compare checks the tokens of input against regexp's leftmost-longest
// matches, and returns how many there were.
func compare(t *testing.T, lexer *lex.Lexer, patterns []string, input string) (tokens int) {
	var res []*regexp.Regexp
	for _, pattern := range patterns {
		re, err := regexp.Compile(`^(?:` + pattern + `)`)
		if err != nil {
			return 0 // \Q swallows the parenthesis
		}
		re.Longest()
		res = append(res, re)
	}
	s := lexer.Scan(runtime.NewFile("", input))
	for at := 0; ; tokens++ {
		want, length := grammar.Error, 0
		for i, re := range res {
			if n := len(re.FindString(input[at:])); n > length {
				want = grammar.Symbol(2 + i)
				length = n
			}
		}
		if at == len(input) {
			want = grammar.End
		}
		got, err := s.Next()
		wrongError := (err != nil) != (want == grammar.Error)
		wrongText := err == nil && got.Text != input[at:at+length]
		if got.Symbol != want || got.Span.Start != at || wrongError || wrongText {
			t.Fatalf("%q on %q at %d: got %d %q, %v; want %d %q",
				patterns, input, at, got.Symbol, got.Text, err, want, input[at:at+length])
		}
		at = got.Span.End
		if want == grammar.End {
			return tokens
		}
	}
}

func TestAgainstRegexp(t *testing.T) {
	atoms := []string{"a", "b", "c", "é", "世", " ", "[ab]", "[^a]", ".", `\pL`, `\p{Han}`, "(?i:É)", "(?i:k)", `\w`}
	letters := []rune("aaabbcéÉ世 K\u212A😀")
	tokens := 0
	for seed := range testkit.Rounds(600) {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		var pattern func(depth int) string
		pattern = func(depth int) string {
			switch n := r.IntN(7); {
			case depth == 0 || n == 0:
				return atoms[r.IntN(len(atoms))]
			case n < 4:
				return pattern(depth-1) + pattern(depth-1)
			case n == 4:
				return "(" + pattern(depth-1) + "|" + pattern(depth-1) + ")"
			}
			return "(" + pattern(depth-1) + ")" + []string{"*", "+", "?", "{2,3}"}[r.IntN(4)]
		}
		patterns := []string{pattern(3), pattern(3), pattern(2), pattern(1)}
		lexer, err := compile(patterns...)
		if err != nil {
			continue // one matches the empty string
		}
		for _, size := range []int{3, 20, 600} {
			input := make([]rune, size)
			alphabet := 1 + r.IntN(len(letters))
			for i := range input {
				input[i] = letters[r.IntN(alphabet)]
			}
			tokens += compare(t, lexer, patterns, string(input))
		}
	}
	if tokens < 10000 {
		t.Errorf("only %d tokens were compared", tokens)
	}
}

func TestLargePatterns(t *testing.T) {
	patterns := []string{`[^ ][^ ]{0,1000}`}
	if n := compare(t, testkit.Must(compile(patterns...))(t), patterns, strings.Repeat("x", 1500)); n != 2 {
		t.Errorf("%d tokens", n)
	}
	_, err := compile(`[a-z]+`, `(a|b)*a(a|b){24}`, `[0-9]+`)
	if err == nil || !strings.Contains(err.Error(), "limit of 20000 states, because of token T1") ||
		!strings.HasPrefix(err.Error(), "lex_test.go:") {
		t.Errorf("got %v", err)
	}
}

func FuzzLexer(f *testing.F) {
	f.Add(`[a-z]+`, `~+!|\pN`, "ab~~!1")
	f.Fuzz(func(t *testing.T, p, q, input string) {
		lexer, err := compile(p, q)
		if err != nil {
			return
		}
		// Line ends and encodings are where the lexer differs from regexp on purpose.
		input += "\n"
		if utf8.ValidString(input) && !strings.ContainsAny(input, "\r\uFEFF") {
			compare(t, lexer, []string{p, q}, input)
			return
		}
		s := lexer.Scan(runtime.NewFile("", input))
		for range len(input) + 1 {
			if token, _ := s.Next(); token.Symbol == grammar.End {
				return
			}
		}
		t.Error("the scanner does not advance")
	})
}
