%{
package bench

import (
	"errors"
	"strconv"
	"strings"
)
%}
%union {
	value any
	text  string
	items []any
}
%token <value> jsonScalar
%token <text> jsonString
%type <value> value members
%type <items> items
%%
top	: value { jsonlex.(*jsonScanner).result = $1 }
value	: jsonScalar
	| jsonString { $$ = $1 }
	| '{' '}' { $$ = map[string]any{} }
	| '{' members '}' { $$ = $2 }
	| '[' ']' { $$ = []any{} }
	| '[' items ']' { $$ = $2 }
members	: jsonString ':' value { $$ = map[string]any{$1: $3} }
	| members ',' jsonString ':' value { $1.(map[string]any)[$3] = $5 }
items	: value { $$ = []any{$1} }
	| items ',' value { $$ = append($1, $3) }
%%
type jsonScanner struct {
	text   string
	at     int
	result any
	err    error
}

func (s *jsonScanner) Error(message string) { s.err = errors.New(message) }

// Lex leaves the checking of escapes and numbers to their conversions, and does
// not check UTF-8.
func (s *jsonScanner) Lex(value *jsonSymType) int {
	text := s.text
	for i := s.at; i < len(text); i++ {
		var err error
		switch c, start := text[i], i; c {
		case ' ', '\n', '\t', '\r':
			continue
		case '"':
			escaped := false
			for i++; i < len(text) && text[i] != '"' && text[i] >= ' '; i++ {
				if text[i] == '\\' {
					escaped = true
					i++
				}
			}
			if i >= len(text) || text[i] != '"' {
				break
			}
			if s.at, value.text = i+1, text[start+1:i]; escaped {
				value.text, err = unquote(text[start : i+1])
			}
			if err == nil {
				return jsonString
			}
		case '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
			for i++; i < len(text) && (text[i]-'0' < 10 || text[i] == '.' || text[i]|0x20 == 'e' || text[i] == '+' || text[i] == '-'); i++ {
			}
			if value.value, err = strconv.ParseFloat(text[start:i], 64); err == nil {
				s.at = i
				return jsonScalar
			}
		case 't':
			return s.word(i, "true", true, value)
		case 'f':
			return s.word(i, "false", false, value)
		case 'n':
			return s.word(i, "null", nil, value)
		default:
			s.at = i + 1
			return int(c)
		}
		return '?'
	}
	return 0
}

func (s *jsonScanner) word(i int, word string, meaning any, value *jsonSymType) int {
	if !strings.HasPrefix(s.text[i:], word) {
		return '?'
	}
	s.at, value.value = i+len(word), meaning
	return jsonScalar
}

func init() {
	YaccJSON = func(text string) (any, error) {
		s := &jsonScanner{text: text}
		jsonParse(s)
		return s.result, s.err
	}
}
