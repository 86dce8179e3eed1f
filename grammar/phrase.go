package grammar

import (
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file serves literals of several words, such as "is not".

// AnySpace lets any run of the white space that the grammar skips stand between
// the words of a literal such as "is not". A line break may stand there only if
// line breaks are skipped and mean nothing, so not with [Builder.Indentation] or
// [Builder.LineBreaks]. A comment may not.
// The grammar must skip spaces in each of the literal's modes.
//
// Given to [Builder.Keywords], it also makes all the options of Keywords apply
// to literals of several words.
func AnySpace() TokenOption {
	return func(d *cfg.TokenDecl) { d.AnySpace = true }
}

// isKeyword reports whether opts, the options of Keywords, apply to a literal.
func isKeyword(text string, opts []func(*cfg.TokenDecl)) bool {
	if !cfg.IsPhrase(text) {
		return cfg.IsWord(text)
	}
	var probe cfg.TokenDecl
	for _, opt := range opts {
		opt(&probe)
	}
	return probe.AnySpace
}

// linkSpaces sets the Spaces of each rule that has the option AnySpace.
// hasLayout says that the grammar has Indentation or LineBreaks.
func linkSpaces(lexicon *cfg.Lexicon, decls []cfg.TokenDecl, hasLayout bool, mistakes *mistakeList) {
	byMode := map[int][]rune{}
	for i, d := range decls {
		r := &lexicon.Rules[i]
		if !d.AnySpace || cfg.IsWord(r.Literal) {
			continue
		}
		if !cfg.IsPhrase(r.Literal) {
			mistakes.add(d.Site, "AnySpace is only for a literal that is words with spaces between them")
			continue
		}
		r.Spaces = whiteSpace()
		for _, mode := range r.Modes {
			if _, ok := byMode[mode]; !ok {
				byMode[mode] = idleSpaces(lexicon, mode, hasLayout)
			}
			idle := byMode[mode]
			if !slices.Contains(idle, ' ') {
				mistakes.add(d.Site, "literal %s has the option AnySpace, but mode %s skips no spaces; add a Skip",
					d.Name, lexicon.Modes[mode])
			}
			r.Spaces = slices.DeleteFunc(r.Spaces, func(space rune) bool { return !slices.Contains(idle, space) })
		}
	}
}

// whiteSpace returns Unicode's white space, in order.
func whiteSpace() (spaces []rune) {
	for _, r := range unicode.White_Space.R16 {
		for c := r.Lo; c <= r.Hi; c += r.Stride {
			spaces = append(spaces, rune(c))
		}
	}
	return spaces
}

// idleSpaces returns the white space that is skipped in a mode and means nothing.
func idleSpaces(lexicon *cfg.Lexicon, mode int, hasLayout bool) []rune {
	linesMatter := hasLayout || !skipsAlone(lexicon, mode, '\n')
	return slices.DeleteFunc(whiteSpace(), func(space rune) bool {
		breaksLine := space == '\n' || space == '\r'
		return breaksLine && linesMatter || !skipsAlone(lexicon, mode, space)
	})
}

// skipsAlone reports whether the rule that wins a text of one space in a mode
// skips it, and does nothing else. Rules with conditions cannot be relied on.
func skipsAlone(lexicon *cfg.Lexicon, mode int, space rune) bool {
	for _, r := range lexicon.Rules {
		if r.Match != nil || r.Conditional() || !slices.Contains(r.Modes, mode) {
			continue
		}
		if r.Literal == string(space) || r.Regexp != nil && matchesSpace(r.Regexp, space) {
			return r.Symbol == cfg.None && r.Push < 0 && !r.Pop
		}
	}
	return false
}

// matchesSpace reports whether re matches the text of one character, which has no case.
func matchesSpace(re *syntax.Regexp, space rune) bool {
	matches := func(sub *syntax.Regexp) bool { return matchesSpace(sub, space) }
	switch re.Op {
	case syntax.OpLiteral:
		return len(re.Rune) == 1 && re.Rune[0] == space
	case syntax.OpCharClass:
		i, isBound := slices.BinarySearch(re.Rune, space)
		return isBound || i%2 == 1
	case syntax.OpAnyChar:
		return true
	case syntax.OpAnyCharNotNL:
		return space != '\n'
	case syntax.OpRepeat:
		onceWillDo := re.Min <= 1 || matchesEmpty(re.Sub[0])
		return re.Max != 0 && onceWillDo && matches(re.Sub[0])
	case syntax.OpConcat:
		needed := slices.DeleteFunc(slices.Clone(re.Sub), matchesEmpty)
		if len(needed) > 0 {
			return len(needed) == 1 && matches(needed[0])
		}
	}
	return slices.ContainsFunc(re.Sub, matches)
}
