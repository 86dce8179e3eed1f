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
	const numberLike = `\.?0[xX]([pP][+-]|[\w.])*|\.?[0-9]([eE][+-]|[0-9A-WYZa-wyz_.])*[xX]?`
	number = viable.Token(g, "number", numberLike, checkNumber)
	str = viable.Choice(
		viable.Token(g, "string", `"([^"\\\r\n]|`+escape+`)*"|'([^'\\\r\n]|`+escape+`)*'`, unquote),
		viable.Token(g, "long string", `\[=*\[`, unbracket, viable.Match(longBracket), viable.Display("string")),
	)
	return name, number, str
}

const (
	decimal     = `(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`
	hexadecimal = `0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?\d+)?`
)

var numeral = regexp.MustCompile(`^(` + decimal + `|` + hexadecimal + `)$`)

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

func unquote(s string) (Expr, error) {
	s = s[1 : len(s)-1]
	if !strings.Contains(s, `\`) {
		return String(s), nil
	}
	var err error
	s = escapes.ReplaceAllStringFunc(s, func(escape string) string {
		text, ok := unescape(escape)
		if !ok {
			err = fmt.Errorf("escape %s is too large", escape)
		}
		return text
	})
	return String(s), err
}

// unescape returns what an escape stands for, and whether it is in range.
func unescape(escape string) (text string, ok bool) {
	const (
		letters  = "abfnrtv\\\"'\n"
		meanings = "\a\b\f\n\r\t\v\\\"'\n"
	)
	if i := strings.IndexByte(letters, escape[1]); i >= 0 {
		return meanings[i : i+1], true
	}
	switch escape[1] {
	case 'z':
		return "", true
	case 'x':
		return parseByte(escape[2:], 16)
	case 'u':
		n, err := strconv.ParseUint(escape[3:len(escape)-1], 16, 31)
		return encodeUTF8(n), err == nil
	}
	return parseByte(escape[1:], 10)
}

func parseByte(digits string, base int) (text string, ok bool) {
	n, err := strconv.ParseUint(digits, base, 8)
	return string([]byte{byte(n)}), err == nil
}

// encodeUTF8 encodes as Lua does, which goes on past the end of Unicode.
func encodeUTF8(n uint64) string {
	if n < 0x80 {
		return string([]byte{byte(n)})
	}
	var tail []byte
	for n >= 0x40>>len(tail) { // too large for the first byte
		tail = append([]byte{0x80 | byte(n)&0x3F}, tail...)
		n >>= 6
	}
	first := byte(0xFF)<<(7-len(tail)) | byte(n)
	return string(append([]byte{first}, tail...))
}
