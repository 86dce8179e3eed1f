package prose_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/testkit"
)

// records returns the first two fields of each line of one of Unicode's files.
func records(t *testing.T, name string) (list [][2]string) {
	data, err := os.ReadFile("/usr/share/unicode/" + name)
	if err != nil {
		testkit.Missing(t, "unicode-data")
	}
	for line := range strings.Lines(string(data)) {
		line, _, _ = strings.Cut(line, "#")
		if fields := strings.Split(line, ";"); len(fields) > 1 {
			list = append(list, [2]string{strings.TrimSpace(fields[0]), strings.TrimSpace(fields[1])})
		}
	}
	if len(list) == 0 {
		t.Fatalf("%s has no records", name)
	}
	return list
}

func codePoints(t *testing.T, text string) (list []rune) {
	for _, hex := range strings.Fields(strings.ReplaceAll(text, "..", " ")) {
		list = append(list, rune(testkit.Must(strconv.ParseInt(hex, 16, 32))(t)))
	}
	return list
}

// eachRune calls visit with every character of a file, and its value there.
func eachRune(t *testing.T, name string, visit func(r rune, value string)) {
	for _, record := range records(t, name) {
		bounds := codePoints(t, record[0])
		for r := bounds[0]; r <= bounds[len(bounds)-1]; r++ {
			visit(r, record[1])
		}
	}
}

func TestWidthOfEveryCharacter(t *testing.T) {
	cells := map[rune]int{}
	eachRune(t, "EastAsianWidth.txt", func(r rune, width string) {
		if width == "W" || width == "F" {
			cells[r] = 2
		}
	})
	eachRune(t, "HangulSyllableType.txt", func(r rune, kind string) {
		if kind == "V" || kind == "T" {
			cells[r] = 0
		}
	})
	eachRune(t, "extracted/DerivedGeneralCategory.txt", func(r rune, category string) {
		want, ok := cells[r]
		switch {
		case category[0] == 'C': // Printable escapes these
			return
		case category == "Mn", category == "Me":
			want = 0
		case !ok:
			want = 1
		}
		if got := prose.Width(string(r)); got != want {
			t.Errorf("%U takes %d cells, not %d", r, got, want)
		}
	})
}

func TestWidthOfEveryEmoji(t *testing.T) {
	for _, name := range []string{"emoji/emoji-test.txt", "emoji/emoji-variation-sequences.txt"} {
		for _, record := range records(t, name) {
			if record[1] != "fully-qualified" && record[1] != "emoji style" {
				continue
			}
			s := string(codePoints(t, record[0]))
			if got := prose.Width(s + s + "x"); got != 5 {
				t.Errorf("%+q twice and a letter take %d cells", s, got)
			}
		}
	}
}

func TestWidth(t *testing.T) {
	for s, want := range map[string]int{
		"\U0001FAF7":                 2,
		"e\u0301":                    1,
		"a\uFE0F":                    1,
		"\u2764":                     1,
		"\u2764\uFE0E":               1,
		"\u2764\uFE0F":               2,
		"1\U0001F3FB":                3,
		"\U0001F468\u200D\U0001F4BB": 2,
		"a\u200D\U0001F4BB":          3,
		"\u1112\u1161\u11AB":         2,
	} {
		if got := prose.Width(s); got != want {
			t.Errorf("%+q takes %d cells, not %d", s, got, want)
		}
	}
}
