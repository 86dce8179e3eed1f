package runtime

import (
	"fmt"

	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file serves a lexer whose tokens depend on the state of the parse.

// settling is a scanner that lets the actions catch up before it reads a token.
type settling struct {
	*lexer.Scanner
	p *parse
}

func (s settling) Next() lexer.Token {
	s.p.settle()
	return s.Scanner.Next()
}

// checkState ends the parse if its state is not what the lexer needs.
func (p *parse) checkState() {
	if needed, wrong := p.lang.lexer.WrongState(p.settings.state); wrong && !p.driver.Scanner.Tape.Playing() {
		const format = "a token needs state of type %s, but the parse has %T; give it with WithState"
		p.log.fail(fmt.Errorf(format, needed, p.settings.state))
	}
}

// catchUp runs the actions that the next token may depend on.
func (p *parse) catchUp() {
	if p.lang.lexer.HearsParser() && !p.source.fed {
		p.settle()
	}
}
