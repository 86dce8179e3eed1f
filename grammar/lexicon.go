package grammar

import (
	"errors"
	"regexp/syntax"
	"slices"

	"github.com/viable-go/viable/internal/cfg"
)

// buildLexicon lists the lexer's rules in the order in which they win ties.
func (c *checker) buildLexicon() {
	c.Lexicon.Modes = []string{MainMode}
	declared := map[string][]cfg.TokenDecl{}
	for _, d := range c.spec.Tokens {
		if d.Kind == cfg.Literal {
			declared[d.Name] = append(declared[d.Name], d)
		}
	}
	literals := 0
	for i := range c.NumTerminals {
		literals += min(1, len(c.Symbols[i].Text))
	}
	decls := make([]cfg.TokenDecl, 0, literals+8)
	for _, info := range c.Symbols[:c.NumTerminals] {
		if info.Text == "" {
			continue
		}
		own := declared[info.Name]
		if first := len(decls); own == nil {
			decls = append(decls, cfg.TokenDecl{Mention: cfg.Mention{Name: info.Name, Site: info.Site}, Kind: cfg.Literal})
			own = decls[first:]
		} else {
			decls = append(decls, own...)
			own = decls[first:]
		}
		if cfg.IsWord(info.Text) {
			for i := range own {
				for _, opt := range c.spec.Keywords {
					opt(&own[i])
				}
			}
		}
		c.checkModesDiffer(own)
	}
	for _, d := range c.spec.Tokens {
		if d.Kind == cfg.Patterned || d.Kind == cfg.Skipped {
			decls = append(decls, d)
		}
	}
	if in := c.spec.Indentation; in != nil {
		decls = append(decls, cfg.TokenDecl{Mention: cfg.Mention{Site: in.Site}, Kind: cfg.Skipped, Pattern: `[ \t\r\n]+`})
	}
	c.Lexicon.Rules = make([]cfg.LexRule, len(decls))
	for i, d := range decls {
		c.Lexicon.Rules[i] = c.lexRule(d)
	}
	c.linkModes(decls)
	if c.spec.Indentation != nil {
		c.markBrackets(c.spec.Indentation)
	}
}

func modesOf(d cfg.TokenDecl) []string {
	if len(d.Modes) == 0 {
		return []string{MainMode}
	}
	return d.Modes
}

func (c *checker) checkModesDiffer(decls []cfg.TokenDecl) {
	for i, d := range decls {
		for _, earlier := range decls[:i] {
			for _, mode := range modesOf(d) {
				if slices.Contains(modesOf(earlier), mode) {
					c.mistake(d.Site, "literal %s is declared twice in mode %s: first at %v; give all its options at once", d.Name, mode, locate(earlier.Site))
				}
			}
		}
	}
}

func (c *checker) lexRule(d cfg.TokenDecl) cfg.LexRule {
	r := cfg.LexRule{Symbol: cfg.None, Pattern: d.Pattern, Site: d.Site, Push: -1, Pop: d.Pop, Soft: d.Soft, Fold: d.Fold, Match: d.Match}
	what := "skipped text"
	if d.Kind != cfg.Skipped {
		r.Symbol = c.ByName[d.Name]
		what = "token " + d.Name
	}
	if d.Kind == cfg.Literal {
		r.Literal = c.Symbols[r.Symbol].Text
	} else {
		var err error
		r.Regexp, err = parsePattern(d.Pattern, d.Fold)
		if err != nil {
			c.mistake(d.Site, "%s has a bad pattern `%s`: %v", what, d.Pattern, err)
		}
	}
	if d.Soft && !cfg.IsWord(r.Literal) {
		c.mistake(d.Site, "%s cannot be Soft: only literals that are words are reserved", what)
	}
	for _, name := range modesOf(d) {
		mode := slices.Index(c.Lexicon.Modes, name)
		if mode < 0 {
			mode = len(c.Lexicon.Modes)
			c.Lexicon.Modes = append(c.Lexicon.Modes, name)
		}
		r.Modes = append(r.Modes, mode)
	}
	return r
}

// linkModes resolves each Push, and checks that every mode is entered.
func (c *checker) linkModes(decls []cfg.TokenDecl) {
	entered := map[string]bool{MainMode: true}
	for i, d := range decls {
		if d.Push != "" {
			entered[d.Push] = true
			c.Lexicon.Rules[i].Push = slices.Index(c.Lexicon.Modes, d.Push)
			if c.Lexicon.Rules[i].Push < 0 {
				c.mistake(d.Site, "mode %q has no tokens; put some in it with In", d.Push)
			}
		}
	}
	for _, d := range decls {
		for _, mode := range d.Modes {
			if !entered[mode] {
				c.mistake(d.Site, "mode %q is never entered; give some token the option Push", mode)
			}
		}
	}
}

func (c *checker) markBrackets(in *cfg.IndentDecl) {
	brackets := in.Brackets
	if len(brackets) == 0 {
		for _, pair := range [][]string{{"'('", "')'"}, {"'['", "']'"}, {"'{'", "'}'"}} {
			if c.ByName[pair[0]] != 0 && c.ByName[pair[1]] != 0 {
				brackets = append(brackets, pair...)
			}
		}
	}
	if len(brackets)%2 != 0 {
		c.mistake(in.Site, "Indentation wants brackets in pairs, opening then closing")
	}
	for i, name := range brackets {
		s, ok := c.ByName[name]
		if !ok || !c.IsTerminal(s) {
			c.mistake(in.Site, "bracket %s is not a terminal of the grammar", name)
		}
		for j := range c.Lexicon.Rules {
			if r := &c.Lexicon.Rules[j]; r.Symbol == s {
				r.Bracket = 1 - i%2*2
			}
		}
	}
}

func parsePattern(pattern string, fold bool) (*syntax.Regexp, error) {
	flags := syntax.Perl
	if fold {
		flags |= syntax.FoldCase
	}
	re, err := syntax.Parse(pattern, flags)
	if se := (*syntax.Error)(nil); errors.As(err, &se) {
		return nil, errors.New(se.Code.String() + ": `" + se.Expr + "`")
	}
	if err == nil {
		err = checkRegular(re)
	}
	if err == nil && matchesEmpty(re) {
		err = errors.New("it matches the empty string, so the lexer would never advance; write + for *, or make the token optional in the rule")
	}
	return re, err
}

// checkRegular refuses what a longest-match DFA would silently ignore.
func checkRegular(re *syntax.Regexp) error {
	switch re.Op {
	case syntax.OpBeginLine, syntax.OpEndLine, syntax.OpBeginText, syntax.OpEndText:
		return errors.New("a token cannot use anchors such as ^ and $; it always starts where the last one ended")
	case syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		return errors.New(`a token cannot use \b or \B; the longest match already keeps words whole`)
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		if re.Flags&syntax.NonGreedy != 0 {
			return errors.New(`a token takes the longest match, so it cannot be non-greedy; exclude the closing text, as in "[^"]*" or /\*([^*]|\*+[^*/])*\*+/, or use the option Match`)
		}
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
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !matchesEmpty(sub) })
	}
	return false
}
