package grammar

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

func (c *checker) addSymbol(name string, site cfg.Site) cfg.Symbol {
	s := cfg.Symbol(len(c.Symbols))
	info := cfg.SymbolInfo{Name: name, Display: name, Site: site}
	if c.spec.Typed { // which numbers rules of the same name
		info.Display, _, _ = strings.Cut(name, "#")
	}
	if cfg.IsLiteral(name) && c.NumTerminals == 0 {
		info.Text, _, _ = cfg.Unquote(name)
		info.Display = strconv.Quote(info.Text)
		if info.Text == "" {
			c.mistake(site, "a literal may not be empty")
		} else if !utf8.ValidString(info.Text) {
			c.mistake(site, "literal %s is not valid UTF-8", name)
		}
	}
	c.Symbols = append(c.Symbols, info)
	c.ByName[name] = s
	return s
}

// declareTerminals numbers the terminals: $end, error, those declared, and
// then the other literals in order of use.
func (c *checker) declareTerminals() {
	named := len(c.spec.Tokens) + len(c.spec.Rules)
	others := min(96, 2*len(c.spec.Alts)+4) // a guess at the literals and helpers
	c.ByName = make(map[string]cfg.Symbol, named)
	c.Symbols = make([]cfg.SymbolInfo, 0, named+others)
	end := c.addSymbol("$end", cfg.Site{})
	c.Symbols[end].Display = "end of input"
	c.addSymbol("error", cfg.Site{})
	declared := make([]cfg.TokenKind, len(c.spec.Tokens)+2) // by symbol
	for _, d := range c.spec.Tokens {
		if d.Kind != cfg.Skipped {
			c.declareTerminal(d, declared)
		}
	}
	if in := c.spec.Indentation; in != nil {
		c.Lexicon.Newline = c.declareIndentTerminal(cfg.NewlineName, "end of line", in.Site)
		c.Lexicon.Indent = c.declareIndentTerminal(cfg.IndentName, "indentation", in.Site)
		c.Lexicon.Dedent = c.declareIndentTerminal(cfg.DedentName, "end of indented block", in.Site)
	}
	for _, alt := range c.spec.Alts {
		if alt.Expr != nil {
			c.declareLiterals(alt.Expr, alt.Site)
		}
	}
	if c.spec.LineBreaks != nil {
		c.declareLineBreak(c.spec.LineBreaks)
	}
	c.NumTerminals = len(c.Symbols)
	c.EndAlias = c.ByName[c.spec.EndAlias]
}

// declareIndentTerminal adds one of the terminals that Indentation, called at site, declares.
func (c *checker) declareIndentTerminal(name, display string, site cfg.Site) cfg.Symbol {
	if s, ok := c.ByName[name]; ok {
		c.mistake(c.Symbols[s].Site, "token %s is declared twice: Indentation at %v declares it too",
			name, locate(site))
	}
	s := c.addSymbol(name, site)
	c.Symbols[s].Display = display
	return s
}

// declareTerminal adds the terminal of d, and records in declared how it was declared.
func (c *checker) declareTerminal(d cfg.TokenDecl, declared []cfg.TokenKind) {
	s, exists := c.ByName[d.Name]
	literal := cfg.IsLiteral(d.Name)
	switch {
	case literal && d.Kind == cfg.Patterned:
		c.mistake(d.Site, "literal %s cannot have a pattern; give the token a name", d.Name)
	case !literal && d.Kind == cfg.Literal:
		c.mistake(d.Site, "%s is not a literal; quote it, as in %s", d.Name, cfg.Quote(d.Name))
		return
	case exists && s == cfg.Error && d.Kind == cfg.External && !c.spec.Typed:
		// Terminals may list error.
	case exists && s <= cfg.Error:
		c.mistake(d.Site, "the name %s is reserved", d.Name)
	case !exists, literal:
		// A literal may be declared once for each mode.
	case declared[s] == cfg.External && d.Kind == cfg.Patterned && !c.spec.Typed:
		// Token may give a pattern to what Terminals declared.
	default:
		c.mistake(d.Site, "token %s is declared twice: first at %v", d.Name, locate(c.Symbols[s].Site))
	}
	if !exists {
		s = c.addSymbol(d.Name, d.Site)
	}
	declared[s] = d.Kind
	if d.Display != "" {
		c.Symbols[s].Display = prose.Printable(d.Display)
	}
}

func (c *checker) declareLiterals(e *cfg.Expr, site cfg.Site) {
	if cfg.IsLiteral(e.Name) {
		if _, ok := c.ByName[e.Name]; !ok {
			c.addSymbol(e.Name, site)
		}
	}
	for _, kid := range e.Kids {
		c.declareLiterals(kid, site)
	}
}

