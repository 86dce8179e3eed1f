package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// buildLexicon gives g the rules and modes of its lexer. The terminals of g have their numbers already.
func buildLexicon(g *cfg.Grammar, spec *cfg.Spec, mistakes *mistakeList) {
	decls := lexerDecls(g, spec, mistakes)
	if spec.LineBreaks != nil {
		linkLineBreaks(g, spec, mistakes)
	}
	lexicon := &g.Lexicon
	lexicon.Verbatim = spec.Verbatim
	lexicon.Modes = []string{MainMode}
	lexicon.Rules = make([]cfg.LexRule, len(decls))
	for i, d := range decls {
		d.Whole = d.Whole || spec.LongestMatch
		lexicon.Rules[i] = lexRule(g, d, mistakes)
	}
	linkModes(lexicon, decls, mistakes)
	hasLayout := spec.Indentation != nil || spec.LineBreaks != nil
	linkSpaces(lexicon, decls, hasLayout, mistakes)
	checkDelimiters(lexicon, mistakes)
	if spec.Indentation != nil {
		markBrackets(g, spec.Indentation, mistakes)
	}
}

// lexerDecls returns a declaration for each rule of the lexer, in the order in which they win ties.
func lexerDecls(g *cfg.Grammar, spec *cfg.Spec, mistakes *mistakeList) []cfg.TokenDecl {
	decls := literalDecls(g, spec, mistakes)
	for _, d := range spec.Tokens {
		if d.Kind == cfg.Patterned || d.Kind == cfg.Skipped {
			decls = append(decls, d)
		}
	}
	if spec.Indentation != nil {
		mention := cfg.Mention{Site: spec.Indentation.Site}
		decls = append(decls, cfg.TokenDecl{Mention: mention, Kind: cfg.Skipped, Pattern: `[ \t\r\n]+`})
	}
	if spec.LineBreaks != nil {
		mention := cfg.Mention{Site: spec.LineBreaks.Site}
		decls = append(decls, cfg.TokenDecl{Mention: mention, Kind: cfg.Skipped, Pattern: `[ \t\r\n]+`})
	}
	if slices.ContainsFunc(decls, func(d cfg.TokenDecl) bool { return d.Conditional() }) {
		slices.SortStableFunc(decls, func(a, b cfg.TokenDecl) int { return tieRank(a) - tieRank(b) })
	}
	return decls
}

// literalDecls returns the declarations of all literals, in order of their
// symbols. It makes one up for a literal that is only used.
func literalDecls(g *cfg.Grammar, spec *cfg.Spec, mistakes *mistakeList) []cfg.TokenDecl {
	declared := map[string][]cfg.TokenDecl{}
	for _, d := range spec.Tokens {
		if d.Kind == cfg.Literal {
			declared[d.Name] = append(declared[d.Name], d)
		}
	}
	const roomForPatterns = 8
	decls := make([]cfg.TokenDecl, 0, numLiterals(g)+roomForPatterns)
	for _, info := range g.Symbols[:g.NumTerminals] {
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
		if isKeyword(info.Text, spec.Keywords) {
			applyOptions(decls[first:], spec.Keywords)
		}
		checkModesDiffer(decls[first:], mistakes)
	}
	return decls
}

func numLiterals(g *cfg.Grammar) int {
	n := 0
	for s := range g.NumTerminals {
		if g.Symbols[s].Text != "" {
			n++
		}
	}
	return n
}

func applyOptions(decls []cfg.TokenDecl, opts []func(*cfg.TokenDecl)) {
	for i := range decls {
		for _, opt := range opts {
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
func checkModesDiffer(decls []cfg.TokenDecl, mistakes *mistakeList) {
	for i, d := range decls {
		for _, earlier := range decls[:i] {
			for _, mode := range modesOf(d) {
				if slices.Contains(modesOf(earlier), mode) {
					mistakes.add(d.Site, "literal %s is declared twice in mode %s: first at %v; "+
						"give all its options at once", d.Name, mode, locate(earlier.Site))
				}
			}
		}
	}
}

// lexRule checks d, and returns the lexer's rule for it. It adds any new modes of d to the lexicon of g.
func lexRule(g *cfg.Grammar, d cfg.TokenDecl, mistakes *mistakeList) cfg.LexRule {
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
		r.Symbol = g.ByName[d.Name]
		what = "token " + d.Name
	}
	if d.Kind == cfg.Literal {
		r.Literal = g.Symbols[r.Symbol].Text
	} else {
		var err error
		r.Regexp, err = parsePattern(d.Pattern, d.Fold)
		if err != nil {
			mistakes.add(d.Site, "%s has a bad pattern `%s`: %v", what, d.Pattern, err)
		}
	}
	if d.Soft && !cfg.IsWord(r.Literal) && !cfg.IsPhrase(r.Literal) {
		mistakes.add(d.Site, "%s cannot be Soft: only literals that are words are reserved", what)
	}
	compileConditions(&r, d, what, mistakes)
	compileInclude(&r, d, what, mistakes)
	for _, name := range modesOf(d) {
		r.Modes = append(r.Modes, modeNumber(&g.Lexicon, name))
	}
	return r
}

// modeNumber returns the number of a mode, which it adds if it is new.
func modeNumber(lexicon *cfg.Lexicon, name string) int {
	if mode := slices.Index(lexicon.Modes, name); mode >= 0 {
		return mode
	}
	lexicon.Modes = append(lexicon.Modes, name)
	return len(lexicon.Modes) - 1
}

// linkModes resolves each Push, and checks that every mode is entered.
func linkModes(lexicon *cfg.Lexicon, decls []cfg.TokenDecl, mistakes *mistakeList) {
	entered := map[string]bool{MainMode: true}
	for i, d := range decls {
		if d.Push != "" {
			entered[d.Push] = true
			lexicon.Rules[i].Push = slices.Index(lexicon.Modes, d.Push)
			if lexicon.Rules[i].Push < 0 {
				mistakes.add(d.Site, "mode %q has no tokens; put some in it with In", d.Push)
			}
		}
	}
	for _, d := range decls {
		for _, mode := range d.Modes {
			if !entered[mode] {
				mistakes.add(d.Site, "mode %q is never entered; give some token the option Push", mode)
			}
		}
	}
}

// defaultBrackets returns those of (), [] and {} that the grammar uses.
func defaultBrackets(g *cfg.Grammar) []string {
	var brackets []string
	for _, pair := range [][]string{{"'('", "')'"}, {"'['", "']'"}, {"'{'", "'}'"}} {
		if g.ByName[pair[0]] != 0 && g.ByName[pair[1]] != 0 {
			brackets = append(brackets, pair...)
		}
	}
	return brackets
}

// markBrackets marks the lexer's rules that suspend and resume indentation.
func markBrackets(g *cfg.Grammar, in *cfg.IndentDecl, mistakes *mistakeList) {
	brackets := in.Brackets
	if len(brackets) == 0 {
		brackets = defaultBrackets(g)
	}
	if len(brackets)%2 != 0 {
		mistakes.add(in.Site, "Indentation wants brackets in pairs, opening then closing")
	}
	for i, name := range brackets {
		s, ok := g.ByName[name]
		if !ok || !g.IsTerminal(s) {
			mistakes.add(in.Site, "bracket %s is not a terminal of the grammar", name)
		}
		nesting := +1
		if i%2 == 1 {
			nesting = -1
		}
		for j := range g.Lexicon.Rules {
			if r := &g.Lexicon.Rules[j]; r.Symbol == s {
				r.Bracket = nesting
			}
		}
	}
}
