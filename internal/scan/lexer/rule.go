package lexer

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A rule is a rule of the lexicon, with what follows from its spelling.
type rule struct {
	*cfg.LexRule
	reserved  bool // no other rule may have the same text
	keyword   bool // it ends in a word, which no letter may follow
	phrase    bool // it is several words, and never ends inside one
	endsLine  bool // it spells out a newline, which the end of the text can stand for
	spellsCR  bool // it spells out a CR
	wantsCRLF bool // somewhere it takes CR LF, but not LF

	// For the Reader, which would notice working these out.
	looksAround bool // some condition is on the text
	hasEffect   bool // on modes or brackets
	needsChoose bool // the Reader knows too little to read a match

	lookaheads []lookahead
	prefix     string // see directivePrefix
}

func newRule(r *cfg.LexRule) rule {
	return rule{
		LexRule:  r,
		reserved: cfg.IsWord(r.Literal) && !r.Soft,
		keyword:  endsInWord(r.Literal),
		phrase:   cfg.IsPhrase(r.Literal),
		endsLine: strings.Contains(r.Literal, "\n") || r.Regexp != nil && spells(r.Regexp, '\n'),
		spellsCR: r.Regexp != nil && spells(r.Regexp, '\r'),

		looksAround: r.AtLineStart || r.Adjacent || len(r.Next) > 0 || r.ClosesDelimiter(),
		hasEffect:   r.Pop || r.Push >= 0 || r.Bracket != 0,
		needsChoose: r.BodyBelow || cfg.IsPhrase(r.Literal) || r.Include != nil,

		prefix: directivePrefix(r),
	}
}

// skips reports whether the text of r is skipped, and makes no token.
func (r *rule) skips() bool { return r.Symbol == cfg.None }

// isPlain reports whether a match of r is a token wherever it stands, and has no
// effect on the lexer.
func (r *rule) isPlain() bool {
	return !r.hasEffect && !r.Conditional() && !r.BodyBelow && r.Include == nil
}

// standsAnywhere reports whether a match of r is a token whatever text is around it.
func (r *rule) standsAnywhere() bool {
	return !r.looksAround && !r.needsChoose && !r.keyword && !r.skips()
}

// fits reports whether the text of r may come next. A nil viable allows anything.
func (r *rule) fits(viable Viable) bool {
	return viable == nil || r.skips() || viable(r.Symbol)
}

// meant returns the Meant of a fault within a match of r.
func (r *rule) meant() cfg.Symbol {
	if r.skips() {
		return cfg.End
	}
	return r.Symbol
}

// needsCR reports whether r has a CR that it cannot do without.
func (r *rule) needsCR() bool {
	if slices.ContainsFunc(r.Next, func(next cfg.Lookahead) bool { return needsCR(next.Regexp) }) {
		return true
	}
	return strings.Contains(r.Literal, "\r") || r.Regexp != nil && needsCR(r.Regexp)
}

// endsInWord accepts if, #if and not in; but not x or \n, which may well stand
// before a letter.
func endsInWord(literal string) bool {
	word := literal[len(strings.TrimRightFunc(literal, cfg.IsWordRune)):]
	return cfg.IsWord(word) && utf8.RuneCountInString(word) > 1
}

// needsCR accepts \r\n, but not \r?\n or \s, which do as well without.
func needsCR(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpLiteral:
		return slices.Contains(re.Rune, '\r')
	case syntax.OpQuest, syntax.OpStar:
		return false
	case syntax.OpAlternate:
		for _, sub := range re.Sub {
			if !needsCR(sub) {
				return false
			}
		}
		return true
	}
	return slices.ContainsFunc(re.Sub, needsCR)
}

// spells reports whether re names c. For LF it accepts \n and [;\n], but not [^"],
// which is hardly about lines.
func spells(re *syntax.Regexp, c rune) bool {
	switch re.Op {
	case syntax.OpLiteral:
		return slices.Contains(re.Rune, c)
	case syntax.OpCharClass:
		const largeClass = 64 // characters
		size := rune(0)
		has := false
		for i := 0; i < len(re.Rune); i += 2 {
			lo, hi := re.Rune[i], re.Rune[i+1]
			size += hi - lo + 1
			if lo <= c && c <= hi {
				has = true
			}
		}
		return has && size < largeClass
	}
	return slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return spells(sub, c) })
}
