package prose

import (
	"sort"
	"unicode"
)

const (
	joiner            = '\u200D' // makes one picture of the emoji on either side
	emojiPresentation = '\uFE0F' // makes a picture of the character before
)

// Width returns how many cells of a terminal the printable text s takes. An
// emoji takes two, however many characters it is made of.
func Width(s string) int {
	total := 0
	last := 0        // the cells of the last character that has any
	inEmoji := false // that character is an emoji, or can be made one
	previous := rune(0)
	for _, r := range s {
		extends := r == emojiPresentation || previous >= 0x80 && isSkinTone(r) || previous == joiner && emoji.has(r)
		if inEmoji && extends {
			total += 2 - last
			last = 2
		} else if n := runeWidth(r); n > 0 {
			total += n
			last = n
			inEmoji = emoji.has(r)
		}
		previous = r
	}
	return total
}

func isSkinTone(r rune) bool { return 0x1F3FB <= r && r <= 0x1F3FF }

// runeWidth returns the cells that r takes outside an emoji.
func runeWidth(r rune) int {
	endsSyllable := 0x1160 <= r && r <= 0x11FF || 0xD7B0 <= r && r <= 0xD7FF // Hangul's vowels and final consonants
	switch {
	case r < 0x300:
		return 1
	case endsSyllable, unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case wide.has(r):
		return 2
	}
	return 1
}

// A runeSet is ranges of characters in order, each given by its first and last.
type runeSet [][2]rune

func (s runeSet) has(r rune) bool {
	i := sort.Search(len(s), func(i int) bool { return r <= s[i][1] })
	return i < len(s) && s[i][0] <= r
}
