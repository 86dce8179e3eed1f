package syntax

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/viable-go/viable"
)

// tokens declares the tokens that have values, and what is skipped.
func tokens(g *viable.Grammar) (name viable.Sym[string], number, str viable.Sym[Expr]) {
	g.Skip(`[[:space:]]+`)
	g.Skip(`--\[=*\[`, viable.Match(longBracket))
	g.Skip(`--[^\r\n]*`)
	const escape = `\\([abfnrtv\\"'\n0-9]|z[[:space:]]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\})`
	name = viable.Token(g, "name", `[A-Za-z_]\w*`, viable.Text)
	// Like Lua's own lexer, this takes all that looks like a number, so that 3x
	// is a malformed one and not a number and a name.
	number = viable.Token(g, "number", `\.?0[xX]([pP][+-]|[\w.])*|\.?[0-9]([eE][+-]|[0-9A-WYZa-wyz_.])*[xX]?`, checkNumber)
	str = viable.Choice(
		viable.Token(g, "string", `"([^"\\\r\n]|`+escape+`)*"|'([^'\\\r\n]|`+escape+`)*'`, unquote),
		viable.Token(g, "long string", `\[=*\[`, unbracket, viable.Match(longBracket), viable.Display("string")),
	)
	return name, number, str
}

var numeral = regexp.MustCompile(`^((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?\d+)?)$`)

func checkNumber(s string) (Expr, error) {
	if strings.Trim(s, "0123456789") != "" && !numeral.MatchString(s) {
		return nil, errors.New("it is malformed")
	}
	return Number(s), nil
}

// longBracket finds the ]==] that closes the [==[ that s, or its comment, starts with.
func longBracket(s string) (int, error) {
	_, rest, _ := strings.Cut(s, "[")
	level, rest, _ := strings.Cut(rest, "[")
	if _, rest, closed := strings.Cut(rest, "]"+level+"]"); closed {
		return len(s) - len(rest), nil
	}
	return 0, io.ErrUnexpectedEOF
}

func unbracket(s string) (Expr, error) {
	n := strings.IndexByte(s[1:], '[') + 2
	return String(strings.TrimPrefix(s[n:len(s)-n], "\n")), nil
}

var escapes = regexp.MustCompile(`(?s)\\(z[[:space:]]*|x..|u\{.*?\}|\d{1,3}|.)`)

func unquote(s string) (_ Expr, err error) {
	s = s[1 : len(s)-1]
	if !strings.Contains(s, `\`) {
		return String(s), nil
	}
	s = escapes.ReplaceAllStringFunc(s, func(escape string) string {
		if i := strings.IndexByte("abfnrtv\\\"'\n", escape[1]); i >= 0 {
			return "\a\b\f\n\r\t\v\\\"'\n"[i : i+1]
		}
		digits := escape[1:]
		base := 10
		bits := 8
		switch escape[1] {
		case 'z':
			return ""
		case 'x':
			digits = escape[2:]
			base = 16
		case 'u':
			digits = escape[3 : len(escape)-1]
			base = 16
			bits = 31
		}
		n, tooLarge := strconv.ParseUint(digits, base, bits)
		if tooLarge != nil {
			err = fmt.Errorf("escape %s is too large", escape)
		}
		if bits == 8 || n < 0x80 {
			return string([]byte{byte(n)})
		}
		var tail []byte // Lua's UTF-8 goes on past Unicode's
		for ; n >= 0x40>>len(tail); n >>= 6 {
			tail = append([]byte{0x80 | byte(n)&0x3F}, tail...)
		}
		return string(append([]byte{byte(0xFF)<<(7-len(tail)) | byte(n)}, tail...))
	})
	return String(s), err
}
