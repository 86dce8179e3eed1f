package bnf

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

const (
	bars          = "|∣│"
	operatorChars = "+-*/=<>!&^%~:.?"
)

// closingQuotes gives for each opening quote those that may close it. Editors curl them either way.
var closingQuotes = map[rune]string{
	'\'': "'’", '‘': "’'‘", '’': "’'", '`': "`'’",
	'"': `"”`, '“': `”"“`, '”': `”"`, '„': "“”",
}

var (
	wordPrefix   = regexp.MustCompile(`^(?:%empty|\\(?:var)?epsilon|` + wordPattern + `)`)
	anglePrefix  = regexp.MustCompile(`^` + anglePattern)
	numberSuffix = regexp.MustCompile(`^\(\d+\) *$`)
	operators    = strings.Fields(":= == != <= >= <> << >> && ++ -- ** += -= *= /= :: .. => <- === !== ~= //")
)

// A scanner divides the body of one line into symbols and bars.
type scanner struct {
	*reader
	line     int
	rest     string
	attached bool
	symbols  []symbol
}

func (p *reader) scan(l line) []symbol {
	s := &scanner{reader: p, line: l.number, rest: l.body}
	for p.err == nil {
		s.attached = s.symbols != nil && !strings.HasPrefix(s.rest, " ")
		setOff := strings.HasPrefix(s.rest, "  ")
		s.rest = strings.TrimLeft(s.rest, " ")
		if s.rest == "" || s.atRemark(setOff) {
			break
		}
		s.next()
	}
	return s.symbols
}

// add adds a symbol that takes n bytes of the line.
func (s *scanner) add(text string, n int) {
	s.symbols = append(s.symbols, symbol{text: text, line: s.line, attached: s.attached})
	s.rest = s.rest[n:]
}

// atRemark reports whether the rest of the line is a comment or the rule's number.
// It is set off if several spaces stand before it.
func (s *scanner) atRemark(setOff bool) bool {
	if s.attached {
		return false
	}
	if n := len(s.symbols); n > 0 && !s.symbols[n-1].is("|") && numberSuffix.MatchString(s.rest) {
		s.warn(s.line, "a number in parentheses that ends a line is skipped; "+
			"move it before the rule, or put spaces inside it if it is three terminals")
		return true
	}
	for _, mark := range []string{"//", "#"} {
		comment, ok := strings.CutPrefix(s.rest, mark)
		if !ok || comment == "" {
			continue
		}
		words := strings.Fields(comment)
		isProse := len(words) > 1 && utf8.RuneCountInString(words[0]) > 1
		hasSymbols := s.rules[standardWord(words[0])] || strings.ContainsAny(comment, bars)
		if hasSymbols || !setOff && !isProse {
			s.warn(s.line, "%s is read as a comment; move it to a line of its own, or write '%s' for a terminal",
				prose.Excerpt(s.rest), mark)
		}
		return true
	}
	return false
}

// standardWord returns the standard spelling of the name that text starts with, or "".
func standardWord(text string) string {
	if name := anglePrefix.FindString(text); name != "" {
		return standardName(name)
	}
	return primes.Replace(wordPrefix.FindString(text))
}

func (s *scanner) next() {
	r, size := utf8.DecodeRuneInString(s.rest)
	if arrow := arrowPrefix.FindString(s.rest); arrow != "" {
		s.fail(s.line, "this arrow does not follow a name that starts a line; "+
			"give each rule a line of its own, or write '%s' for a terminal", arrow)
		return
	}
	if name, n := s.angleName(s.rest); n > 0 {
		s.add(name, n)
		return
	}
	if word := wordPrefix.FindString(s.rest); word != "" {
		s.word(word)
		return
	}
	switch {
	case closingQuotes[r] != "":
		s.quoted(r)
	case strings.HasPrefix(s.rest, "/*"):
		s.blockComment()
	case strings.HasPrefix(s.rest, "||"):
		s.warn(s.line, "|| is read as a terminal; quote it if it is one, or write | ε | for an empty alternative")
		s.add("||", 2)
	case strings.ContainsRune(bars, r):
		s.add("|", size)
	case strings.HasPrefix(s.rest, "..."), r == '…', r == '⋯':
		s.fail(s.line, "an ellipsis cannot be filled in; write out what it stands for, or quote it if it is a terminal")
	case strings.ContainsRune(operatorChars, r):
		s.operator()
	case !unicode.IsGraphic(r):
		s.fail(s.line, "the character %U has no agreed meaning; type the symbol again", r)
	default:
		s.add(string(r), size)
	}
}

