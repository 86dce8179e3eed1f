package grammar

import (
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// LineBreaks makes a line break stand for a terminal, such as ';', that ends a
// statement. A name that is not declared otherwise is declared by this. Spaces,
// tabs and line breaks are skipped.
//
// The terminal is read where a token is followed by skipped text with a line break
// in it, provided that it can come next there. So a statement goes on after an
// operator and within brackets, as in Kotlin and Swift. It is also read at the end
// of the input, if that cannot come without it. It then has no text. A line break
// that is skipped together with a backslash before it does not count, nor does one
// in a mode other than [MainMode].
func (b *Builder) LineBreaks(terminal string) LineBreaks {
	site := cfg.Caller()
	if b.spec().LineBreaks != nil {
		b.mistake(site, "LineBreaks is declared twice")
	}
	name, _ := b.symbol(site, terminal)
	b.spec().LineBreaks = &cfg.LineBreakDecl{Mention: cfg.Mention{Name: name, Site: site}}
	return LineBreaks{b}
}

// LineBreaks is the declaration of which line breaks end a statement.
type LineBreaks struct{ b *Builder }

// After makes line breaks end a statement as in Go: after the given terminals,
// whether or not one can end there, and after no others.
func (l LineBreaks) After(terminals ...string) LineBreaks {
	decl := l.b.spec().LineBreaks
	decl.After = append(decl.After, l.b.symbols(cfg.Caller(), terminals)...)
	return l
}

// NotBefore makes a statement go on where the next line begins with one of the
// given terminals.
func (l LineBreaks) NotBefore(terminals ...string) LineBreaks {
	decl := l.b.spec().LineBreaks
	decl.NotBefore = append(decl.NotBefore, l.b.symbols(cfg.Caller(), terminals)...)
	return l
}

// linkLineBreaks gives the lexicon of g the terminals that spec.LineBreaks names.
func linkLineBreaks(g *cfg.Grammar, spec *cfg.Spec, mistakes *mistakeList) {
	decl := spec.LineBreaks
	breaks := &cfg.LineBreaks{
		Terminal:  g.ByName[decl.Name],
		After:     terminalsNamed(g, decl.After, decl.Site, mistakes),
		NotBefore: terminalsNamed(g, decl.NotBefore, decl.Site, mistakes),
	}
	switch {
	case decl.Name == "": // which has been reported
	case spec.Indentation != nil:
		mistakes.add(decl.Site, "LineBreaks cannot go with Indentation, which has its own NEWLINE")
	case breaks.Terminal <= cfg.Error:
		mistakes.add(decl.Site, "the name %s is reserved", decl.Name)
	case strings.Contains(g.Symbols[breaks.Terminal].Text, "\n"):
		mistakes.add(decl.Site, "LineBreaks skips line breaks, so %s would never be read; use NEWLINE", decl.Name)
	}
	g.Lexicon.LineBreaks = breaks
}

func terminalsNamed(g *cfg.Grammar, names []string, site cfg.Site, mistakes *mistakeList) []cfg.Symbol {
	var terminals []cfg.Symbol
	for _, name := range names {
		s, ok := g.ByName[name]
		if !ok || !g.IsTerminal(s) {
			mistakes.add(site, "LineBreaks names %s, which is not a terminal of the grammar", name)
		}
		terminals = append(terminals, s)
	}
	return terminals
}
