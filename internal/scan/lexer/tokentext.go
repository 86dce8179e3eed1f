package lexer

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file gives tokens their text, which is not always their bytes.

// findAltered sets l.synthetic and l.multiline.
func (l *Lexer) findAltered() {
	l.multiline = cfg.Only(cfg.Error) // whose text is all that recovery has skipped
	if l.indents {
		l.synthetic |= cfg.Only(l.g.Lexicon.Newline) | cfg.Only(l.g.Lexicon.Dedent)
	}
	if l.breaks != nil {
		if text := l.g.Symbols[l.breaks.terminal].Text; text == "" || cfg.IsWord(text) {
			l.synthetic |= cfg.Only(l.breaks.terminal)
		}
	}
	for _, r := range l.rules {
		if r.BodyBelow {
			l.synthetic |= cfg.Only(r.Symbol)
		}
		if r.Match != nil {
			l.multiline |= cfg.Only(r.Symbol)
		}
	}
	for s := range dfa.State(len(l.dfa.Alive)) {
		for _, r := range l.dfa.Alive[l.step(s, '\n')] {
			if !l.rules[r].skips() {
				l.multiline |= cfg.Only(l.rules[r].Symbol)
			}
		}
	}
}

// Altered returns the terminals whose text may differ from their bytes.
func (s *Scanner) Altered() cfg.Filter {
	l := s.lexer
	if s.Text.HasCR || l.supplies && s.Text.LacksNewline() {
		return l.synthetic | l.multiline
	}
	return l.synthetic
}

// noteSupplied records that t has been given the newline that the text lacks.
func (s *Scanner) noteSupplied(t Token) {
	if i, known := slices.BinarySearchFunc(s.supplied, t, compareTokens); !known && t.End > 0 {
		s.supplied = slices.Insert(s.supplied, i, t)
	}
}

func compareTokens(a, b Token) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Symbol, b.Symbol))
}

// TextOf returns the text of a token, with its line ends as LF, and its body if it
// opens a here-document.
func (s *Scanner) TextOf(t Token) string {
	text := s.Text.Slice(int(min(t.Start, t.End)), int(t.End))
	if len(s.supplied) > 0 {
		if _, supplied := slices.BinarySearchFunc(s.supplied, t, compareTokens); supplied {
			text += "\n"
		}
	}
	if s.documents.bodies == nil || s.lexer.synthetic&cfg.Only(t.Symbol) == 0 {
		return text
	}
	return s.documents.withBody(t, text)
}
