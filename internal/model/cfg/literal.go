package cfg

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Quote returns the name of the literal with the given text.
func Quote(text string) string {
	q := strconv.Quote(text)
	q = strings.ReplaceAll(q[1:len(q)-1], `\"`, `"`)
	return "'" + strings.ReplaceAll(q, "'", `\'`) + "'"
}

// IsLiteral reports whether name is that of a literal, and not 'k'+, say.
func IsLiteral(name string) bool {
	return len(name) > 1 && name[0] == '\'' && name[len(name)-1] == '\''
}

// Unquote reads the quoted literal that s starts with, and returns its text
// and what follows it. Escapes are Go's.
func Unquote(s string) (text, rest string, ok bool) {
	quote := s[0]
	var b []byte
	for s = s[1:]; s != ""; {
		switch {
		case s[0] == quote:
			return string(b), s[1:], true
		case strings.HasPrefix(s, `\'`), strings.HasPrefix(s, `\"`):
			b = append(b, s[1])
			s = s[2:]
		case s[0] != '\\':
			b = append(b, s[0])
			s = s[1:]
		default:
			r, multibyte, tail, err := strconv.UnquoteChar(s, quote)
			if err != nil {
				return "", "", false
			}
			s = tail
			if multibyte {
				b = utf8.AppendRune(b, r)
			} else {
				b = append(b, byte(r))
			}
		}
	}
	return "", "", false
}

// IsWordRune reports whether r can be part of a word.
func IsWordRune(r rune) bool {
	if r < utf8.RuneSelf {
		lower := r | ('a' - 'A')
		return r == '_' || 'a' <= lower && lower <= 'z' || '0' <= r && r <= '9'
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// IsWord reports whether text is letters, digits and underscores, and does
// not start with a digit.
func IsWord(text string) bool {
	for i, r := range text {
		if !IsWordRune(r) || i == 0 && unicode.IsDigit(r) {
			return false
		}
	}
	return text != ""
}

// IsPhrase reports whether text is several words, with spaces between them.
func IsPhrase(text string) bool {
	if !strings.Contains(text, " ") || strings.Trim(text, " ") != text {
		return false
	}
	for word := range strings.SplitSeq(text, " ") {
		if word != "" && !IsWord(word) {
			return false
		}
	}
	return true
}
