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
	number := viable.Token(g, "number", `-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?`, func(s string) (any, error) {
		return strconv.ParseFloat(s, 64)
	})

	value := viable.Rule[any](g, "value")
	members := viable.Rule[map[string]any](g, "members")
	members.Is(
		viable.Seq2(str.Then(":"), value, func(key string, v any) map[string]any { return map[string]any{key: v} }),
		viable.Seq3(members.Then(","), str.Then(":"), value, func(object map[string]any, key string, v any) map[string]any {
			object[key] = v
			return object
		}),
	)
	return value.Is(
		viable.Seq1(viable.Optional(members, nil).Between("{", "}"), func(object map[string]any) any {
			if object == nil {
				return map[string]any{}
			}
			return object
		}),
		viable.Seq1(viable.SepBy(value, ",").Between("[", "]"), func(items []any) any {
			if items == nil {
				return []any{}
			}
			return items
		}),
		viable.Seq1(str, func(s string) any { return s }),
		number,
		viable.Const[any](true, "true"),
		viable.Const[any](false, "false"),
		viable.Const[any](nil, "null"),
	)
}

// unquote decodes a string whose escapes the pattern has already checked.
func unquote(s string) (string, error) {
	s = s[1 : len(s)-1]
	var b strings.Builder
	for {
		plain, rest, escaped := strings.Cut(s, `\`)
		if !escaped && b.Len() == 0 {
			return plain, nil
		}
		b.WriteString(plain)
		if !escaped {
			return b.String(), nil
		}
		s = rest[1:]
		if rest[0] != 'u' {
			b.WriteByte("\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, rest[0])])
			continue
		}
		r := hex(s)
		s = s[4:]
		if strings.HasPrefix(s, `\u`) && utf16.DecodeRune(r, hex(s[2:])) != unicode.ReplacementChar {
			r = utf16.DecodeRune(r, hex(s[2:]))
			s = s[6:]
		}
		b.WriteRune(r) // a lone surrogate becomes U+FFFD
	}
}

func hex(s string) rune {
	n, _ := strconv.ParseUint(s[:4], 16, 16)
	return rune(n)
}

func main() {
	in := os.Stdin
	err := error(nil)
	if len(os.Args) > 1 {
		in, err = os.Open(os.Args[1])
	}
	var value any
	if err == nil {
		value, err = parser.ParseReader(in)
	}
	if err != nil {
		fmt.Fprint(os.Stderr, viable.Render(err))
		os.Exit(1)
	}
	fmt.Printf("%#v\n", value)
}
