package lexer

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file serves GLR, which has to know of every way to read a text.

// IsSoft reports whether t is a soft keyword.
func (l *Lexer) IsSoft(t cfg.Symbol) bool { return l.soft != nil && l.soft[t] }

// Names returns the other terminals that t may be read as, if it is a soft keyword.
func (l *Lexer) Names(t cfg.Symbol) []cfg.Symbol {
	if !l.IsSoft(t) {
		return nil
	}
	text := l.g.Symbols[t].Text
	word, _, _ := strings.Cut(text, " ")
	var names []cfg.Symbol
	for _, spelling := range []string{word, strings.ToLower(word), strings.ToUpper(word)} {
		for _, name := range l.Matching(spelling) {
			if name != cfg.None && name != t && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// SoleName returns the one other terminal that a soft keyword may be read as, if
// neither has conditions or an effect on the lexer.
func (s *Scanner) SoleName(keyword Token) (cfg.Symbol, bool) {
	rules := s.dfa.Matches(s.Source[keyword.Start:keyword.End], s.reader.at.mode())
	if len(rules) != 2 || s.effects[keyword.Symbol] != nil {
		return 0, false
	}
	name := &s.rules[rules[1]]
	plain := s.rules[rules[0]].isPlain() && name.isPlain() && name.Match == nil
	return name.Symbol, plain && !name.skips() && s.rules[rules[0]].Symbol == keyword.Symbol
}

// Peek returns the longest token at an offset, if it and all that has been read
// since the last call of Next are such that Walk can read them. It reads nothing
// for good.
func (s *Scanner) Peek(offset int) (Token, bool) {
	r := &s.reader
	kept := s.Offset
	var t Token
	ok := false
	s.Offset = offset
	if offset >= r.frontier {
		t, ok = s.quick()
		if !ok {
			s.miss(int(t.Start), s.Offset)
		}
	}
	s.furthest = max(s.furthest, s.Offset+utf8.UTFMax)
	s.Offset = kept
	if r.frontier > kept {
		s.Starts = &noStarts
	}
	mayOweMore := t.Symbol == cfg.End && (s.Tracks || s.supplies)
	return t, ok && !mayOweMore
}

// HasRival reports whether the text of t, which Peek has returned, may begin with
// text to skip or another token that is offered.
func (s *Scanner) HasRival(t Token, offered func(cfg.Symbol) bool) bool {
	text := s.text()
	state := s.dfa.Starts[s.reader.at.mode()]
	for i := int(t.Start); i < int(t.End); {
		c, size := text.char(i)
		i += size
		state = s.step(state, c)
		accepts := s.dfa.Accepts[state]
		if len(accepts) == 0 || i < int(t.End) && text.cutsWord(i) {
			continue
		}
		for _, r := range accepts {
			rule := &s.rules[r]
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
