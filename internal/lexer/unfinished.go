package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
)

// This file serves completion, which reads a text that is still being typed.

// chooseUnfinished returns End, after the tokens that would come before a word
// typed there.
func (s *Scanner) chooseUnfinished(at Cursor, inComment bool) Choice {
	if at.broken && !inComment {
		if choice, ok := s.beginLine(&at); ok {
			return choice
		}
	}
	end := int32(at.Offset)
	return Choice{Token: Token{cfg.End, end, end}, After: at, At: at, Sole: true, InComment: inComment}
}

// endsInComment reports whether a letter typed at the end of the text would be
// part of skipped text that begins at start.
func (s *Scanner) endsInComment(start int, found *run) bool {
	for _, c := range found.candidates {
		if r := &s.rules[c.rule]; r.Match != nil && r.Symbol == cfg.None {
			end, fault := s.callMatch(start, c)
			if fault == nil && end.end == len(s.Source) {
				n, _ := r.Match(s.rest(start) + "a")
				return n > len(s.rest(start))
			}
			return fault != nil && fault.Incomplete
		}
	}
	return found.stop == len(s.Source) && slices.ContainsFunc(s.dfa.Alive[s.dfa.Next(found.state, s.dfa.Class('a'))], func(r dfa.Rule) bool {
		return s.rules[r].Symbol == cfg.None
	})
}

// Prefixed calls visit for each terminal that the text from at to its end
// is, or could grow into.
func (s *Scanner) Prefixed(at Cursor, visit func(cfg.Symbol)) {
	start := at.Offset
	found := s.match(start, at.mode())
	var rules []dfa.Rule
	if found.stop == len(s.Source) {
		rules = slices.Clone(s.dfa.Alive[found.state])
	}
	for _, c := range found.candidates {
		if s.rules[c.rule].Match != nil {
			if _, fault := s.callMatch(start, c); fault != nil && fault.Incomplete {
				rules = append(rules, c.rule)
			}
		}
	}
	for _, r := range rules {
		if symbol := s.rules[r].Symbol; symbol != cfg.None {
			visit(symbol)
		}
	}
}
