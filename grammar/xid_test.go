package grammar

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
)

// classOf returns a test for the characters of a pattern that is one class.
func classOf(t *testing.T, pattern string) func(rune) bool {
	re, err := parsePattern(pattern, false)
	if err != nil {
		t.Fatalf("%s: %v", pattern, err)
	}
	return func(c rune) bool {
		i, isBound := slices.BinarySearch(re.Rune, c)
		return isBound || i%2 == 1
	}
}

// If Go and the file have different versions, the newer has all that the older has.
func TestXIDAgreesWithUnicode(t *testing.T) {
	data, err := os.ReadFile("/usr/share/unicode/DerivedCoreProperties.txt")
	if err != nil && os.Getenv("VIABLE_SLOW") == "" {
		t.Skip("unicode-data is not installed")
	}
	if err != nil {
		t.Fatal(err)
	}
	version := string(regexp.MustCompile(`\d+\.\d+\.\d+`).Find(data))
	for _, property := range []string{"XID_Start", "XID_Continue"} {
		listed := make([]bool, unicode.MaxRune+1)
		for line := range strings.Lines(string(data)) {
			if !strings.Contains(line, "; "+property+" ") {
				continue
			}
			var lo, hi rune
			fmt.Sscanf(line, "%x..%x", &lo, &hi) // the second may be missing
			for c := lo; c <= max(lo, hi); c++ {
				listed[c] = true
			}
		}
		has := classOf(t, `\p{`+property+`}`)
		for c, want := range listed {
			got := has(rune(c))
			excused := got && unicode.Version > version || want && version > unicode.Version
			if got != want && !excused {
				t.Fatalf("%s of %U is %v", property, c, got)
			}
		}
	}
}

// Among these characters, XID_Start is L, for which package regexp is the reference.
func TestXIDSyntax(t *testing.T) {
	texts := []string{"a", "é", "ι", "\u0345", "1", "_", "-", "]", "[", "^", " ", "[a", "a]", "-a", "aι", "a\u0345"}
	for _, pattern := range []string{
		`\p{X}`, `\P{X}`, `\p{^X}`, `\P{^X}`, `[\p{X}_]`, `[^\p{X}_]`, `[\P{X}a]`, `[^\P{X}]`, `[\p{X}-1]`,
		`[]\p{X}]`, `[^]\p{X}]`, `[\]\p{X}]`, `[[:digit:]\p{X}]`, `[[]\p{X}`, `\[\p{X}`, `\Q[\E\p{X}`, `[-]\p{X}+`,
		`(?i)\p{X}`, `(?i)[\P{X}]`, `(?i:a)\P{X}`, `(?i:a\P{X})`, `(?i)a(?-i)\P{X}`, `((?i)a)\P{X}`, `(?P<i>a)\P{X}`,
	} {
		expanded, _ := expandXID(strings.ReplaceAll(pattern, "X", "XID_Start"), false)
		got := regexp.MustCompile(expanded)
		want := regexp.MustCompile(strings.ReplaceAll(pattern, "X", "L"))
		for _, text := range texts {
			if got.FindString(text) != want.FindString(text) {
				t.Errorf("%s finds %q in %q", pattern, got.FindString(text), text)
			}
		}
	}
	for _, pattern := range []string{`\Q\p{XID_Start}\E`, `\\p{XID_Start}`} {
		if got, _ := expandXID(pattern, false); got != pattern {
			t.Errorf("%s is expanded", pattern)
		}
	}
}

func TestXIDMistakes(t *testing.T) {
	for pattern, want := range map[string]string{
		`[\p{XID_Start}_`:   "missing closing ]: `[\\p{XID_Start}_`",
		`(\P{XID_Continue}`: "missing closing ): `(\\P{XID_Continue}`",
		`\p{XID_Stop}`:      "invalid character class range: `\\p{XID_Stop}`",
		`\p{XID_Start`:      "invalid character class range: `\\p{XID_Start`",
		`[0-\p{XID_Start}]`: "invalid escape sequence",
		`\p{XID_Start}*`:    "matches the empty string",
	} {
		if _, err := parsePattern(pattern, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %.200v, want %s", pattern, err, want)
		}
	}
}

func BenchmarkXID(b *testing.B) {
	for _, fold := range []bool{false, true} {
		b.Run(fmt.Sprint("fold=", fold), func(b *testing.B) {
			for b.Loop() {
				parsePattern(`[\p{XID_Start}_]\p{XID_Continue}*`, fold)
			}
		})
	}
}
