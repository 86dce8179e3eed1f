package lexer

import "github.com/viable-go/viable/internal/model/cfg"

// This file keeps a literal of several words from ending inside a word.

// endsInsideWord reports whether the end of c cuts a word in two.
func (s *Scanner) endsInsideWord(c candidate) bool {
	s.sight.seeChar(s.text(), c.end)
	return s.text().cutsWord(c.end)
}

// guardPhrase leaves to Choose a literal of several words whose last word goes on.
func (state *FastState) guardPhrase() {
	for c := '0'; c <= 'z'; c++ {
		if state.next[c] == endsToken && cfg.IsWordRune(c) {
			state.next[c] = needsChoose
		}
	}
}
