// Package text presents an input to the lexer as characters.
//
// It hides how the input was saved: a byte-order mark is passed over, and CR LF is one
// LF. It also hides whether all of the input is at hand. To ask for a character that has
// not arrived is to wait for it, so nothing that the lexer finds can depend on where a
// read has ended.
package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Format says how a grammar wants its input to be read.
type Format struct {
	Verbatim bool // a byte that is not valid UTF-8 is U+FFFD, and a byte-order mark is a character
	FoldsCR  bool // CR LF is read as LF
}

// A Source has the rest of a text of which only a beginning is at hand.
type Source interface {
	// More returns the text made longer, or false if there is no more. The caller will
	// then read again the given number of bytes that it has read before.
	More(reread int) (string, bool)
}

// A Text is the part of an input that is at hand. It is shorter than 2 GiB.
type Text struct {
	Format

	// Bytes grows at its end only, so offsets stay valid. It has LF for CR if that is
	// what ends the lines of the input.
	Bytes string
	// Origin is the offset of the input's first character, or -1 if that is not in Bytes.
	Origin int
	// HasCR says that Bytes may have a CR LF to fold.
	HasCR bool
	// Unfinished says that the text is still being typed, so its end closes nothing.
	Unfinished bool
	// Endless says that the input may be too long to wait for all of it.
	Endless bool
	// OnGrowth, if not nil, is called when Bytes has grown.
	OnGrowth func()

	source Source // nil if Bytes has been all of the input from the start
	ended  bool   // source has no more
	given  *Text  // the input as it was given, if its CRs have been replaced
	folded folded
	reach  reach
}

// Load makes t, which is new or released, hold all of an input.
func (t *Text) Load(input string) {
	t.Open(input, nil)
	if !t.HasCR {
		return
	}
	t.reach.noteLineEnds(input)
	if LineEnd(input) == '\r' {
		t.Bytes = strings.ReplaceAll(input, "\r", "\n") // the offsets stay the same
		t.given = &Text{Bytes: input}
	}
}

// Open is like Load for the beginning of an input, whose rest is in source. A lone CR
// then never ends a line, since that would depend on all the rest.
func (t *Text) Open(beginning string, source Source) {
	t.Bytes = beginning
	t.source = source
	t.HasCR = t.FoldsCR && strings.IndexByte(beginning, '\r') >= 0
	t.Origin = 0
	if strings.HasPrefix(beginning, utf16text.UTF8Mark) && !t.Verbatim {
		t.Origin = len(utf16text.UTF8Mark)
	}
}

// Release drops all that t knows of its input.
func (t *Text) Release() {
	if t.HasCR || t.source != nil || t.Unfinished {
		*t = Text{Format: t.Format, OnGrowth: t.OnGrowth}
		return
	}
	t.Bytes = "" // a short parse would notice the time that it takes to clear the rest
	t.reach = reach{}
}

// IsWhole reports whether t has had all of its input from the start.
func (t *Text) IsWhole() bool { return t.source == nil }

// Ended reports whether Bytes will grow no more.
func (t *Text) Ended() bool { return t.source == nil || t.ended }

// Given returns the input as it was given, which is t unless its lines end in a lone CR.
func (t *Text) Given() *Text {
	if t.given == nil {
		return t
	}
	return t.given
}

// Has reports whether the input has a byte at offset i, and waits for it if need be.
func (t *Text) Has(i int) bool {
	t.See(i + 1)
	return i < len(t.Bytes) || t.waitFor(i)
}

func (t *Text) waitFor(i int) bool {
	for i >= len(t.Bytes) {
		if !t.Grow(0) {
			return false
		}
	}
	return true
}

// Grow waits for more of the input, and reports whether there was any. The argument is
// that of [Source.More].
func (t *Text) Grow(reread int) bool {
	t.See(len(t.Bytes) + 1)
	if t.Ended() {
		return false
	}
	longer, ok := t.source.More(reread)
	if !ok {
		t.ended = true
		return false
	}
	t.HasCR = t.HasCR || t.FoldsCR && strings.IndexByte(longer[len(t.Bytes):], '\r') >= 0
	t.Bytes = longer
	if t.OnGrowth != nil {
		t.OnGrowth()
	}
	return true
}

// Char returns the character at an offset that t has, and its size. The size is 0 if
// the bytes there are not valid UTF-8.
func (t *Text) Char(i int) (c rune, size int) {
	if t.Bytes[i] == '\r' && t.FoldsCR && t.Has(i+1) && t.Bytes[i+1] == '\n' {
		return '\n', 2
	}
	return t.RawChar(i)
}

// RawChar is like Char, but reads CR LF as two characters.
func (t *Text) RawChar(i int) (c rune, size int) {
	if t.Bytes[i] < utf8.RuneSelf {
		t.See(i + 1)
		return rune(t.Bytes[i]), 1
	}
	for !utf8.FullRuneInString(t.Bytes[i:]) && t.Grow(0) {
	}
	c, size = utf8.DecodeRuneInString(t.Bytes[i:])
	t.See(i + size)
	if size > 1 {
		return c, size
	}
	t.See(min(i+utf8.UTFMax, len(t.Bytes))) // any of these bytes may be what makes it invalid
	if t.Verbatim {
		return c, 1
	}
	return c, 0
}

// runeAt returns the character at offset i, or U+FFFD at the end of the input.
func (t *Text) runeAt(i int) rune {
	if !t.Has(i) {
		return utf8.RuneError
	}
	c, _ := t.RawChar(i)
	return c
}

// LetterAt reports whether a letter or an underscore stands at offset i.
func (t *Text) LetterAt(i int) bool {
	c := t.runeAt(i)
	return c == '_' || unicode.IsLetter(c)
}

// CutsWord reports whether offset i is inside a word.
func (t *Text) CutsWord(i int) bool {
	before, _ := utf8.DecodeLastRuneInString(t.Bytes[:i])
	return cfg.IsWordRune(before) && cfg.IsWordRune(t.runeAt(i))
}

// StartsLine reports whether offset i is in column 1.
func (t *Text) StartsLine(i int) bool { return i == t.Origin || i > 0 && t.Bytes[i-1] == '\n' }

// LacksNewline reports whether Bytes ends within a line, to which the lexer may supply
// a line end.
func (t *Text) LacksNewline() bool {
	return !t.Verbatim && t.Bytes != "" && t.Bytes[len(t.Bytes)-1] != '\n'
}

// Find returns the offset of the first sub that starts at from or later and ends by
// limit. If there is none, it returns false with limit or the end of the input.
func (t *Text) Find(sub string, from, limit int) (int, bool) {
	for {
		end := min(limit, len(t.Bytes))
		if i := strings.Index(t.Bytes[from:end], sub); i >= 0 {
			t.See(from + i + len(sub))
			return from + i, true
		}
		t.See(end)
		from = max(from, end-len(sub)+1)
		if end == limit || !t.Grow(0) {
			return end, false
		}
	}
}

// WideEncoding returns "UTF-16" or "UTF-32" if the whole text is plainly in that
// encoding, and otherwise "".
func (t *Text) WideEncoding() string {
	text := t.Bytes
	switch {
	case t.Verbatim || !t.IsWhole():
		return ""
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return "UTF-32"
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"):
		return "UTF-16"
	case len(text) < 4 || len(text)%2 != 0:
		return ""
	}
	// Without a byte-order mark, every other byte of ASCII is zero.
	for i := range 3 {
		if (text[i] == 0) == (text[i+1] == 0) {
			return ""
		}
	}
	return "UTF-16"
}
