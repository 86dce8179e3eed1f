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
func (sp *speller) spellOrKeyword(e *cfg.Expr) []spelling {
	alt := &sp.g.Alts[sp.alt]
	token := sp.names.resolve(e.Name, alt)
	list := []spelling{{symbols: []cfg.Symbol{token}}}
	if !sp.g.IsTerminal(token) || e.Name == "error" {
		sp.mistakes.add(alt.Site, "rule %s uses %v, but %s is not a token", alt.Rule, e, e.Name)
		return list
	}
	keywords := keywordsFor(&sp.g.Lexicon, token)
	if len(keywords) == 0 {
		return list
	}
	key := &cfg.Expr{Op: cfg.Ref, Name: e.Name, OrKeyword: true}
	h, isNew := sp.helpers.ruleFor(key, sp.alt, func() string { return "<keyword as " + e.Name + ">" })
	if isNew {
		sp.g.Symbols[h].Keywords = true
		sp.g.Symbols[token].StandIn = h
		sp.g.HasKeywords = true
		for _, keyword := range keywords {
			s := spelling{symbols: []cfg.Symbol{keyword}}
			if readsAs(sp.g, keyword, token) {
				s.prefer = -1 // a GLR parser reads it both ways, and the token is to win
			}
			sp.helpers.define(h, sp.alt, s)
		}
	}
	return append(list, spelling{symbols: []cfg.Symbol{h}})
}

// keywordsFor returns the keywords that may stand for token. One that has an
// effect on the lexer may not, since it would have that effect as a name too.
func keywordsFor(lexicon *cfg.Lexicon, token cfg.Symbol) []cfg.Symbol {
	var modes []int // none if the token has no pattern
	for _, r := range lexicon.Rules {
		if r.Symbol == token {
			modes = append(modes, r.Modes...)
		}
	}
	hasToken := func(mode int) bool { return modes == nil || slices.Contains(modes, mode) }
	var keywords []cfg.Symbol
	barred := map[cfg.Symbol]bool{}
	for _, r := range lexicon.Rules {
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
func readsAs(g *cfg.Grammar, keyword, token cfg.Symbol) bool {
	isSoft := func(r cfg.LexRule) bool { return r.Symbol == keyword && r.Soft }
	matches := func(r cfg.LexRule) bool {
		if r.Symbol != token || r.Match != nil {
			return r.Symbol == token // there is no telling what a function matches
		}
		return r.Regexp != nil && matchesWhole(r.Regexp, g.Symbols[keyword].Text)
	}
	return slices.ContainsFunc(g.Lexicon.Rules, isSoft) && slices.ContainsFunc(g.Lexicon.Rules, matches)
}

func matchesWhole(re *syntax.Regexp, text string) bool {
	matched, err := regexp.MatchString(`^(?:`+re.String()+`)$`, text)
	return err == nil && matched
}
