package grammar

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// Whole makes the lexer try no shorter token where this one is the longest
// match, even if this one cannot come next. With it on "--", a--b is an error and
// not a - -b.
func Whole() TokenOption {
	return func(d *cfg.TokenDecl) { d.Whole = true }
}

// FollowedBy is a condition: the text after the token must begin with a match of
// pattern, which is not consumed. At the end of the pattern, $ stands for the end
// of the input, and (?m:$) for that or the end of a line.
//
// A token is tried only with its longest match, and is no match at all where one
// of its conditions fails. Where they hold, it wins a tie with a token that has
// none, unless that is a keyword.
func FollowedBy(pattern string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Next = append(d.Next, cfg.Lookahead{Pattern: pattern}) }
}

// NotFollowedBy is the opposite of the condition [FollowedBy].
func NotFollowedBy(pattern string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Next = append(d.Next, cfg.Lookahead{Pattern: pattern, Negated: true}) }
}

// AtLineStart is a condition, as [FollowedBy] is: the token must start in column 1.
func AtLineStart() TokenOption {
	return func(d *cfg.TokenDecl) { d.AtLineStart = true }
}

// Adjacent is a condition, as [FollowedBy] is: nothing may be skipped between the
// token before and this one.
func Adjacent() TokenOption {
	return func(d *cfg.TokenDecl) { d.Adjacent = true }
}

// When is a condition, as [FollowedBy] is: holds must be true of the parse's
// state, which must be an S, and of the token's text. By then every action has run
// that does not depend on which token comes next.
//
// The function should change nothing. It may be called more than once for one
// place, and during recovery for places that the actions have not yet come to.
func When[S any](holds func(state S, text string) bool) TokenOption {
	feedback := &cfg.Feedback{
		Type: fmt.Sprintf("%T", (*S)(nil))[len("*"):], // an interface type has a name only so
		Takes: func(state any) bool {
			_, ok := state.(S)
			return ok
		},
	}
	if holds != nil {
		feedback.Holds = func(state any, text string) bool {
			s, ok := state.(S)
			return ok && holds(s, text)
		}
	}
	return func(d *cfg.TokenDecl) { d.When = append(d.When, feedback) }
}

// Delimiter says which part of the token's text is a delimiter that the author of
// the input has chosen: the first match of pattern in it, or "" if there is none.
//
// If the token has [Push], the mode remembers its delimiter. If it has [Pop], it
// matches only where its delimiter is the one remembered, and then wins over any
// other token. If it has [BodyBelow], the delimiter ends its body.
func Delimiter(pattern string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Delimiter = pattern }
}

// BodyBelow makes the token open a here-document whose body starts on the next
// line, or after the bodies of earlier ones on its line. The body ends before a
// line that holds only the token's [Delimiter] and blanks.
//
// The token's text is what it matched, a line break, and the body. Its span is
// only what it matched: where the body and its last line stand, they are skipped.
func BodyBelow() TokenOption {
	return func(d *cfg.TokenDecl) { d.BodyBelow = true }
}

// LongestMatch gives every token the option [Whole].
func (b *Builder) LongestMatch() { b.spec().LongestMatch = true }

// Verbatim makes the lexer read the input as it is. It does not take CR for part of
// a line end, skip a byte-order mark, decode UTF-16 or supply a final newline. As
// in package regexp, a byte that is not valid UTF-8 is matched as U+FFFD.
func (b *Builder) Verbatim() { b.spec().Verbatim = true }

// compileConditions checks the conditions of d, and gives them to r. Messages
// call the token what.
func compileConditions(r *cfg.LexRule, d cfg.TokenDecl, what string, mistakes *mistakeList) {
	r.Conditions = d.Conditions
	r.Whole = d.Whole
	r.Next = slices.Clone(d.Next)
	for i, next := range r.Next {
		var err error
		r.Next[i].Regexp, err = parseLookahead(next.Pattern, d.Fold)
		if err != nil {
			mistakes.add(d.Site, "%s has a bad condition `%s`: %v", what, next.Pattern, err)
		}
	}
	if slices.ContainsFunc(d.When, func(f *cfg.Feedback) bool { return f.Holds == nil }) {
		mistakes.add(d.Site, "%s has the option When with no function", what)
	}
	switch {
	case d.BodyBelow && (d.Delimiter == "" || d.Kind == cfg.Skipped):
		mistakes.add(d.Site, "%s cannot have BodyBelow: that is for a token with a Delimiter", what)
	case d.Delimiter == "":
	case d.Push == "" && !d.Pop && !d.BodyBelow:
		mistakes.add(d.Site, "%s has a Delimiter, which is of no use without Push, Pop or BodyBelow", what)
	default:
		var err error
		r.Delimiter, err = regexp.Compile(d.Delimiter)
		if err != nil {
			mistakes.add(d.Site, "%s has a bad delimiter: %v", what, err)
		}
	}
	r.BodyBelow = d.BodyBelow
}

// checkDelimiters refuses a token that compares its delimiter in a mode that no
// token with a delimiter enters.
func checkDelimiters(lexicon *cfg.Lexicon, mistakes *mistakeList) {
	for _, r := range lexicon.Rules {
		opens := func(o cfg.LexRule) bool { return o.Delimiter != nil && slices.Contains(r.Modes, o.Push) }
		if r.ClosesDelimiter() && !slices.ContainsFunc(lexicon.Rules, opens) {
			mistakes.add(r.Site, "mode %q remembers no delimiter; give one to the token that has Push",
				lexicon.Modes[r.Modes[0]])
		}
	}
}

// tieRank orders the rules that match the same text: keywords, then those with
// conditions, then the rest.
func tieRank(d cfg.TokenDecl) int {
	if d.Kind == cfg.Literal {
		if text, _, _ := cfg.Unquote(d.Name); cfg.IsWord(text) {
			return 0
		}
	}
	if d.Conditional() {
		return 1
	}
	return 2
}

var (
	errAlways       = errors.New("it matches the empty string, and so everywhere; write + for *")
	errEndInMiddle  = errors.New("$ can only end a condition")
	endOfTextRegexp = &syntax.Regexp{Op: syntax.OpLiteral, Rune: []rune{cfg.EndOfText}}
	endOfLineRegexp = &syntax.Regexp{Op: syntax.OpCharClass, Rune: []rune{'\n', '\n', cfg.EndOfText, cfg.EndOfText}}
)

// parseLookahead parses the pattern of a condition, in which the end of the text
// becomes the character cfg.EndOfText.
func parseLookahead(pattern string, fold bool) (*syntax.Regexp, error) {
	re, err := parseRegexp(pattern, fold)
	if err != nil {
		return nil, err
	}
	re, err = spellEnds(re, true)
	if err != nil {
		return nil, err
	}
	if matchesEmpty(re) {
		return nil, errAlways
	}
	return re, checkRegular(re)
}

// spellEnds replaces $ in re, where last says whether nothing follows re.
func spellEnds(re *syntax.Regexp, last bool) (*syntax.Regexp, error) {
	switch {
	case (re.Op == syntax.OpEndText || re.Op == syntax.OpEndLine) && !last:
		return nil, errEndInMiddle
	case re.Op == syntax.OpEndText:
		return endOfTextRegexp, nil
	case re.Op == syntax.OpEndLine:
		return endOfLineRegexp, nil
	}
	repeats := re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpRepeat
	for i, sub := range re.Sub {
		isFollowed := repeats || re.Op == syntax.OpConcat && i < len(re.Sub)-1
		var err error
		re.Sub[i], err = spellEnds(sub, last && !isFollowed)
		if err != nil {
			return nil, err
		}
	}
	return re, nil
}
