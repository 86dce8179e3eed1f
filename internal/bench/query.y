%{
package bench

import (
	"errors"
	"sync"
)
%}
%union {
	n  int
	ok bool
}
%token <n> queryValue
%token queryAtLeast
%type <ok> cond
%left queryOr
%left queryAnd
%right queryNot
%%
top	: cond { querylex.(*queryScanner).result = $1 }
cond	: cond queryOr cond { $$ = $1 || $3 }
	| cond queryAnd cond { $$ = $1 && $3 }
	| queryNot cond { $$ = !$2 }
	| '(' cond ')' { $$ = $2 }
	| queryValue '=' queryValue { $$ = compare($1, "=", $3) }
	| queryValue '<' queryValue { $$ = compare($1, "<", $3) }
	| queryValue '>' queryValue { $$ = compare($1, ">", $3) }
	| queryValue queryAtLeast queryValue { $$ = compare($1, ">=", $3) }
%%
type queryScanner struct {
	parser queryParserImpl
	text   string
	at     int
	result bool
	err    error
}

func (s *queryScanner) Error(message string) { s.err = errors.New(message) }

func (s *queryScanner) Lex(value *querySymType) int {
	text := s.text
	for i := s.at; i < len(text); i++ {
		switch c, start := text[i], i; {
		case c == ' ' || c == '\n' || c == '\t' || c == '\r':
		case c-'0' < 10:
			n := 0
			for ; i < len(text) && text[i]-'0' < 10; i++ {
				n = n*10 + int(text[i]-'0')
			}
			s.at, value.n = i, n
			return queryValue
		case c-'a' < 26 || c == '_':
			for i < len(text) && (text[i]-'a' < 26 || text[i] == '_') {
				i++
			}
			switch s.at = i; text[start:i] {
			case "or":
				return queryOr
			case "and":
				return queryAnd
			case "not":
				return queryNot
			}
			value.n = field(text[start:i])
			return queryValue
		case c == '>' && i+1 < len(text) && text[i+1] == '=':
			s.at = i + 2
			return queryAtLeast
		default:
			s.at = i + 1
			return int(c)
		}
	}
	return 0
}

func init() {
	pool := sync.Pool{New: func() any { return new(queryScanner) }}
	YaccQuery = func(text string) (bool, error) {
		s := pool.Get().(*queryScanner)
		s.text, s.at, s.err = text, 0, nil
		s.parser.Parse(s)
		result, err := s.result, s.err
		pool.Put(s)
		return result, err
	}
}
