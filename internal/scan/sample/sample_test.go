package sample_test

import (
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"
	"unicode"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/sample"
	"github.com/viable-go/viable/internal/testkit"
)

func rule(t *testing.T, pattern string) *cfg.LexRule {
	return &cfg.LexRule{Regexp: testkit.Must(syntax.Parse(pattern, syntax.Perl))(t)}
}

// samples returns the distinct texts among many random ones.
func samples(t *testing.T, pattern string) map[string]bool {
	random := rand.New(rand.NewPCG(1, 0))
	r := rule(t, pattern)
	texts := map[string]bool{}
	for range testkit.Rounds(200) {
		texts[sample.Text(r, random)] = true
	}
	return texts
}

func TestTextsMatchTheirPatterns(t *testing.T) {
	for _, c := range []struct {
		pattern, plain string
		distinct       int // There must be at least so many random texts.
	}{
		{`[a-z_]\w*`, "x", 100},
		{`-?\d+(\.\d+)?`, "1", 100},
		{`[A-Z]{2,3}`, "XX", 100},
		{`(ab){2,}c?`, "abab", 8},
		{`(?i)if|else|é+`, "IF", 5},
		{`a{0}b{1,3}`, "b", 3},
		{`"([^"\\]|\\.)*"`, `""`, 50},
		{`\s`, " ", 1},
		{`[\n\r]`, "\n", 2},
		{`[\x01-\x03\x05]`, "\x01", 3},
		{`\p{Greek}(?s:.)`, "Ͱx", 100},
		{`[^\x00-\x{FFFF}]`, "\U00010000", 50},
		{`/\*[*/é]*?\*/`, "/**/", 20},
		{`[aé]+?é`, "aé", 5},
	} {
		reference := regexp.MustCompile("^(?:" + c.pattern + ")")
		if got := sample.Text(rule(t, c.pattern), nil); got != c.plain {
			t.Errorf("the plain text of %s is %q, want %q", c.pattern, got, c.plain)
		}
		texts := samples(t, c.pattern)
		if len(texts) < c.distinct {
			t.Errorf("%s has only %d random texts", c.pattern, len(texts))
		}
		texts[c.plain] = true
		for text := range texts {
			if text == "" || reference.FindString(text) != text {
				t.Errorf("%s does not take all of %+q", c.pattern, text)
			}
		}
	}
}

// A surrogate cannot be written in UTF-8. It would come out as U+FFFD, which is not in this class.
func TestSurrogatesAreNotPicked(t *testing.T) {
	const pattern = `[\x{D800}-\x{E000}]`
	texts := samples(t, pattern)
	texts[sample.Text(rule(t, pattern), nil)] = true
	for text := range texts {
		if text != "\uE000" {
			t.Errorf("got %+q, want the one character that matches", text)
		}
	}
}

func TestRandomTextIsReadableButNotAllASCII(t *testing.T) {
	foreign := 0
	for text := range samples(t, `[^a]`) {
		c := []rune(text)[0]
		if !unicode.IsPrint(c) {
			t.Errorf("%U cannot be printed", c)
		}
		if c > unicode.MaxASCII {
			foreign++
		}
	}
	if foreign == 0 {
		t.Error("every character is ASCII")
	}
}

func TestNestedRepetitionStaysShort(t *testing.T) {
	longest := 0
	for text := range samples(t, strings.Repeat("(", 12)+"a"+strings.Repeat("b)+", 12)) {
		longest = max(longest, len(text))
	}
	if longest < 200 || longest > 250 {
		t.Errorf("the longest text has %d bytes", longest)
	}
}

func TestPlain(t *testing.T) {
	b := testkit.Builder(`%terminals OUTSIDE; %token NUMBER \d+; S: 'if' NUMBER OUTSIDE MATCHED`)
	b.Token("MATCHED", "m", grammar.Match(func(string) (int, error) { return 1, nil }))
	g := hidden.Open(testkit.Must(b.Build())(t))
	for name, want := range map[string]string{"'if'": "if", "NUMBER": "1", "OUTSIDE": "", "MATCHED": ""} {
		if got, ok := sample.Plain(g, g.ByName[name]); got != want || ok != (want != "") {
			t.Errorf("%s: got %q, %t; want %q", name, got, ok, want)
		}
	}
}
