%{
package bench

import (
	"errors"
	"sync"
)
%}
%union {
	n int
}
%token <n> calcNumber
%type <n> expr
%left '+' '-'
%left '*'
%right calcNegation
%%
top	: expr { calclex.(*calcScanner).result = $1 }
expr	: expr '+' expr { $$ = $1 + $3 }
	| expr '-' expr { $$ = $1 - $3 }
	| expr '*' expr { $$ = $1 * $3 }
	| '-' expr %prec calcNegation { $$ = -$2 }
	| '(' expr ')' { $$ = $2 }
	| calcNumber
%%
type calcScanner struct {
	parser     calcParserImpl
	text       string
	at, result int
	err        error
}

func (s *calcScanner) Error(message string) { s.err = errors.New(message) }

func (s *calcScanner) Lex(value *calcSymType) int {
	text := s.text
	for i := s.at; i < len(text); i++ {
		switch c := text[i]; {
		case c == ' ' || c == '\n' || c == '\t' || c == '\r':
		case c-'0' < 10:
			n := 0
			for ; i < len(text) && text[i]-'0' < 10; i++ {
				n = n*10 + int(text[i]-'0')
			}
			s.at, value.n = i, n
			return calcNumber
		default:
			s.at = i + 1
			return int(c)
		}
	}
	return 0
}

func init() {
	pool := sync.Pool{New: func() any { return new(calcScanner) }}
	YaccCalc = func(text string) (int, error) {
		s := pool.Get().(*calcScanner)
		defer pool.Put(s)
		s.text, s.at, s.err = text, 0, nil
		s.parser.Parse(s)
		return s.result, s.err
	}
}
