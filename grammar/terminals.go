package grammar

import (
	"strconv"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A terminalDeclarer adds the terminals to a grammar, and checks their declarations.
type terminalDeclarer struct {
	g        *cfg.Grammar
	kinds    []cfg.TokenKind // These say, by symbol, how each token was last declared.
	mistakes *mistakeList
}

// declareTerminals numbers the terminals: $end, error, those declared, and
// then the other literals in order of use.
func declareTerminals(g *cfg.Grammar, spec *cfg.Spec, mistakes *mistakeList) {
	t := terminalDeclarer{g: g, kinds: make([]cfg.TokenKind, len(spec.Tokens)+2), mistakes: mistakes}
	end := t.add("$end", cfg.Site{})
	g.Symbols[end].Display = "end of input"
	t.add("error", cfg.Site{})
	for _, d := range spec.Tokens {
		if d.Kind != cfg.Skipped {
			t.declareToken(d)
		}
	}
	if in := spec.Indentation; in != nil {
		g.Lexicon.Newline = t.declareIndentTerminal(cfg.NewlineName, "end of line", in.Site)
		g.Lexicon.Indent = t.declareIndentTerminal(cfg.IndentName, "indentation", in.Site)
		g.Lexicon.Dedent = t.declareIndentTerminal(cfg.DedentName, "end of indented block", in.Site)
	}
	for _, alt := range spec.Alts {
		if alt.Expr != nil {
			t.declareLiterals(alt.Expr, alt.Site)
		}
	}
	if spec.LineBreaks != nil {
		t.declareLineBreak(spec.LineBreaks)
	}
	g.NumTerminals = len(g.Symbols)
	g.EndAlias = g.ByName[spec.EndAlias]
}

// add adds a terminal. If that is a literal, add records and checks its text.
func (t *terminalDeclarer) add(name string, site cfg.Site) cfg.Symbol {
	s := addSymbol(t.g, name, site)
	if !cfg.IsLiteral(name) {
		return s
	}
	info := &t.g.Symbols[s]
	info.Text, _, _ = cfg.Unquote(name)
	info.Display = strconv.Quote(info.Text)
	if info.Text == "" {
		t.mistakes.add(site, "a literal may not be empty")
	} else if !utf8.ValidString(info.Text) {
		t.mistakes.add(site, "literal %s is not valid UTF-8", name)
	}
	return s
}

// declareToken adds the terminal of d, and records how it was declared.
func (t *terminalDeclarer) declareToken(d cfg.TokenDecl) {
	s, exists := t.g.ByName[d.Name]
	literal := cfg.IsLiteral(d.Name)
	switch {
	case literal && d.Kind == cfg.Patterned:
		t.mistakes.add(d.Site, "literal %s cannot have a pattern; give the token a name", d.Name)
	case !literal && d.Kind == cfg.Literal:
		t.mistakes.add(d.Site, "%s is not a literal; quote it, as in %s", d.Name, cfg.Quote(d.Name))
		return
	case exists && s == cfg.Error && d.Kind == cfg.External && !t.g.Typed:
		// Terminals may list error.
	case exists && s <= cfg.Error:
		t.mistakes.add(d.Site, "the name %s is reserved", d.Name)
	case !exists, literal:
		// A literal may be declared once for each mode.
	case t.kinds[s] == cfg.External && d.Kind == cfg.Patterned && !t.g.Typed:
		// Token may give a pattern to what Terminals declared.
	default:
		t.mistakes.add(d.Site, "token %s is declared twice: first at %v", d.Name, locate(t.g.Symbols[s].Site))
	}
	if !exists {
		s = t.add(d.Name, d.Site)
	}
	t.kinds[s] = d.Kind
	if d.Display != "" {
		t.g.Symbols[s].Display = prose.Printable(d.Display)
	}
}

// declareIndentTerminal adds one of the terminals that Indentation, called at site, declares.
func (t *terminalDeclarer) declareIndentTerminal(name, display string, site cfg.Site) cfg.Symbol {
	if s, ok := t.g.ByName[name]; ok {
		t.mistakes.add(t.g.Symbols[s].Site, "token %s is declared twice: Indentation at %v declares it too",
			name, locate(site))
	}
	s := t.add(name, site)
	t.g.Symbols[s].Display = display
	return s
}

func (t *terminalDeclarer) declareLiterals(e *cfg.Expr, site cfg.Site) {
	if cfg.IsLiteral(e.Name) {
		if _, ok := t.g.ByName[e.Name]; !ok {
			t.add(e.Name, site)
		}
	}
	for _, kid := range e.Kids {
		t.declareLiterals(kid, site)
	}
}

// declareLineBreak adds the terminal that a line break stands for, if it is new.
func (t *terminalDeclarer) declareLineBreak(decl *cfg.LineBreakDecl) {
	if _, ok := t.g.ByName[decl.Name]; ok || decl.Name == "" {
		return
	}
	s := t.add(decl.Name, decl.Site)
	if !cfg.IsLiteral(decl.Name) {
		t.g.Symbols[s].Display = "end of line"
	}
}
