package lexer

import "github.com/viable-go/viable/internal/model/cfg"

// An Input is where a parse gets its tokens: a Scanner, or a lexer of the
// user's own.
type Input interface {
	// Next reads the next token.
	Next() Token
	// Before returns the cursor before a token that Next has just returned.
	Before(Token) Cursor
	// Cursor returns the place of the next token.
	Cursor() Cursor
	// Seek makes Next go on from a cursor.
	Seek(Cursor)

	Lookahead
}

// A Lookahead is the part of an Input that only looks. Its methods are those of
// Scanner.
type Lookahead interface {
	Choose(at Cursor, viable func(cfg.Symbol) bool) Choice

	Shortened(Choice) (Choice, bool)
	Inserted(Cursor, cfg.Symbol) Cursor
	Deleted(Choice) Cursor
	Skipped(Choice) Cursor
	Popped(Cursor, []cfg.Symbol) Cursor
}
