package yacc

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/grammarfile"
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

// value returns that of a number, which is decimal or hexadecimal.
func (t token) value() (int, bool) {
	base := 10
	digits, isHex := strings.CutPrefix(strings.ToLower(t.text), "0x")
	if isHex {
		base = 16
	}
	n, err := strconv.ParseInt(digits, base, 0)
	return int(n), t.kind == number && err == nil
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
	language   language // of the code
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
	s.rest = s.rest[n:]
	s.line += strings.Count(text, "\n")
	return text
}

func (s *scanner) takeWhile(accept func(rune) bool) string {
	return s.take(len(s.rest) - len(strings.TrimLeftFunc(s.rest, accept)))
}

// takeLine takes the rest of the line, but not its end.
func (s *scanner) takeLine() string {
	line, _, _ := strings.Cut(s.rest, "\n")
	return s.take(len(line))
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
		s.takeLine()
	default:
		return false
	}
	return true
}

// skipSpace takes white space and comments.
func (s *scanner) skipSpace() {
	s.takeWhile(isSpace)
	for s.comment() {
		s.takeWhile(isSpace)
	}
}

// isSpace reports whether r is white space to Bison, as a comma is.
func isSpace(r rune) bool { return strings.ContainsRune(" \t\n\f\v,", r) }

// isNameRune reports whether r can be part of a name. Bison allows the dash, and
// goyacc the dollar and all beyond ASCII, of which blanks and quotes are mistakes.
func isNameRune(r rune) bool {
	if r < utf8.RuneSelf {
		return cfg.IsWordRune(r) || r == '.' || r == '-' || r == '$'
	}
	return r != utf8.RuneError && unicode.IsPrint(r) && !unicode.In(r, unicode.Pi, unicode.Pf)
}

// next takes a token. After an error, that is the end of the file.
func (s *scanner) next() token {
	s.skipSpace()
	line := s.line
	k, text := s.scan()
	if s.err != nil {
		return token{kind: eof, line: line}
	}
	return token{kind: k, text: text, line: line}
}

// scan takes the token that the rest of the file starts with.
func (s *scanner) scan() (k kind, text string) {
	c, size := utf8.DecodeRuneInString(s.rest)
	switch {
	case s.rest == "":
		return eof, ""
	case c == '\'':
		return character, s.quoted()
	case c == '"':
		return str, s.quoted()
	case strings.HasPrefix(s.rest, `_("`): // an alias to be translated
		s.take(2)
		text = s.quoted()
		s.takeThrough(0, ")", "_(")
		return str, text
	case c == '{', strings.HasPrefix(s.rest, "%{"), s.atPredicate():
		s.code()
		return code, ""
	case strings.HasPrefix(s.rest, "%="):
		s.take(2)
		return directive, "%prec"
	case strings.HasPrefix(s.rest, "%%"):
		return directive, s.take(2)
	case c == '%':
		return directive, s.directive()
	case c == '<':
		return tag, s.tag()
	case c == '[':
		s.takeThrough(1, "]", "[")
		return reference, "["
	case '0' <= c && c <= '9':
		return number, s.takeWhile(cfg.IsWordRune)
	case c != '-' && isNameRune(c):
		return s.identifier()
	case c == utf8.RuneError && size == 1:
		s.fail(s.line, "invalid UTF-8 (byte 0x%02X) outside a comment; save the file as UTF-8", s.rest[0])
		return eof, ""
	}
	return punctuation, s.take(size)
}

// grmtoolsOnly lists the directives that show a file to be for grmtools.
var grmtoolsOnly = setOf("actiontype avoid-insert epp expect-unused grmtools implicit-tokens parse-generics")

// directive takes a directive, and with it any Rust that fills the rest of its line.
func (s *scanner) directive() string {
	s.take(1)
	name := strings.ReplaceAll(s.takeWhile(isNameRune), "_", "-")
	if grmtoolsOnly[name] {
		s.language = rust
	}
	switch name {
	case "actiontype", "parse-generics":
		s.takeLine()
	case "parse-param":
		if rustParameter.MatchString(s.rest) {
			s.language = rust
			s.takeLine()
		}
	}
	return "%" + name
}

var rustParameter = regexp.MustCompile(`^[ \t]+\w+[ \t]*:`)

// atPredicate reports whether Bison's %?{…} comes next.
func (s *scanner) atPredicate() bool {
	after, ok := strings.CutPrefix(s.rest, "%?")
	return ok && strings.HasPrefix(strings.TrimLeftFunc(after, unicode.IsSpace), "{")
}

// identifier takes a name, with the reference, type and colon that may follow it.
func (s *scanner) identifier() (k kind, name string) {
	n := len(s.rest) - len(strings.TrimLeftFunc(s.rest, isNameRune))
	if strings.HasPrefix(s.rest[n-1:], "->") {
		n--
	}
	name = s.take(n)
	s.skipSpace()
	if strings.HasPrefix(s.rest, "->") {
		s.ruleType()
	}
	if strings.HasPrefix(s.rest, "[") {
		s.takeThrough(1, "]", "[")
		s.skipSpace()
	}
	if strings.HasPrefix(s.rest, ":") { // which is how a rule ends without a semicolon
		s.take(1)
		return ruleName, name
	}
	return identifier, name
}

// ruleType takes the "-> Type" of a rule for grmtools, up to the rule's colon.
func (s *scanner) ruleType() {
	s.language = rust
	line := s.line
	for {
		s.takeWhile(func(r rune) bool { return r != ':' })
		if !strings.HasPrefix(s.rest, "::") {
			break
		}
		s.take(2)
	}
	if s.rest == "" {
		s.fail(line, `no colon follows this "->"; a rule is written "name: symbols;"`)
	}
}

// quotedLength returns the length of the quoted text that s starts with, or 0
// if it does not end on its line.
func quotedLength(s string) int {
	for i := 1; i < len(s) && s[i] != '\n'; i++ {
		switch s[i] {
		case s[0]:
			return i + 1
		case '\\':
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
	if n == 0 || strings.HasPrefix(s.rest, "''") {
		s.fail(line, "this literal is empty or never closed")
		return ""
	}
	var b strings.Builder
	text := s.take(n)[1 : n-1]
	for text != "" {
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

// unescape decodes the escape that text starts with. The size is 0 if it is bad.
func unescape(text string) (c rune, size int) {
	const (
		letters  = `abfnrtv\'"?`
		meanings = "\a\b\f\n\r\t\v\\'\"?"
	)
	if i := strings.IndexByte(letters, text[1]); i >= 0 {
		return rune(meanings[i]), 2
	}
	switch text[1] {
	case 'x', 'U':
		return unescapeNumber(text, len(`\x`), 8, 16)
	case 'u':
		return unescapeNumber(text, len(`\u`), 4, 16)
	}
	return unescapeNumber(text, len(`\`), 3, 8)
}

// unescapeNumber is unescape for an escape whose digits, in base 8 or 16, begin
// at text[start].
func unescapeNumber(text string, start, maxDigits, base int) (c rune, size int) {
	digits := "0123456789abcdefABCDEF"
	if base == 8 {
		digits = "01234567"
	}
	after := strings.TrimLeft(text[start:], digits)
	size = min(start+maxDigits, len(text)-len(after))
	n, err := strconv.ParseInt(text[start:size], base, 32)
	if err != nil || !utf8.ValidRune(rune(n)) {
		return 0, 0
	}
	return rune(n), size
}

// tag takes a type in angle brackets, in which there may be more, and arrows.
func (s *scanner) tag() string {
	depth := 0
	for i := range len(s.rest) {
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
