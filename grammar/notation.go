package grammar

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// The passes over an alternative recurse, and name each helper by its whole
// text, which takes quadratic space.
const (
	maxNesting   = 100  // parentheses around one symbol
	maxOperators = 1000 // groups, ?, * and + in one alternative
)

const nameAdvice = "use letters, digits and _ . - $ @"

// postfixOperators spells cfg.Opt, cfg.Star and cfg.Plus, in that order.
const postfixOperators = "?*+"

// A notation reads the text of a right-hand side.
type notation struct {
	text, rest string
	depth      int
	operators  int
	err        error

	stack []*cfg.Expr // the parts of unfinished sequences and choices
	exprs arena.Of[cfg.Expr]
	kids  arena.Of[*cfg.Expr]
}

func (n *notation) node(op cfg.Op, name string, kids ...*cfg.Expr) *cfg.Expr {
	e := &n.exprs.Make(1)[0]
	e.Op = op
	e.Name = name
	if len(kids) > 0 {
		e.Kids = n.kids.Clone(kids)
	}
	return e
}

// join pops the stack down to base, and returns what was there under op.
func (n *notation) join(op cfg.Op, base int) *cfg.Expr {
	parts := n.stack[base:]
	n.stack = n.stack[:base]
	if len(parts) == 1 {
		return parts[0]
	}
	return n.node(op, "", parts...)
}

// parse returns an expression for each of the alternatives in text. The list
// is good until the next call.
func (n *notation) parse(text string) ([]*cfg.Expr, error) {
	n.text = text
	n.rest = text
	n.operators = 0
	n.err = nil
	n.stack = n.stack[:0]
	n.alternatives()
	if n.rest != "" {
		n.fail("this ) closes nothing")
	}
	return n.stack, n.err
}

// parseSymbol returns the standard spelling of a single name or literal.
func parseSymbol(text string) (string, error) {
	if isName(text) {
		return text, nil
	}
	if text == "" || text[0] != '\'' && text[0] != '"' {
		return "", fmt.Errorf("%q is not a name: %s, or quote a literal, as in %s",
			text, nameAdvice, cfg.Quote(text))
	}
	n := notation{text: text, rest: text}
	name := n.literal()
	if n.rest != "" {
		n.fail("want one literal and nothing after it")
	}
	return name, n.err
}

func isName(text string) bool { return text != "" && nameLength(text) == len(text) }

// nameLength returns the length of the name that s starts with.
func nameLength(s string) int {
	for i, r := range s {
		if isNameRune(r) || i > 0 && r == '-' {
			continue
		}
		if i > 0 && r == '\'' {
			return i + countPrimes(s[i:])
		}
		return i
	}
	return len(s)
}

func isNameRune(r rune) bool { return cfg.IsWordRune(r) || r == '$' || r == '@' || r == '.' }

// countPrimes returns how many of the quotes that s starts with are primes of
// the name before it, as in E'. None is if another quote comes before the next
// space: E'+' is a name and a literal.
func countPrimes(s string) int {
	after := strings.TrimLeft(s, "'")
	for _, r := range after {
		if r == '\'' {
			return 0
		}
		if unicode.IsSpace(r) {
			break
		}
	}
	return len(s) - len(after)
}

// fail records the first error and skips the rest of the text.
func (n *notation) fail(format string, args ...any) {
	if n.err == nil {
		column := 1 + utf8.RuneCountInString(n.text[:len(n.text)-len(n.rest)])
		n.err = fmt.Errorf("at column %d of %s: %s", column, prose.Excerpt(n.text), fmt.Sprintf(format, args...))
	}
	n.rest = ""
}

// peek skips white space and returns the next byte, or 0 at the end.
func (n *notation) peek() byte {
	if n.rest != "" && ' ' < n.rest[0] && n.rest[0] < utf8.RuneSelf {
		return n.rest[0]
	}
	n.rest = strings.TrimLeftFunc(n.rest, unicode.IsSpace)
	if n.rest == "" {
		return 0
	}
	return n.rest[0]
}

// alternatives pushes an expression for each alternative.
func (n *notation) alternatives() {
	for {
		base := len(n.stack)
		for c := n.peek(); n.rest != "" && c != '|' && c != ')'; c = n.peek() {
			if term := n.namedTerm(); term.Name != "ε" {
				n.stack = append(n.stack, term)
			}
		}
		sequence := n.join(cfg.Seq, base)
		n.stack = append(n.stack, sequence)
		if n.peek() != '|' {
			return
		}
		n.rest = n.rest[1:]
	}
}

// namedTerm reads a term, and the name of its field if that stands before it.
func (n *notation) namedTerm() *cfg.Expr {
	field := n.rest[:nameLength(n.rest)]
	rest, isNamed := strings.CutPrefix(n.rest[len(field):], ":")
	if field == "" || !isNamed || !startsTerm(rest) {
		return n.term()
	}
	n.rest = rest
	e := n.node(cfg.Seq, "", n.term())
	e.Field = field
	return e
}

func startsTerm(s string) bool {
	return nameLength(s) > 0 || s != "" && strings.IndexByte(`'"(<`, s[0]) >= 0
}

func (n *notation) term() *cfg.Expr {
	e := n.operand()
	i := strings.IndexByte(postfixOperators, n.peek())
	if i >= 0 || e.Op == cfg.Choice {
		n.operators++
		if n.operators > maxOperators {
			n.fail("more than %d operators; move some into other rules", maxOperators)
		}
	}
	if i < 0 || n.err != nil {
		return e
	}
	n.rest = n.rest[1:]
	if strings.IndexByte(postfixOperators, n.peek()) >= 0 {
		n.fail("two operators in a row; quote the second if it is a literal")
	}
	return n.node(cfg.Opt+cfg.Op(i), "", e)
}

func (n *notation) operand() *cfg.Expr {
	switch n.rest[0] {
	case '\'', '"':
		return n.node(cfg.Ref, n.literal())
	case '(':
		return n.group()
	case '<':
		if name, rest, ok := cutOrKeyword(n.rest); ok {
			n.rest = rest
			e := n.node(cfg.Ref, name)
			e.OrKeyword = true
			return e
		}
	}
	length := nameLength(n.rest)
	if length == 0 {
		_, size := utf8.DecodeRuneInString(n.rest)
		n.fail("unexpected %q; a literal is quoted, as in %s", n.rest[:size], cfg.Quote(n.rest[:size]))
	}
	name := n.rest[:length]
	n.rest = n.rest[length:]
	return n.node(cfg.Ref, name)
}

func (n *notation) group() *cfg.Expr {
	open := n.rest
	n.rest = n.rest[1:]
	n.depth++
	if n.depth > maxNesting {
		n.fail("parentheses are nested more than %d deep", maxNesting)
	}
	base := len(n.stack)
	n.alternatives()
	n.depth--
	if n.peek() == ')' {
		n.rest = n.rest[1:]
	} else {
		n.rest = open
		n.fail("this ( is never closed")
	}
	return n.join(cfg.Choice, base)
}

func (n *notation) literal() string {
	text, rest, ok := cfg.Unquote(n.rest)
	if !ok {
		n.fail(`this literal is never closed, or has a bad escape; write ' as '\'' and \ as '\\'`)
		return ""
	}
	written := n.rest[:len(n.rest)-len(rest)]
	n.rest = rest
	if written[0] == '\'' && !strings.ContainsFunc(written, mayNeedEscape) {
		return written // which is the standard spelling already
	}
	return cfg.Quote(text)
}

func mayNeedEscape(r rune) bool { return r < ' ' || r > '~' || r == '\\' }
