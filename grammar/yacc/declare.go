package yacc

import (
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// declare returns a builder with all that p has read.
func (p *parser) declare() *grammar.Builder {
	b := grammar.New()
	d := &declarer{
		p:         p,
		spec:      hidden.Open(b),
		names:     newNames(p),
		terminals: map[string]bool{"error": true},
		leveled:   map[string]bool{},
		rules:     map[string]bool{},
	}
	for _, t := range p.terminals {
		d.terminal(t)
	}
	d.spec.GLR = p.glr
	d.spec.EndAlias = d.names.end
	d.spec.Warnings = append(d.spec.Warnings, d.names.warnings...)
	for _, l := range p.levels {
		d.level(l)
	}
	for _, prod := range p.productions {
		d.production(prod)
	}
	for _, t := range p.starts {
		d.spec.Starts = append(d.spec.Starts, cfg.Mention{Name: d.names.of(t), Site: d.site(t.line)})
	}
	return b
}

// A declarer fills a Spec with what a parser has read.
type declarer struct {
	p     *parser
	spec  *cfg.Spec
	names *names

	// The names declared so far.
	terminals map[string]bool
	leveled   map[string]bool
	rules     map[string]bool
}

func (d *declarer) site(line int) cfg.Site { return cfg.SiteAt(d.p.file, line) }

// terminal declares t as a terminal, unless it is one already.
func (d *declarer) terminal(t token) {
	name := d.names.of(t)
	if d.terminals[name] {
		return
	}
	d.terminals[name] = true
	mention := cfg.Mention{Name: name, Site: d.site(t.line)}
	d.spec.Tokens = append(d.spec.Tokens, cfg.TokenDecl{Mention: mention, Display: d.names.display[name]})
}

func (d *declarer) level(l level) {
	decl := cfg.LevelDecl{Assoc: l.assoc, Site: d.site(l.line)}
	for _, t := range l.symbols {
		name := d.names.of(t)
		decl.Names = append(decl.Names, name)
		d.leveled[name] = true
	}
	d.spec.Levels = append(d.spec.Levels, decl)
}

func (d *declarer) production(prod production) {
	rule := prod.lhs.text
	if !d.rules[rule] {
		d.rules[rule] = true
		d.spec.Rules = append(d.spec.Rules, cfg.Mention{Name: rule, Site: d.site(prod.lhs.line)})
	}
	if prod.merge.kind != eof {
		const message = "%merge is ignored, so two readings are an AmbiguityError; " +
			"choose one with %dprec or Disambiguate, or get all from package forest"
		d.spec.Warnings = append(d.spec.Warnings, cfg.Mistake{Site: d.site(prod.merge.line), Message: message})
	}
	e := &cfg.Expr{Op: cfg.Seq, Prefer: prod.dprec}
	for _, t := range prod.rhs {
		e.Kids = append(e.Kids, d.use(t))
	}
	if prod.prec.kind != eof {
		e.Prec = d.names.of(prod.prec)
		if !d.leveled[e.Prec] {
			d.terminal(prod.prec)
		}
	} else if d.p.noDefaultPrec {
		e.Prec = "$end" // which has none
	}
	d.spec.Alts = append(d.spec.Alts, cfg.AltDecl{Rule: rule, Expr: e, Site: d.site(prod.line)})
}

// use returns the expression for a symbol on the right-hand side of a rule.
func (d *declarer) use(t token) *cfg.Expr {
	name := d.names.of(t)
	// A name with a precedence is a token in yacc; here only if a rule uses it.
	isRenamed := t.kind != identifier && !cfg.IsLiteral(name)
	if d.leveled[name] || isRenamed || name == "YYEOF" || name == "YYUNDEF" {
		d.terminal(t)
	}
	return &cfg.Expr{Name: name}
}
