package yacc

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/grammarfile"
)

type kind int

const (
	eof        kind = iota
	identifier      // name
	ruleName        // name:
	character       // 'c', with its text decoded
	str             // "text", likewise
	number
	directive // %name, or %%
	tag       // <type>
	code      // {…} or %{…%}
	reference // [name]
	punctuation
)

type token struct {
	kind kind
	text string
	line int
}

func (t token) String() string {
	switch t.kind {
	case eof:
		return "end of file"
	case code:
		return "code"
	case ruleName:
		return strconv.Quote(t.text + ":")
	}
	return strconv.Quote(t.text)
}

// A scanner reads bytes, so that comments and code may be in any encoding.
type scanner struct {
	file, rest string
	line       int
	err        error
}

// fail records the first error and skips the rest of the file.
func (s *scanner) fail(line int, format string, args ...any) {
	if s.err == nil {
		s.err = grammarfile.Errorf(s.file, line, format, args...)
	}
	s.rest = ""
}

func (s *scanner) take(n int) string {
	text := s.rest[:n]
	s.rest, s.line = s.rest[n:], s.line+strings.Count(text, "\n")
	return text
}

func (s *scanner) takeWhile(accept func(rune) bool) string {
	return s.take(len(s.rest) - len(strings.TrimLeftFunc(s.rest, accept)))
}

// takeThrough takes n bytes, and then all up to and including end.
func (s *scanner) takeThrough(n int, end, what string) {
	if i := strings.Index(s.rest[n:], end); i >= 0 {
		s.take(n + i + len(end))
	} else {
		s.fail(s.line, "this %s is never closed", what)
	}
}

// comment takes a comment if one comes next.
func (s *scanner) comment() bool {
	switch {
	case strings.HasPrefix(s.rest, "/*"):
		s.takeThrough(2, "*/", "comment")
	case strings.HasPrefix(s.rest, "//"), strings.HasPrefix(s.rest, "#line "):
		line, _, _ := strings.Cut(s.rest, "\n")
		s.take(len(line))
	default:
		return false
	}
	return true
}

func (s *scanner) skipSpace() {
	for s.takeWhile(func(r rune) bool { return strings.ContainsRune(" \t\n\f\v,", r) }) != "" || s.comment() {
	}
}

func isNameRune(r rune) bool { return cfg.IsWordRune(r) || r == '.' || r == '-' }

func (s *scanner) next() token {
	s.skipSpace()
	t := token{line: s.line}
	if s.rest == "" {
		return t
	}
	switch c, size := utf8.DecodeRuneInString(s.rest); {
	case c == '\'':
		t.kind, t.text = character, s.quoted()
	case c == '"':
		t.kind, t.text = str, s.quoted()
	case strings.HasPrefix(s.rest, `_("`): // an alias to be translated
		s.take(2)
		t.kind, t.text = str, s.quoted()
		s.takeThrough(0, ")", "_(")
	case c == '{', strings.HasPrefix(s.rest, "%{"), strings.HasPrefix(s.rest, "%?{"):
		t.kind = code
		s.code()
	case strings.HasPrefix(s.rest, "%%"):
		t.kind, t.text = directive, s.take(2)
	case c == '%':
		t.kind, t.text = directive, s.take(1)
		t.text += strings.ReplaceAll(s.takeWhile(isNameRune), "_", "-")
	case c == '<':
		t.kind, t.text = tag, s.tag()
	case c == '[':
		t.kind = reference
		t.text = "["
		s.takeThrough(1, "]", "[")
	case '0' <= c && c <= '9':
		t.kind, t.text = number, s.takeWhile(cfg.IsWordRune)
	case c != '-' && isNameRune(c):
		t.kind, t.text = identifier, s.takeWhile(isNameRune)
		s.skipSpace()
		if strings.HasPrefix(s.rest, "[") {
			s.takeThrough(1, "]", "[")
			s.skipSpace()
		}
		if strings.HasPrefix(s.rest, ":") { // which is how a rule ends without a semicolon
			t.kind = ruleName
			s.take(1)
		}
	case c == utf8.RuneError && size == 1:
		s.fail(s.line, "invalid UTF-8 (byte 0x%02X) outside a comment; save the file as UTF-8", s.rest[0])
	default:
		t.kind, t.text = punctuation, s.take(size)
	}
	if s.err != nil {
		return token{line: t.line}
	}
	return t
}

