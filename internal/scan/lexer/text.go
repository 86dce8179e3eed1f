package lexer

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A text is the source, read as characters.
type text struct {
	bytes    string
	crlf     bool // CR LF is one character, LF
	verbatim bool // a byte that is not valid UTF-8 is U+FFFD, and no newline is lacking
}

// char returns the character at offset i, and its size, which is 0 if it is
// not valid UTF-8.
func (t text) char(i int) (c rune, size int) {
	c = rune(t.bytes[i])
	switch {
	case c == '\r' && t.crlf && strings.HasPrefix(t.bytes[i+1:], "\n"):
		return '\n', 2
	case c < utf8.RuneSelf:
		return c, 1
	}
	c, size = utf8.DecodeRuneInString(t.bytes[i:])
	if size == 1 && !t.verbatim {
		return c, 0
	}
	return c, size
}

// letterAt reports whether a letter or an underscore stands at offset i.
func (t text) letterAt(i int) bool {
	c, _ := utf8.DecodeRuneInString(t.bytes[i:])
	return c == '_' || unicode.IsLetter(c)
}

// cutsWord reports whether offset i is inside a word.
func (t text) cutsWord(i int) bool {
	before, _ := utf8.DecodeLastRuneInString(t.bytes[:i])
	after, _ := utf8.DecodeRuneInString(t.bytes[i:])
	return cfg.IsWordRune(before) && cfg.IsWordRune(after)
}

// lacksNewline reports whether the last line has no line end.
func (t text) lacksNewline() bool {
	return !t.verbatim && t.bytes != "" && t.bytes[len(t.bytes)-1] != '\n'
}