// angleName returns the name in angle brackets that text starts with, and its length
// there, or 0. With spaces just inside the brackets, it counts only if it has a rule.
func (s *scanner) angleName(text string) (string, int) {
	written := anglePrefix.FindString(text)
	if written == "" {
		return "", 0
	}
	name := standardName(written)
	padded := strings.HasPrefix(written, "< ") || strings.Contains(written, " >")
	if padded && !s.rules[name] {
		return "", 0
	}
	return name, len(written)
}

// word adds a word, or its parts if its hyphens are minus signs, as in E-T.
func (s *scanner) word(written string) {
	name := primes.Replace(written)
	parts := strings.Split(name, "-")
	isRule := func(part string) bool { return s.rules[part] }
	if s.rules[name] || len(parts) == 1 || !slices.ContainsFunc(parts, isRule) {
		s.add(name, len(written))
		return
	}
	if slices.ContainsFunc(parts, func(part string) bool { return !isRule(part) }) {
		s.warn(s.line, "%s has no rule, and is read as %s; add the rule, or write those spaces",
			name, strings.Join(parts, " - "))
	}
	for i, part := range parts {
		if i > 0 {
			s.attached = true
			s.add("-", 0)
		}
		s.add(part, 0)
	}
	s.rest = s.rest[len(written):]
}

func (s *scanner) quoted(open rune) {
	text, rest, ok := cutQuoted(s.rest, open)
	if !ok {
		s.fail(s.line, `this %c is never closed; close it, or write "'" or '"' for a quote as a terminal`, open)
		return
	}
	if text != " " && text != strings.Trim(text, " ") {
		s.warn(s.line, "the terminal %s has a space at one end; delete that, or check that the quotes pair up",
			prose.Excerpt(text))
	}
	s.symbols = append(s.symbols, symbol{text: text, line: s.line, quoted: true, attached: s.attached})
	s.rest = rest
}

// cutQuoted returns the quoted text that s starts with, and what follows it. In straight
// quotes it may have Go's escapes; a lone backslash or quote needs none.
func cutQuoted(s string, open rune) (text, rest string, ok bool) {
	quote := string(open)
	inner := s[len(quote):]
	for _, lone := range []string{quote, `\`} {
		rest, ok := strings.CutPrefix(inner, lone+quote)
		if ok && !strings.HasPrefix(rest, quote) {
			return lone, rest, true
		}
	}
	end := strings.IndexAny(inner, closingQuotes[open])
	if end < 0 {
		return "", "", false
	}
	if (open == '\'' || open == '"') && strings.Contains(inner[:end], `\`) {
		if text, rest, ok := cfg.Unquote(s); ok {
			return text, rest, true
		}
	}
	_, size := utf8.DecodeRuneInString(inner[end:])
	return inner[:end], inner[end+size:], true
}

func (s *scanner) blockComment() {
	_, rest, closed := strings.Cut(s.rest[len("/*"):], "*/")
	if !closed {
		s.fail(s.line, "this comment is not closed on its line; end it with */, or start it on a line of its own")
	}
	s.rest = rest
}

// operator adds a run of signs, such as <=, as one terminal.
func (s *scanner) operator() {
	n := 1
	for n < len(s.rest) && strings.IndexByte(operatorChars, s.rest[n]) >= 0 {
		_, length := s.angleName(s.rest[n:])
		if length > 0 || arrowPrefix.MatchString(s.rest[n:]) {
			break
		}
		n++
	}
	text := s.rest[:n]
	if n > 1 && !slices.Contains(operators, text) {
		s.warn(s.line, "%s is read as one terminal; quote it if it is one, or else put spaces in it", text)
	}
	s.add(text, n)
}
