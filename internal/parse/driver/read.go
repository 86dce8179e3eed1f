package driver

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file has the driver read a stretch of tokens by itself. Both ways end at the first
// token that is not shifted, and return that with its outcome. If the outcome is Done, the
// driver has only run out of tokens.

// ahead says where the tuned loop may find more tokens. The zero value allows none.
type ahead struct {
	text     string // a prefix of the Reader's Bytes, within which they must start
	readsEnd bool   // End follows that
	pull     func() (lexer.Token, bool)
}

// A Decider gets a parse past a fork of the table, if the next few tokens settle it.
type Decider interface {
	// Decide returns the terminal to read token as, and the action to take at the first fork
	// that it leads to. The action is Error if the terminal is not the token's own. Decide
	// looks at no token that starts at limit or later.
	Decide(token lexer.Token, limit int) (cfg.Symbol, dense.Cell, bool)
}

// Read shifts the tokens of d.Reader that start before limit. The decider may be nil.
func (d *Driver) Read(limit int, decider Decider) (lexer.Token, Outcome) {
	r := &d.Reader
	more := ahead{text: r.Bytes[:min(limit, len(r.Bytes))]}
	more.readsEnd = limit >= len(r.Bytes) && r.ReadsEnd()
	for {
		if r.UsesState() {
			if outcome := d.Settle(); outcome != Done {
				return lexer.Token{Start: d.stack.End}, outcome
			}
		}
		token, ok := r.Next(d.Last(), len(more.text))
		if !ok {
			return token, Done
		}
		d.note(token)
		token, outcome := d.feed(token, more)
		if outcome == Rejected && decider != nil {
			token, outcome = d.passForks(token, more, decider)
		}
		if outcome != Done {
			return token, outcome
		}
	}
}

// passForks is feed for a token that has been rejected, perhaps only for a fork.
func (d *Driver) passForks(token lexer.Token, more ahead, decider Decider) (lexer.Token, Outcome) {
	outcome := Rejected
	for outcome == Rejected {
		terminal, action, ok := decider.Decide(token, len(more.text))
		switch {
		case !ok || action == dense.Accept:
			return token, Rejected
		case action == dense.Error:
			d.Reader.Rename(token, terminal)
			token.Symbol = terminal
		default:
			shifted, outcome := d.takeAction(token, action)
			if shifted || outcome != Done {
				return token, outcome
			}
		}
		token, outcome = d.feed(token, more)
	}
	return token, outcome
}

// Pull shifts the tokens that next returns. It settles before it asks for each.
func (d *Driver) Pull(next func() (lexer.Token, bool)) (lexer.Token, Outcome) {
	for {
		if outcome := d.Settle(); outcome != Done {
			return lexer.Token{Start: d.stack.End}, outcome
		}
		token, ok := next()
		if !ok {
			return token, Done
		}
		token, outcome := d.feed(token, ahead{pull: next})
		if outcome != Done {
			return token, outcome
		}
	}
}
