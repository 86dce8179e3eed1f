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
			if t.kind != character && (t.kind != str || p.aliases[t.text] != "") {
				continue
			}
			if k, ok := kinds[t.text]; ok && k != t.kind && p.aliases[t.text] == "" {
				p.aliases[t.text] = fmt.Sprintf("$string%X", t.text)
				p.terminals = append(p.terminals, token{str, t.text, t.line})
			}
			kinds[t.text] = t.kind
		}
	}
}

// declare returns a builder with all that p has read.
func (p *parser) declare() *grammar.Builder {
	p.separateStrings()
	b := grammar.New()
	spec := hidden.Open(b)
	site := func(line int) cfg.Site { return cfg.SiteAt(p.file, line) }
	display := map[string]string{}
	for _, alias := range slices.Sorted(maps.Keys(p.aliases)) {
		display[p.aliases[alias]] = alias
		if !strings.ContainsFunc(alias, cfg.IsWordRune) {
			display[p.aliases[alias]] = strconv.Quote(alias)
		}
	}
	delete(display, p.end) // or it could not be told from the real end
	declared := map[string]bool{"error": true}
	terminal := func(t token) {
		if name := p.name(t); !declared[name] {
			declared[name] = true
			spec.Tokens = append(spec.Tokens, cfg.TokenDecl{Mention: cfg.Mention{Name: name, Site: site(t.line)}, Display: display[name]})
		}
	}
	for _, t := range p.terminals {
		terminal(t)
	}
	// A name with a precedence is a token in yacc; here only if a rule uses it.
	leveled := map[string]bool{}
	for _, l := range p.levels {
		decl := cfg.LevelDecl{Assoc: l.assoc, Site: site(l.line)}
		for _, t := range l.symbols {
			decl.Names = append(decl.Names, p.name(t))
			leveled[p.name(t)] = true
		}
		spec.Levels = append(spec.Levels, decl)
	}
	rules := map[string]bool{}
	for _, prod := range p.productions {
		if !rules[prod.lhs.text] {
			rules[prod.lhs.text] = true
			spec.Rules = append(spec.Rules, cfg.Mention{Name: prod.lhs.text, Site: site(prod.lhs.line)})
		}
		e := &cfg.Expr{Op: cfg.Seq}
		for _, t := range prod.rhs {
			name := p.name(t)
			e.Kids = append(e.Kids, &cfg.Expr{Name: name})
			if leveled[name] || name == "YYEOF" || name == "YYUNDEF" {
				terminal(t)
			}
			if name == p.end || name == "YYEOF" {
				spec.Warnings = append(spec.Warnings, cfg.Mistake{Site: site(t.line), Message: name +
					" is the end of the input to Bison, but in a rule it becomes an ordinary token; delete it, or have the lexer supply it"})
			}
		}
		if prod.prec.kind != eof {
			e.Prec = p.name(prod.prec)
			if !leveled[e.Prec] {
				terminal(prod.prec)
			}
		} else if p.noDefaultPrec {
			e.Prec = "$end" // which has none
		}
		spec.Alts = append(spec.Alts, cfg.AltDecl{Rule: prod.lhs.text, Expr: e, Site: site(prod.line)})
	}
	for _, t := range p.starts {
		spec.Starts = append(spec.Starts, cfg.Mention{Name: p.name(t), Site: site(t.line)})
	}
	return b
}