// declareRules numbers the declared nonterminals.
func (c *checker) declareRules() {
	for _, r := range c.spec.Rules {
		s, exists := c.ByName[r.Name]
		switch {
		case cfg.IsLiteral(r.Name):
			c.mistake(r.Site, "literal %s cannot be a rule; leave out the quotes", r.Name)
		case !exists:
			c.addSymbol(r.Name, r.Site)
		case s <= cfg.Error:
			c.mistake(r.Site, "the name %s is reserved", r.Name)
		case c.IsTerminal(s):
			c.mistake(r.Site, "%s is declared twice: as a rule here, and as a token at %v",
				r.Name, locate(c.Symbols[s].Site))
		}
	}
	for _, name := range c.spec.Hidden {
		if s, ok := c.ByName[name]; ok {
			c.Symbols[s].Hidden = true
		}
	}
	for _, d := range c.spec.Displays {
		if s, ok := c.ByName[d.Rule]; ok {
			c.Symbols[s].Called = prose.Printable(d.Display)
			c.HasCalled = true
		}
	}
}

// declareStarts finds the start symbols. The default is the first rule.
func (c *checker) declareStarts() {
	for _, start := range c.spec.Starts {
		s, exists := c.ByName[start.Name]
		switch {
		case !exists:
			c.mistake(start.Site, "start symbol %s is undefined%s", start.Name, c.guess(start.Name))
		case c.IsTerminal(s):
			isStart := func(r cfg.Mention) bool { return r.Name == start.Name }
			if !slices.ContainsFunc(c.spec.Rules, isStart) { // or else declareRules has reported it
				c.mistake(start.Site, "start symbol %s is a token; it must be a rule", start.Name)
			}
		case slices.Contains(c.starts, s):
			c.mistake(start.Site, "start symbol %s is declared twice", start.Name)
		default:
			c.starts = append(c.starts, s)
		}
	}
	if len(c.starts) == 0 && len(c.Symbols) > c.NumTerminals {
		c.starts = []cfg.Symbol{cfg.Symbol(c.NumTerminals)}
	}
}

// declareLevels gives the terminals their precedence.
func (c *checker) declareLevels() {
	c.Levels = slices.Clone(c.spec.Levels)
	for i, level := range c.Levels {
		for _, name := range level.Names {
			c.setLevel(name, i+1, level.Site)
		}
	}
	for _, d := range c.spec.Tokens {
		if s, ok := c.ByName[d.Name]; ok && d.Level != "" {
			c.Symbols[s].Level = c.levelOf(d.Level, d.Site)
			c.Symbols[s].LevelName = d.Level
		}
	}
}

// setLevel gives a level to a name, and to the terminal of that name if there is one.
func (c *checker) setLevel(name string, level int, site cfg.Site) {
	s, exists := c.ByName[name]
	earlier := c.levels[name]
	switch {
	case earlier != 0:
		c.mistake(site, "the precedence of %s is declared twice: first at %v", name, locate(c.Levels[earlier-1].Site))
	case !exists:
		c.levels[name] = level
	case !c.IsTerminal(s):
		c.mistake(site, "%s is a rule, and only terminals have precedence; use Prec on its alternatives", name)
	case s == cfg.End:
		c.mistake(site, "the name %s is reserved", name)
	default:
		c.levels[name] = level
		c.Symbols[s].Level = level
	}
}

// levelOf returns the level that Prec asks for by name. As in yacc, a terminal
// that has no precedence may be named, and gives none.
func (c *checker) levelOf(name string, site cfg.Site) int {
	if level := c.levels[name]; level != 0 {
		return level
	}
	if s, ok := c.ByName[name]; ok && c.IsTerminal(s) && !c.spec.Typed {
		return 0
	}
	var names []string
	for _, level := range c.Levels {
		names = append(names, level.Names...)
	}
	advice := "declare it with Left, Right, NonAssoc or Precedence"
	if near := prose.Nearest(name, names); near != "" {
		advice = "did you mean " + near + "?"
	}
	c.mistake(site, "Prec names %s, which has no precedence; %s", name, advice)
	return 0
}

// resolve returns the symbol for a name in the alternative being lowered.
func (c *checker) resolve(name string) cfg.Symbol {
	s, ok := c.ByName[name]
	if ok && s != cfg.End {
		return s
	}
	alt := &c.Alts[c.alt]
	c.excused[c.ByName[alt.Rule]] = true
	if ok {
		c.mistake(alt.Site, "rule %s uses $end; the end of the input follows the start symbol without being written",
			alt.Rule)
	} else {
		c.mistake(alt.Site, "rule %s uses %s, which is undefined%s", alt.Rule, name, c.guess(name))
	}
	return cfg.Error
}

// guess returns advice on an undefined name, to end a message with.
func (c *checker) guess(name string) string {
	// A guess reads every name, so a file of nothing but undefined names
	// would take quadratic time.
	const maxGuesses = 100
	c.guesses++
	if c.guesses > maxGuesses {
		return ""
	}
	if _, ok := c.ByName[cfg.Quote(name)]; ok {
		return "; did you mean the literal " + cfg.Quote(name) + "?"
	}
	if name == cfg.NewlineName || name == cfg.IndentName || name == cfg.DedentName {
		return "; call Indentation, or for a plain line break use the literal " + cfg.Quote("\n")
	}
	if c.levels[name] != 0 {
		return "; it has a precedence, but needs Token or Terminals too"
	}
	var names []string
	for _, info := range c.Symbols[cfg.Error:] {
		if !info.Helper && info.Text == "" {
			names = append(names, info.Name)
		}
	}
	if near := prose.Nearest(name, names); near != "" {
		return "; did you mean " + near + "?"
	}
	return "; declare it, or quote it if it is a literal"
}
