// Package prose helps to word messages.
package prose

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// List joins items as a sentence would: "a, b or c" for the conjunction "or".
func List(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// Count returns n and the noun, in the plural unless n is 1.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Printable escapes, as Go source would, whatever in s could move a terminal's
// cursor or change its state.
func Printable(s string) string {
	var b strings.Builder
	for len(s) > 0 {
		r, n := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && n == 1 || !unicode.IsGraphic(r) {
			quoted := strconv.Quote(s[:n])
			b.WriteString(quoted[1 : len(quoted)-1])
		} else {
			b.WriteString(s[:n])
		}
		s = s[n:]
	}
	return b.String()
}

// Excerpt quotes s, or its beginning if it is long.
func Excerpt(s string) string {
	const most = 32
	n := 0
	for i := range s {
		n++
		if n > most {
			return strconv.Quote(s[:i]) + "..."
		}
	}
	return strconv.Quote(s)
}

// Nearest returns the candidate of which word is most probably a misspelling,
// or "" if none is close. Of equals it takes the first.
func Nearest(word string, candidates []string) string {
	const longest = 64 // beyond which it is not a word that someone typed
	if len(word) > longest {
		return ""
	}
	w := []rune(strings.ToLower(word))
	best := ""
	least := 3 // edits; so many are no misspelling
	for _, c := range candidates {
		if c == word || len(c) > longest {
			continue
		}
		r := []rune(strings.ToLower(c))
		d := distance(w, r)
		if d < least && d <= max(len(w), len(r))/3 {
			best = c
			least = d
		}
	}
	return best
}

// distance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older := make([]int, len(b)+1)
	old := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			d := old[j]
			if a[i] != b[j] {
				d = 1 + min(d, old[j+1], row[j])
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				d = min(d, older[j-1]+1)
			}
			row[j+1] = d
		}
	}
	return row[len(b)]
}
