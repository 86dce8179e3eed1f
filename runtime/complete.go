package runtime

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/machine"
)

// A Completion is a token that fits at a cursor.
type Completion struct {
	Symbol grammar.Symbol
	Name   string // as in the grammar
	Text   string // of a literal, or else ""

	// Start and End bound the bytes that the token would replace: what has been
	// typed of it, and the rest of a word that the cursor is in.
	Start, End int
}

// Complete returns the tokens that fit at a cursor, which is a byte offset in
// text. What follows the cursor has no say in that, and no callback is run.
//
// If the cursor is in or just after a word, or in an unfinished token, they are
// the tokens that can come there and begin with what has been typed. After other
// tokens, they are those that can come next, and the longer ones that the last
// could become. In a comment there are none.
//
// A syntax error before the cursor is returned. If the parser recovers from it,
// so are the completions.
//
// If text is UTF-16, the cursor too is an offset in the decoded text.
func (p *Parser[V]) Complete(text string, cursor int, opts ...Option) ([]Completion, error) {
	g := hidden.Open(p.Table().Grammar())
	if !g.Lexicon.Verbatim {
		text, _ = utf16text.Decode(text)
		if utf16text.Marked(text) { // it is invalid, and the parse says where
			cursor = len(text)
		}
	}
	if cursor < 0 || cursor > len(text) || cursor < len(text) && !utf8.RuneStart(text[cursor]) {
		return nil, fmt.Errorf("the cursor %d is not between two characters of the text", cursor)
	}
	wordEnd := len(text) - len(strings.TrimLeftFunc(text[cursor:], cfg.IsWordRune))
	run := p.begin(opts)
	var completions []Completion
	for _, offer := range machine.Complete(&run.machine, text[:cursor]) {
		info := &g.Symbols[offer.Symbol]
		completions = append(completions, Completion{
			Symbol: grammar.Symbol(offer.Symbol), Name: info.Name, Text: info.Text, Start: offer.Start, End: wordEnd,
		})
	}
	_, err := p.end(run)
	return completions, err
}
