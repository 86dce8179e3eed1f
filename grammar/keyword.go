package grammar

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file reads and spells out <NAME or keyword>.

// cutOrKeyword returns the name in the <NAME or keyword> that text starts with,
// and what follows. The first byte of text is <.
func cutOrKeyword(text string) (name, rest string, ok bool) {
	inside, rest, closed := strings.Cut(text[1:], ">")
	words := strings.Fields(inside)
	if !closed || len(words) != 3 {
		return "", "", false
	}
	return words[0], rest, isName(words[0]) && words[1] == "or" && words[2] == "keyword"
}

// spellOrKeyword spells e as its token, and as a helper rule for the keywords.
// The token stays out of the helper, so that it is parsed just as it is alone.
func (c *checker) spellOrKeyword(e *cfg.Expr) []spelling {
	token := c.resolve(e.Name)
	list := []spelling{{symbols: []cfg.Symbol{token}}}
	if !c.IsTerminal(token) || e.Name == "error" {
		alt := &c.Alts[c.alt]
		c.mistake(alt.Site, "rule %s uses %v, but %s is not a token", alt.Rule, e, e.Name)
		return list
	}
	keywords := c.keywordsFor(token)
	if len(keywords) == 0 {
		return list
	}
	key := &cfg.Expr{Op: cfg.Ref, Name: e.Name, OrKeyword: true}
	h, isNew := c.helper(key, func() string { return "<keyword as " + e.Name + ">" })
	if isNew {
		c.Symbols[h].Keywords = true
		c.Symbols[token].StandIn = h
		c.HasKeywords = true
		for _, keyword := range keywords {
			s := spelling{symbols: []cfg.Symbol{keyword}}
			if c.readsAs(keyword, token) {
				s.prefer = -1 // a GLR parser reads it both ways, and the token is to win
			}
			c.pending = append(c.pending, helperProduction{lhs: h, alt: c.alt, spelling: s})
		}
	}
	return append(list, spelling{symbols: []cfg.Symbol{h}})
}

// keywordsFor returns the keywords that may stand for token. One that has an
// effect on the lexer may not, since it would have that effect as a name too.
func (c *checker) keywordsFor(token cfg.Symbol) []cfg.Symbol {
	var modes []int // none if the token has no pattern
	for _, r := range c.Lexicon.Rules {
		if r.Symbol == token {
			modes = append(modes, r.Modes...)
		}
	}
	hasToken := func(mode int) bool { return modes == nil || slices.Contains(modes, mode) }
	var keywords []cfg.Symbol
	barred := map[cfg.Symbol]bool{}
	for _, r := range c.Lexicon.Rules {
		if !cfg.IsWord(r.Literal) || !slices.ContainsFunc(r.Modes, hasToken) {
			continue
		}
		keywords = append(keywords, r.Symbol)
		if r.Pop || r.Push >= 0 || r.Bracket != 0 {
			barred[r.Symbol] = true
		}
	}
	return slices.DeleteFunc(slices.Compact(keywords), func(s cfg.Symbol) bool { return barred[s] })
}

// readsAs reports whether keyword is soft, and its text is also a match of token.
func (c *checker) readsAs(keyword, token cfg.Symbol) bool {
	isSoft := func(r cfg.LexRule) bool { return r.Symbol == keyword && r.Soft }
	matches := func(r cfg.LexRule) bool {
		if r.Symbol != token || r.Match != nil {
			return r.Symbol == token // there is no telling what a function matches
		}
		return r.Regexp != nil && matchesWhole(r.Regexp, c.Symbols[keyword].Text)
	}
	return slices.ContainsFunc(c.Lexicon.Rules, isSoft) && slices.ContainsFunc(c.Lexicon.Rules, matches)
}

func matchesWhole(re *syntax.Regexp, text string) bool {
	matched, err := regexp.MatchString(`^(?:`+re.String()+`)$`, text)
	return err == nil && matched
}
