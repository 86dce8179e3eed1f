package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// buildLexicon lists the lexer's rules in the order in which they win ties.
func (c *checker) buildLexicon() {
	decls := c.literalDecls()
	for _, d := range c.spec.Tokens {
		if d.Kind == cfg.Patterned || d.Kind == cfg.Skipped {
			decls = append(decls, d)
		}
	}
	indentation := c.spec.Indentation
	if indentation != nil {
		mention := cfg.Mention{Site: indentation.Site}
		decls = append(decls, cfg.TokenDecl{Mention: mention, Kind: cfg.Skipped, Pattern: `[ \t\r\n]+`})
	}
	breaks := c.spec.LineBreaks
	if breaks != nil {
		mention := cfg.Mention{Site: breaks.Site}
		decls = append(decls, cfg.TokenDecl{Mention: mention, Kind: cfg.Skipped, Pattern: `[ \t\r\n]+`})
		c.linkLineBreaks(breaks)
	}
	if slices.ContainsFunc(decls, func(d cfg.TokenDecl) bool { return d.Conditional() }) {
		slices.SortStableFunc(decls, func(a, b cfg.TokenDecl) int { return tieRank(a) - tieRank(b) })
	}
	c.Lexicon.Verbatim = c.spec.Verbatim
	c.Lexicon.Modes = []string{MainMode}
	c.Lexicon.Rules = make([]cfg.LexRule, len(decls))
	for i, d := range decls {
		c.Lexicon.Rules[i] = c.lexRule(d)
	}
	c.linkModes(decls)
	c.linkSpaces(decls)
	c.checkDelimiters()
	if indentation != nil {
		c.markBrackets(indentation)
	}
}

// literalDecls returns the declarations of all literals, in order of their
// symbols. It makes one up for a literal that is only used.
func (c *checker) literalDecls() []cfg.TokenDecl {
	declared := map[string][]cfg.TokenDecl{}
	for _, d := range c.spec.Tokens {
		if d.Kind == cfg.Literal {
			declared[d.Name] = append(declared[d.Name], d)
		}
	}
	const roomForPatterns = 8
	decls := make([]cfg.TokenDecl, 0, c.numLiterals()+roomForPatterns)
	for _, info := range c.Symbols[:c.NumTerminals] {
		if info.Text == "" {
			continue
		}
		first := len(decls)
		if own, ok := declared[info.Name]; ok {
			decls = append(decls, own...)
		} else {
			mention := cfg.Mention{Name: info.Name, Site: info.Site}
			decls = append(decls, cfg.TokenDecl{Mention: mention, Kind: cfg.Literal})
		}
		if c.isKeyword(info.Text) {
			c.applyKeywordOptions(decls[first:])
		}
		c.checkModesDiffer(decls[first:])
	}
	return decls
}

func (c *checker) numLiterals() int {
	n := 0
	for s := range c.NumTerminals {
		if c.Symbols[s].Text != "" {
			n++
		}
	}
	return n
}

func (c *checker) applyKeywordOptions(decls []cfg.TokenDecl) {
	for i := range decls {
		for _, opt := range c.spec.Keywords {
			opt(&decls[i])
		}
	}
}

func modesOf(d cfg.TokenDecl) []string {
	if len(d.Modes) == 0 {
		return []string{MainMode}
	}
	return d.Modes
}

// checkModesDiffer checks that no two declarations of one literal share a mode.
func (c *checker) checkModesDiffer(decls []cfg.TokenDecl) {
	for i, d := range decls {
		for _, earlier := range decls[:i] {
			for _, mode := range modesOf(d) {
				if slices.Contains(modesOf(earlier), mode) {
					c.mistake(d.Site, "literal %s is declared twice in mode %s: first at %v; "+
						"give all its options at once", d.Name, mode, locate(earlier.Site))
				}
			}
		}
	}
}

func (c *checker) lexRule(d cfg.TokenDecl) cfg.LexRule {
	r := cfg.LexRule{
		Symbol:  cfg.None,
		Pattern: d.Pattern,
		Site:    d.Site,
		Push:    -1,
		Pop:     d.Pop,
		Soft:    d.Soft,
		Fold:    d.Fold,
		Match:   d.Match,
	}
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
	if d.Soft && !cfg.IsWord(r.Literal) && !cfg.IsPhrase(r.Literal) {
		c.mistake(d.Site, "%s cannot be Soft: only literals that are words are reserved", what)
	}
	c.compileConditions(&r, d, what)
	c.compileInclude(&r, d, what)
	for _, name := range modesOf(d) {
		r.Modes = append(r.Modes, c.modeNumber(name))
	}
	return r
}

// modeNumber returns the number of a mode, which it adds if it is new.
func (c *checker) modeNumber(name string) int {
	if mode := slices.Index(c.Lexicon.Modes, name); mode >= 0 {
		return mode
	}
	c.Lexicon.Modes = append(c.Lexicon.Modes, name)
	return len(c.Lexicon.Modes) - 1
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

// defaultBrackets returns those of (), [] and {} that the grammar uses.
func (c *checker) defaultBrackets() []string {
	var brackets []string
	for _, pair := range [][]string{{"'('", "')'"}, {"'['", "']'"}, {"'{'", "'}'"}} {
		if c.ByName[pair[0]] != 0 && c.ByName[pair[1]] != 0 {
			brackets = append(brackets, pair...)
		}
	}
	return brackets
}

// markBrackets marks the lexer's rules that suspend and resume indentation.
func (c *checker) markBrackets(in *cfg.IndentDecl) {
	brackets := in.Brackets
	if len(brackets) == 0 {
		brackets = c.defaultBrackets()
	}
	if len(brackets)%2 != 0 {
		c.mistake(in.Site, "Indentation wants brackets in pairs, opening then closing")
	}
	for i, name := range brackets {
		s, ok := c.ByName[name]
		if !ok || !c.IsTerminal(s) {
			c.mistake(in.Site, "bracket %s is not a terminal of the grammar", name)
		}
		nesting := +1
		if i%2 == 1 {
			nesting = -1
		}
		for j := range c.Lexicon.Rules {
			if r := &c.Lexicon.Rules[j]; r.Symbol == s {
				r.Bracket = nesting
			}
		}
	}
}
