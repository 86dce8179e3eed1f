package lexer

import "github.com/viable-go/viable/internal/model/cfg"

// A Peeker shows the next few tokens of a Reader, and the other ways in which they might be
// read, so that a fork of a GLR table can be settled without leaving the tuned code.
type Peeker struct{ reader *Reader }

// Peeker returns the peeker of r.
func (r *Reader) Peeker() Peeker { return Peeker{r} }

// Offset returns where the tokens start that the Reader has not read.
func (p Peeker) Offset() int { return p.reader.Offset }

// Peek returns the longest token at an offset, if it starts before limit, and if the table
// alone can tell what it and all from Offset up to it are.
func (p Peeker) Peek(offset, limit int) (Token, bool) {
	r := p.reader
	if offset < r.frontier {
		return Token{}, false
	}
	t, stop, ok := r.plainToken(offset)
	r.scanner.Text.See(stop + 1)
	if int(t.Start) == len(r.Bytes) && limit >= len(r.Bytes) {
		return Token{Symbol: cfg.End, Start: t.Start, End: t.Start}, r.ReadsEnd() && !r.lexer.supplies
	}
	return t, ok && int(t.Start) < limit
}

// SoleName returns the one other terminal that a soft keyword may be read as, if
// neither has conditions or an effect on the lexer.
func (p Peeker) SoleName(keyword Token) (cfg.Symbol, bool) {
	l := p.reader.lexer
	if !keyword.HasText() || l.effects[keyword.Symbol] != nil {
		return 0, false
	}
	rules := l.dfa.Matches(p.reader.Bytes[keyword.Start:keyword.End], p.reader.at.mode())
	if len(rules) != 2 {
		return 0, false
	}
	name := &l.rules[rules[1]]
	plain := l.rules[rules[0]].isPlain() && name.isPlain() && name.Match == nil
	return name.Symbol, plain && !name.skips() && l.rules[rules[0]].Symbol == keyword.Symbol
}

// HasRival reports whether the text of t, which Peek has returned, may begin with
// text to skip or another token that is offered.
func (p Peeker) HasRival(t Token, offered Viable) bool {
	l := p.reader.lexer
	text := &p.reader.scanner.Text
	state := l.dfa.Starts[p.reader.at.mode()]
	for i := int(t.Start); i < int(t.End); {
		c, size := text.Char(i)
		i += size
		state = l.step(state, c)
		accepts := l.dfa.Accepts[state]
		if len(accepts) == 0 || i < int(t.End) && text.CutsWord(i) {
			continue
		}
		for _, r := range accepts {
			rule := &l.rules[r]
			if rule.Symbol != t.Symbol && (rule.skips() || offered(rule.Symbol)) {
				return true
			}
			if rule.reserved {
				break
			}
		}
	}
	return false
}
