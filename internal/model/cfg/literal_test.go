package cfg_test

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
)

func randomText(r *rand.Rand, pieces ...string) (text string) {
	for range r.IntN(6) {
		text += pieces[r.IntN(len(pieces))]
	}
	return text
}

func TestUnquoteUndoesQuoteAndStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range testkit.Rounds(1000) {
		want := randomText(r, "a", "n", "'", `"`, `\`, "\n", "\x00", "\xff", "é", "\u2028", "😀")
		name := cfg.Quote(want)
		if !cfg.IsLiteral(name) || cfg.IsLiteral(name+"+") {
			t.Fatalf("IsLiteral does not tell %s from a list of it", name)
		}
		for _, quoted := range []string{name, strconv.QuoteToASCII(want)} {
			if got, rest, ok := cfg.Unquote(quoted + ` '"`); got != want || rest != ` '"` || !ok {
				t.Fatalf("Unquote of %s gives %q, %q, %t; want %q", quoted, got, rest, ok, want)
			}
		}
	}
	for _, bad := range []string{`'`, `'a"`, `'a\'`, `'\q'`, `'\x1'`, `'\`} {
		if text, _, ok := cfg.Unquote(bad); ok {
			t.Errorf("Unquote(%s) = %q", bad, text)
		}
	}
}

func TestWordsAgreeWithRegexp(t *testing.T) {
	const wordPattern = `[\pL\pM_][\pL\pM\p{Nd}_]*`
	wordRune := regexp.MustCompile(`[\pL\pM\p{Nd}_]`)
	word := regexp.MustCompile(`^` + wordPattern + `$`)
	phrase := regexp.MustCompile(`^` + wordPattern + `( +` + wordPattern + `)+$`)
	for c := range rune(0x800) {
		if got := cfg.IsWordRune(c); got != wordRune.MatchString(string(c)) {
			t.Errorf("IsWordRune(%q) = %t", c, got)
		}
	}
	r := rand.New(rand.NewPCG(1, 0))
	rounds := testkit.Rounds(2000)
	counts := map[[2]bool]int{}
	for range rounds {
		text := randomText(r, "a", "é", "_", "1", "٣", " ", " ", "-")
		want := [2]bool{word.MatchString(text), phrase.MatchString(text)}
		if got := [2]bool{cfg.IsWord(text), cfg.IsPhrase(text)}; got != want {
			t.Fatalf("IsWord and IsPhrase of %q are %v", text, got)
		}
		counts[want]++
	}
	if min(counts[[2]bool{true, false}], counts[[2]bool{false, true}]) < rounds/100 {
		t.Errorf("words or phrases are too rare: %v", counts)
	}
}
