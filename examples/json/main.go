// Json parses RFC 8259 JSON, from a file or standard input, into the values
// that encoding/json gives, and prints them.
//
//	echo '{"a": [1, null]}' | go run ./examples/json
//
// As the RFC allows, it ignores a byte-order mark and refuses invalid UTF-8.
package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/viable-go/viable"
)

var parser = viable.MustCompile(document())

func document() viable.Sym[any] {
	g := viable.New()
	g.Skip(`[ \t\r\n]+`)
	str := viable.Token(g, "string", `"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`, unquote)
	number := viable.Token(g, "number", `-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?`, parseNumber)

	value := viable.Rule[any](g, "value")
	members := viable.Rule[map[string]any](g, "members")
	members.Is(
		viable.Seq2(str.Then(":"), value, firstMember),
		viable.Seq3(members.Then(","), str.Then(":"), value, addMember),
	)
	return value.Is(
		viable.Seq1(viable.Optional(members, nil).Between("{", "}"), object),
		viable.Seq1(viable.SepBy(value, ",").Between("[", "]"), array),
		viable.Seq1(str, func(s string) any { return s }),
		number,
		viable.Const[any](true, "true"),
		viable.Const[any](false, "false"),
		viable.Const[any](nil, "null"),
	)
}

func firstMember(key string, value any) map[string]any { return map[string]any{key: value} }

func addMember(members map[string]any, key string, value any) map[string]any {
	members[key] = value
	return members
}

// object and array never return a nil map or slice, as encoding/json does not.
func object(members map[string]any) any {
	if members == nil {
		return map[string]any{}
	}
	return members
}

func array(items []any) any {
	if items == nil {
		return []any{}
	}
	return items
}

func parseNumber(s string) (any, error) { return strconv.ParseFloat(s, 64) }

// unquote decodes a string whose escapes the pattern has already checked.
func unquote(s string) (string, error) {
	s = s[1 : len(s)-1]
	if !strings.Contains(s, `\`) {
		return s, nil
	}
	var b strings.Builder
	for {
		plain, rest, escaped := strings.Cut(s, `\`)
		b.WriteString(plain)
		if !escaped {
			return b.String(), nil
		}
		r, size := unescape(rest)
		b.WriteRune(r) // a lone surrogate becomes U+FFFD
		s = rest[size:]
	}
}

// unescape decodes the escape that s starts with, after its backslash. It
// returns the character and the number of bytes used.
func unescape(s string) (r rune, size int) {
	const (
		letters  = `"\/bfnrt`
		meanings = "\"\\/\b\f\n\r\t"
	)
	if i := strings.IndexByte(letters, s[0]); i >= 0 {
		return rune(meanings[i]), 1
	}
	r = hex(s[1:5])
	if strings.HasPrefix(s[5:], `\u`) {
		pair := utf16.DecodeRune(r, hex(s[7:11]))
		if pair != unicode.ReplacementChar {
			return pair, len(`uD83D\uDE00`)
		}
	}
	return r, len(`u00E9`)
}

func hex(digits string) rune {
	n, _ := strconv.ParseUint(digits, 16, 16)
	return rune(n)
}

// load parses the first file, or standard input if there is none.
func load(files []string) (any, error) {
	if len(files) == 0 {
		return parser.ParseReader(os.Stdin)
	}
	file, err := os.Open(files[0])
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return parser.ParseReader(file)
}

func main() {
	value, err := load(os.Args[1:])
	if err != nil {
		fmt.Fprint(os.Stderr, viable.Render(err))
		os.Exit(1)
	}
	fmt.Printf("%#v\n", value)
}
