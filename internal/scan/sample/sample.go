// Package sample makes up text that matches a token's pattern.
package sample

import (
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// Plain returns simple text for terminal t, or false if it has no pattern that
// describes all of it.
func Plain(g *cfg.Grammar, t cfg.Symbol) (string, bool) {
	for i := range g.Lexicon.Rules {
		if r := &g.Lexicon.Rules[i]; r.Symbol == t && r.Match == nil {
			return Text(r, nil), true
		}
	}
	return "", false
}

// Text returns text that matches r: random, or if random is nil short and plain.
func Text(r *cfg.LexRule, random *rand.Rand) string {
	if r.Regexp == nil {
		return r.Literal
	}
	text := string(appendText(nil, r.Regexp, random))
	if dfa.NonGreedy(r.Regexp) {
		return matchedPart(r.Regexp, text)
	}
	return text
}

// matchedPart returns as much of text as the lexer would take for re. A
// non-greedy pattern stops early if what it repeats happens to spell its end.
func matchedPart(re *syntax.Regexp, text string) string {
	rule := cfg.LexRule{Regexp: re, Modes: []int{0}}
	d, tooLarge := dfa.Compile(&cfg.Lexicon{Modes: []string{""}, Rules: []cfg.LexRule{rule}})
	if tooLarge != nil {
		return text
	}
	state := d.Starts[0]
	end := len(text)
	for i, c := range text {
		state = d.Next(state, d.Class(c))
		if len(d.Accepts[state]) > 0 {
			end = i + utf8.RuneLen(c)
		}
	}
	return text[:end]
}

func appendText(text []byte, re *syntax.Regexp, random *rand.Rand) []byte {
	least, most := 1, 1
	switch re.Op {
	case syntax.OpLiteral:
		return append(text, string(re.Rune)...)
	case syntax.OpCharClass:
		return utf8.AppendRune(text, pick(re.Rune, random))
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return utf8.AppendRune(text, pick([]rune{' ', unicode.MaxRune}, random))
	case syntax.OpAlternate:
		if random == nil {
			return appendText(text, re.Sub[0], nil)
		}
		return appendText(text, re.Sub[random.IntN(len(re.Sub))], random)
	case syntax.OpQuest:
		least = 0
	case syntax.OpStar:
		least = 0
		most = -1
	case syntax.OpPlus:
		most = -1
	case syntax.OpRepeat:
		least = re.Min
		most = re.Max
	}
	for n := 0; n < least || n != most && goOn(text, random); n++ {
		for _, sub := range re.Sub {
			text = appendText(text, sub, random)
		}
	}
	return text
}

// goOn decides whether to repeat something that need not be repeated.
func goOn(text []byte, random *rand.Rand) bool {
	const long = 200 // bytes
	return random != nil && len(text) < long && random.IntN(5) < 3
}

// pick returns a character in the ranges, by preference one that is easy to read.
func pick(ranges []rune, random *rand.Rand) rune {
	if len(ranges) == 0 {
		return utf8.RuneError
	}
	has := func(c rune) bool {
		i, found := slices.BinarySearch(ranges, c)
		return found || i%2 == 1
	}
	if random == nil {
		for _, c := range "x1X \n" {
			if has(c) {
				return c
			}
		}
		return validBounds(ranges)[0]
	}
	for range 20 {
		c := ' ' + random.Int32N('~'-' '+1)
		if random.IntN(8) == 0 {
			i := random.IntN(len(ranges)/2) * 2
			low, high := ranges[i], ranges[i+1]
			c = low + random.Int32N(min(high-low+1, 0x3000))
		}
		if has(c) && unicode.IsPrint(c) {
			return c
		}
	}
	bounds := validBounds(ranges)
	return bounds[random.IntN(len(bounds))]
}

// validBounds returns the ends of the ranges, without the surrogates, which no text
// can hold. If that leaves none, it returns the replacement character.
func validBounds(ranges []rune) []rune {
	bounds := slices.DeleteFunc(slices.Clone(ranges), utf16.IsSurrogate)
	if len(bounds) == 0 {
		return []rune{utf8.RuneError}
	}
	return bounds
}
