package cfg

import (
	"runtime"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Spec is a grammar as it was declared: unchecked, and with names in place
// of symbols. A literal's name is its text as [Quote] writes it.
type Spec struct {
	Tokens      []TokenDecl
	Keywords    []func(*TokenDecl) // options for every literal that is a word
	Levels      []LevelDecl
	Rules       []Mention
	Alts        []AltDecl
	Starts      []Mention
	Indentation *IndentDecl
	Mistakes    []Mistake // those already seen while declaring
	Warnings    []Mistake // likewise

	// Typed says that the parts of an alternative have values. It is then a
	// mistake, and not harmless, if one text matches them in two ways. Names
	// are free of the notation's restrictions.
	Typed bool

	EBNF bool // it was read from a notation that has no precedence
}

// A Mention is a name and the place where it was written.
type Mention struct {
	Name string
	Site Site
}

// A Mistake is something wrong with a declaration.
type Mistake struct {
	Site    Site
	Message string
}

// A TokenKind says how a terminal was declared.
type TokenKind uint8

const (
	External TokenKind = iota // by name alone
	Patterned
	Literal
	Skipped // not a terminal at all
)

// A TokenDecl declares a terminal, or text to skip.
type TokenDecl struct {
	Mention
	Kind    TokenKind
	Pattern string
	Display string
	Level   string // the name whose precedence it shares
	Modes   []string
	Push    string
	Pop     bool
	Soft    bool
	Fold    bool
	Match   func(input string) (int, error)
}

// A LevelDecl declares one level of precedence.
type LevelDecl struct {
	Assoc Assoc
	Names []string
	Site  Site
}

// An AltDecl declares one alternative of a rule.
type AltDecl struct {
	Rule  string
	Expr  *Expr // nil if the notation was at fault
	Label string
	Site  Site
}

// An IndentDecl makes indentation significant.
type IndentDecl struct {
	Brackets []string // opening and closing in turn
	Site     Site
}

// The terminals that an IndentDecl declares.
const (
	NewlineName = "NEWLINE"
	IndentName  = "INDENT"
	DedentName  = "DEDENT"
)

// A Site is the place of a declaration. For Go code it is a program counter,
// which costs a tenth of a file and line and is seldom asked about.
type Site struct {
	pc    uintptr
	place *Place // if the file is not Go
}

// A Place converts to a grammar.Location.
type Place struct {
	File string
	Line int
}

// Caller returns the site of the call to the function that calls it.
func Caller() Site {
	var pc [1]uintptr
	runtime.Callers(3, pc[:])
	return Site{pc: pc[0]}
}

// SiteAt returns a site in a file that is not Go.
func SiteAt(file string, line int) Site { return Site{place: &Place{file, line}} }

// InGo reports whether s is in Go code.
func (s Site) InGo() bool { return s.place == nil }

// Place returns the file and line of s, or nothing for the zero Site.
func (s Site) Place() Place {
	if s.place != nil {
		return *s.place
	}
	frame, _ := runtime.CallersFrames([]uintptr{s.pc}).Next()
	return Place{frame.File, frame.Line}
}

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
		return r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9'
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
