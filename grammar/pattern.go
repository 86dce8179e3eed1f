package grammar

import (
	"errors"
	"regexp/syntax"
	"slices"
)

// What is wrong with a pattern that package regexp accepts.
var (
	errEmpty = errors.New("it matches the empty string, so the lexer would never advance; " +
		"write + for *, or make the token optional in the rule")
	errAnchor   = errors.New("a token cannot use anchors such as ^ and $; use the option AtLineStart or FollowedBy")
	errBoundary = errors.New(`a token cannot use \b or \B; the longest match already keeps words whole`)
)

// parseRegexp parses a pattern in the syntax of package regexp.
func parseRegexp(pattern string, fold bool) (*syntax.Regexp, error) {
	flags := syntax.Perl
	if fold {
		flags |= syntax.FoldCase
	}
	expanded, undo := expandXID(pattern, fold)
	re, err := syntax.Parse(expanded, flags)
	var syntaxErr *syntax.Error
	if errors.As(err, &syntaxErr) {
		return nil, errors.New(syntaxErr.Code.String() + ": `" + undo.Replace(syntaxErr.Expr) + "`")
	}
	return re, err
}

// parsePattern parses the pattern of a token, and checks that the lexer can use it.
func parsePattern(pattern string, fold bool) (*syntax.Regexp, error) {
	re, err := parseRegexp(pattern, fold)
	if err != nil {
		return nil, err
	}
	if err := checkRegular(re); err != nil {
		return nil, err
	}
	if matchesEmpty(re) {
		return nil, errEmpty
	}
	return re, nil
}

// checkRegular refuses what the DFA would silently ignore.
func checkRegular(re *syntax.Regexp) error {
	switch re.Op {
	case syntax.OpBeginLine, syntax.OpEndLine, syntax.OpBeginText, syntax.OpEndText:
		return errAnchor
	case syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		return errBoundary
	}
	for _, sub := range re.Sub {
		if err := checkRegular(sub); err != nil {
			return err
		}
	}
	return nil
}

func matchesEmpty(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpEmptyMatch, syntax.OpStar, syntax.OpQuest:
		return true
	case syntax.OpRepeat:
		return re.Min == 0 || matchesEmpty(re.Sub[0])
	case syntax.OpAlternate:
		return slices.ContainsFunc(re.Sub, matchesEmpty)
	case syntax.OpConcat, syntax.OpPlus, syntax.OpCapture:
		for _, sub := range re.Sub {
			if !matchesEmpty(sub) {
				return false
			}
		}
		return true
	}
	return false
}