// quotedLength returns the length of the quoted text that s starts with, or 0
// if it does not end on its line.
func quotedLength(s string) int {
	for i := 1; i < len(s) && s[i] != '\n'; i++ {
		if s[i] == s[0] {
			return i + 1
		} else if s[i] == '\\' {
			i++
		}
	}
	return 0
}

// quoted takes a literal, and decodes C's escapes. A byte that is not UTF-8,
// written out or as an escape, is taken for the Latin-1 character.
func (s *scanner) quoted() string {
	line := s.line
	n := quotedLength(s.rest)
	if n <= 2 {
		s.fail(line, "this literal is empty or never closed")
		return ""
	}
	var b strings.Builder
	for text := s.take(n)[1 : n-1]; text != ""; {
		c, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			c = rune(text[0])
		}
		if c == '\\' {
			c, size = unescape(text)
			if size == 0 {
				s.fail(line, "bad escape in %q", text)
				return ""
			}
		}
		b.WriteRune(c)
		text = text[size:]
	}
	return b.String()
}

func unescape(text string) (c rune, size int) {
	if i := strings.IndexByte(`abfnrtv\'"?`, text[1]); i >= 0 {
		return rune("\a\b\f\n\r\t\v\\'\"?"[i]), 2
	}
	start := 2
	most := 8
	base := 16
	digits := "0123456789abcdefABCDEF"
	switch text[1] {
	case 'x', 'U':
	case 'u':
		most = 4
	default:
		start = 1
		most = 3
		base = 8
		digits = digits[:8]
	}
	size = min(start+most, len(text)-len(strings.TrimLeft(text[start:], digits)))
	n, err := strconv.ParseInt(text[start:size], base, 32)
	if err != nil || !utf8.ValidRune(rune(n)) {
		return 0, 0
	}
	return rune(n), size
}

func (s *scanner) tag() string {
	for i, depth := 0, 0; i < len(s.rest); i++ {
		if s.rest[i] == '<' {
			depth++
		} else if s.rest[i] == '>' && s.rest[i-1] != '-' {
			depth--
			if depth == 0 {
				return s.take(i + 1)
			}
		}
	}
	s.fail(s.line, "this < is never closed")
	return ""
}

// code takes a block of C, C++, D, Java or Go.
func (s *scanner) code() {
	line := s.line
	prologue := strings.HasPrefix(s.rest, "%{")
	s.take(strings.IndexByte(s.rest, '{') + 1)
	preprocessed := false // so it is not Go, and a backquote opens no string
	for depth := 1; s.rest != ""; {
		switch c := s.rest[0]; {
		case s.comment():
		case c == '#':
			preprocessed = true
			s.take(1)
		case prologue && strings.HasPrefix(s.rest, "%}"):
			s.take(2)
			return
		case c == '`' && !preprocessed && strings.Contains(s.rest[1:], "`"):
			s.takeThrough(1, "`", "string")
		case strings.HasPrefix(s.rest, `R"(`):
			s.takeThrough(3, `)"`, "string")
		case c == '"' || c == '\'':
			if n := quotedLength(s.rest); n > 0 {
				s.take(n)
			} else { // in a preprocessor's text, say; the rest of the line means nothing
				text, _, _ := strings.Cut(s.rest, "\n")
				s.take(len(text))
			}
		case '0' <= c && c <= '9':
			s.takeWhile(func(r rune) bool { return cfg.IsWordRune(r) || r == '\'' }) // as in 1'000
		case cfg.IsWord(s.rest[:1]):
			s.takeWhile(cfg.IsWordRune)
		default:
			s.take(1)
			if c == '{' {
				depth++
			} else if c == '}' && !prologue {
				depth--
				if depth == 0 {
					return
				}
			}
		}
	}
	s.fail(line, "this code is never closed")
}
