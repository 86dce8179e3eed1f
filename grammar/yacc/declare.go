package yacc

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// name returns the name in package grammar of a symbol in the file.
func (p *parser) name(t token) string {
	switch {
	case t.kind == str && p.aliases[t.text] != "":
		return p.aliases[t.text]
	case t.kind == str, t.kind == character:
		return cfg.Quote(t.text)
	case t.text == "YYerror":
		return "error"
	}
	return t.text
}

// separateStrings gives a name to each string that is spelled like a character
// in the file, since Bison keeps "a" and 'a' apart.
func (p *parser) separateStrings() {
	kinds := map[string]kind{}
	for _, prod := range p.productions {
		for _, t := range prod.rhs {
			unnamed := p.aliases[t.text] == ""
			isLiteral := t.kind == character || t.kind == str && unnamed
			if !isLiteral {
				continue
			}
			if k, ok := kinds[t.text]; ok && k != t.kind && unnamed {
				p.aliases[t.text] = fmt.Sprintf("$string%X", t.text)
				p.terminals = append(p.terminals, token{kind: str, text: t.text, line: t.line})
			}
			kinds[t.text] = t.kind
		}
	}
}

// displayNames returns what messages call each token that has an alias.
func (p *parser) displayNames() map[string]string {
	display := map[string]string{}
	for _, alias := range slices.Sorted(maps.Keys(p.aliases)) {
		name := p.aliases[alias]
		if strings.ContainsFunc(alias, cfg.IsWordRune) {
			display[name] = alias
		} else {
			display[name] = strconv.Quote(alias)
		}
	}
	delete(display, p.end) // or it could not be told from the real end
	return display
}

// declare returns a builder with all that p has read.
func (p *parser) declare() *grammar.Builder {
	p.separateStrings()
	b := grammar.New()
	d := &declarer{
		p:         p,
		spec:      hidden.Open(b),
		display:   p.displayNames(),
		terminals: map[string]bool{"error": true},
		leveled:   map[string]bool{},
		rules:     map[string]bool{},
	}
	for _, t := range p.terminals {
		d.terminal(t)
	}
	for _, l := range p.levels {
		d.level(l)
	}
	for _, prod := range p.productions {
		d.production(prod)
	}
	for _, t := range p.starts {
		d.spec.Starts = append(d.spec.Starts, cfg.Mention{Name: p.name(t), Site: d.site(t.line)})
	}
	return b
}

// A declarer fills a Spec with what a parser has read.
type declarer struct {
	p       *parser
	spec    *cfg.Spec
	display map[string]string

	// The names declared so far.
	terminals map[string]bool
	leveled   map[string]bool
	rules     map[string]bool
}

func (d *declarer) site(line int) cfg.Site { return cfg.SiteAt(d.p.file, line) }

// terminal declares t as a terminal, unless it is one already.
func (d *declarer) terminal(t token) {
	name := d.p.name(t)
	if d.terminals[name] {
		return
	}
	d.terminals[name] = true
	mention := cfg.Mention{Name: name, Site: d.site(t.line)}
	d.spec.Tokens = append(d.spec.Tokens, cfg.TokenDecl{Mention: mention, Display: d.display[name]})
}

func (d *declarer) level(l level) {
	decl := cfg.LevelDecl{Assoc: l.assoc, Site: d.site(l.line)}
	for _, t := range l.symbols {
		name := d.p.name(t)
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
	e := &cfg.Expr{Op: cfg.Seq}
	for _, t := range prod.rhs {
		e.Kids = append(e.Kids, d.use(t))
	}
	if prod.prec.kind != eof {
		e.Prec = d.p.name(prod.prec)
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
	name := d.p.name(t)
	// A name with a precedence is a token in yacc; here only if a rule uses it.
	if d.leveled[name] || name == "YYEOF" || name == "YYUNDEF" {
		d.terminal(t)
	}
	if name == d.p.end || name == "YYEOF" {
		message := name + " is the end of the input to Bison, but in a rule it becomes an ordinary token; " +
			"delete it, or have the lexer supply it"
		d.spec.Warnings = append(d.spec.Warnings, cfg.Mistake{Site: d.site(t.line), Message: message})
	}
	return &cfg.Expr{Name: name}
}
