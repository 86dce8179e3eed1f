// Package utf16text reads text that was saved as UTF-16 with a byte-order mark.
package utf16text

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	littleEndian = "\xff\xfe"
	bigEndian    = "\xfe\xff"
)

// UTF8Mark is the byte-order mark as UTF-8 has it.
const UTF8Mark = "\uFEFF"

// Marked reports whether text starts with a byte-order mark of UTF-16, and not
// with the one of UTF-32 that begins like it.
func Marked(text string) bool {
	if len(text) < 2 || text[0] < 0xfe {
		return false
	}
	return text[:2] == bigEndian || text[:2] == littleEndian && !strings.HasPrefix(text[2:], "\x00\x00")
}

// Decode returns text as UTF-8 without the mark, and true, if it is [Marked] and
// is valid UTF-16. Otherwise it returns text as it is, and false.
func Decode(text string) (string, bool) {
	if !Marked(text) {
		return text, false
	}
	decoded, err := Prefix(text)
	if err != nil {
		return text, false
	}
	return decoded, true
}

// Prefix decodes as much of a [Marked] text as is valid. If that is not all, the
// error says what comes next.
func Prefix(text string) (string, error) {
	unit := func(i int) rune {
		if text[:2] == bigEndian {
			return rune(text[i])<<8 | rune(text[i+1])
		}
		return rune(text[i+1])<<8 | rune(text[i])
	}
	var b strings.Builder
	b.Grow(len(text) / 2)
	for i := 2; i < len(text); i += 2 {
		if i+1 == len(text) {
			return b.String(), fmt.Errorf("invalid UTF-16 (it ends in half a character, byte 0x%02X)", text[i])
		}
		c := unit(i)
		if utf16.IsSurrogate(c) {
			pair := utf8.RuneError
			if i+4 <= len(text) {
				pair = utf16.DecodeRune(c, unit(i+2))
			}
			if pair == utf8.RuneError {
				return b.String(), fmt.Errorf("invalid UTF-16 (unpaired surrogate 0x%04X)", c)
			}
			c = pair
			i += 2
		}
		b.WriteRune(c)
	}
	return b.String(), nil
}
