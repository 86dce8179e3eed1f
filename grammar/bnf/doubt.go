package bnf

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
)

// maxGlued is the length in bytes of the longest word that is searched for symbols run together.
const maxGlued = 64

// emptyLookalikes are terminals that some authors write for the empty alternative.
var emptyLookalikes = strings.Fields("e eps empty lambda EMPTY ∈ ∊ є Є € ∅ Ø ^ # ?")

// checkWords warns of the unquoted terminals that may have been meant otherwise.
func (p *reader) checkWords() {
	similar := map[string]string{} // the rules, by looseName
	letters := map[string]bool{}   // the terminals, and the parts of those that are run together
	for _, alt := range p.alts {
		similar[looseName(alt.rule)] = alt.rule
		for _, s := range alt.symbols {
			letters[s.text] = true
			for _, part := range p.unglue(s) {
				letters[part] = true
			}
		}
	}
	for _, alt := range p.alts {
		for _, s := range alt.symbols {
			if s.quoted || p.isRule(s) {
				continue
			}
			parts := p.unglue(s)
			if parts == nil {
				parts = spellOut(s.text, letters)
			}
			p.checkWord(alt, s, parts, similar[looseName(s.text)])
		}
	}
}

// checkWord warns of one terminal, given the symbols that it may consist of and the rule that it resembles.
func (p *reader) checkWord(alt alternative, s symbol, parts []string, similar string) {
	first, size := utf8.DecodeRuneInString(s.text)
	isAngled := len(s.text) > 2 && first == '<' && strings.ContainsFunc(s.text, unicode.IsLetter)
	isCapital := unicode.IsUpper(first) && size == len(s.text)
	isCapitalised := unicode.IsUpper(first) && strings.ContainsFunc(s.text, unicode.IsLower)
	isRange := len(s.text) == 3 && s.text[1] == '-' && cfg.IsWordRune(first)
	switch {
	case similar != "" && similar != alt.rule && size < len(s.text):
		p.warn(s.line, "%s has no rule, and is read as a terminal; write %s for that rule, or else quote it",
			s.text, similar)
	case parts != nil:
		p.warn(s.line, "%s is read as one terminal; write %s for %d symbols, or else quote it",
			s.text, strings.Join(parts, " "), len(parts))
	case isAngled:
		p.warn(s.line, "%s has no rule, and is read as one terminal; add the rule, quote it, "+
			"or put spaces around < and > if they are terminals", s.text)
	case isCapital, isCapitalised, strings.HasSuffix(s.text, "'"):
		p.warn(s.line, "%s has no rule, and is read as a terminal; add the rule, or else quote it", s.text)
	case isRange:
		p.warn(s.line, "%s is read as one terminal; write out a range with |, put spaces around a minus, "+
			"or else quote it", s.text)
	case len(alt.symbols) == 1 && s.is(emptyLookalikes...):
		p.warn(s.line, "%s is read as a terminal; write ε for the empty alternative, or else quote it", s.text)
	case s.is("$"):
		p.warn(s.line, "$ is read as a terminal; delete it if it is the end of the input, or else quote it")
	}
}

func looseName(name string) string { return strings.ToLower(strings.Trim(name, "<>")) }

// unglue returns the symbols that a word such as aSb or TE' seems to consist of, or nil.
func (p *reader) unglue(s symbol) []string {
	first, _ := utf8.DecodeRuneInString(s.text)
	if s.quoted || p.isRule(s) || len(s.text) > maxGlued || !cfg.IsWordRune(first) {
		return nil
	}
	var parts []string
	var marked, stray, plain bool // a capital rule or λ; a capital without a rule; anything but a rule
	for rest := s.text; rest != ""; {
		n := len(rest)
		for n > 0 && !p.rules[rest[:n]] {
			n--
		}
		r, size := utf8.DecodeRuneInString(rest)
		if n == 0 {
			n = len(rest) - len(strings.TrimLeft(rest[size:], "'"))
			plain = true
			stray = stray || unicode.IsUpper(r)
			marked = marked || strings.ContainsRune("εϵλ", r)
		} else if unicode.IsUpper(r) {
			marked = true
		}
		parts = append(parts, rest[:n])
		rest = rest[n:]
	}
	isKeyword := stray && s.text == strings.ToUpper(s.text) // such as ELSE
	if len(parts) < 2 || isKeyword || plain && !marked {
		return nil
	}
	return parts
}

// spellOut returns the letters of a word if there are several and each is a symbol, or else nil.
func spellOut(word string, symbols map[string]bool) []string {
	letters := strings.Split(word, "")
	isUnknown := func(letter string) bool { return !symbols[letter] }
	if len(letters) < 2 || !cfg.IsWordRune(rune(word[0])) || slices.ContainsFunc(letters, isUnknown) {
		return nil
	}
	return letters
}

// checkPunctuation warns of terminals that are operators or terminators in other notations.
func (p *reader) checkPunctuation() {
	for _, alt := range p.alts {
		p.checkOperators(alt.symbols)
	}
	endings := map[string]bool{}
	for i, alt := range p.alts {
		if i+1 < len(p.alts) && p.alts[i+1].rule == alt.rule {
			continue
		}
		var last symbol
		if n := len(alt.symbols); n > 0 && !alt.symbols[n-1].quoted {
			last = alt.symbols[n-1]
		}
		endings[last.text] = true
		if last.is(",") {
			p.warn(last.line, "the , that ends this rule is read as a terminal; delete it, or else quote it")
		}
	}
	for _, mark := range []string{";", "."} {
		if len(endings) == 1 && endings[mark] {
			p.warn(p.alts[0].line, "the %s that ends every rule is read as a terminal; delete it, or else quote it",
				mark)
		}
	}
}

func (p *reader) checkOperators(symbols []symbol) {
	var open []symbol
	for i, s := range symbols {
		endsTerm := i+1 == len(symbols) || !symbols[i+1].attached
		isPostfix := i > 0 && s.attached && endsTerm && s.is("*", "+", "?")
		switch {
		case isPostfix, s.is("[", "{"):
			p.warn(s.line, "%s is read as a terminal; write a rule for a repetition or an option, or else quote it",
				s.text)
		case s.is("("):
			open = append(open, s)
		case s.is(")") && len(open) > 0:
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		p.warn(open[0].line, "( is read as a terminal, and its alternative has no ); "+
			"write a rule for a group of choices, or else quote it")
	}
}
