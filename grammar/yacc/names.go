package yacc

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A spelling is a symbol as a file writes it.
type spelling struct {
	kind kind
	text string
}

func (t token) spelling() spelling { return spelling{kind: t.kind, text: t.text} }

// names holds the names in package grammar of the symbols in a file.
type names struct {
	p        *parser
	renamed  map[spelling]string // the literals that are not named by their text
	display  map[string]string   // what messages call each token that has an alias
	end      string              // the name of the end of the input
	warnings []cfg.Mistake
}

func newNames(p *parser) *names {
	n := &names{p: p, renamed: map[spelling]string{}, display: map[string]string{}, end: "YYEOF"}
	if p.language == rust {
		n.ignoreQuotes()
	} else {
		n.separateStrings()
	}
	n.renamed[spelling{kind: str}] = "$string" // a literal may not be empty
	if p.end.kind != eof {
		n.end = n.of(p.end)
	}
	for alias, t := range p.aliases {
		if strings.ContainsFunc(alias, cfg.IsWordRune) {
			n.display[n.of(t)] = alias
		} else if alias != "" {
			n.display[n.of(t)] = strconv.Quote(alias)
		}
	}
	return n
}

// of returns the name of a symbol.
func (n *names) of(t token) string {
	s := n.resolve(t)
	switch {
	case n.renamed[s] != "":
		return n.renamed[s]
	case s.kind != identifier:
		return cfg.Quote(s.text)
	case s.text == "YYerror":
		return "error"
	case s.text == "YYEOF", s.text == "$end":
		return n.end
	case s.text == "$unk":
		return "YYUNDEF"
	}
	return s.text
}

// resolve returns what t stands for, which is t unless it is an alias.
func (n *names) resolve(t token) spelling {
	if symbol, ok := n.p.aliases[t.text]; ok && t.kind == str {
		return symbol.spelling()
	}
	if t.kind == ruleName {
		t.kind = identifier
	}
	return t.spelling()
}

// ignoreQuotes makes INT, 'INT' and "INT" one token, as they are to grmtools.
func (n *names) ignoreQuotes() {
	for _, t := range n.p.terminals {
		if t.kind == identifier {
			n.renamed[spelling{kind: character, text: t.text}] = t.text
			n.renamed[spelling{kind: str, text: t.text}] = t.text
		}
	}
}

// separateStrings keeps "a" and 'a' apart, as Bison and goyacc do. The character
// stays a literal and the string gets a name, unless rules use only the string.
func (n *names) separateStrings() {
	inRules := map[spelling]bool{}
	for _, prod := range n.p.productions {
		for _, t := range prod.rhs {
			inRules[n.resolve(t)] = true
		}
	}
	mentions := n.p.mentions()
	mentioned := map[spelling]bool{}
	for _, t := range mentions {
		mentioned[n.resolve(t)] = true
	}
	for _, t := range mentions {
		s := n.resolve(t)
		c := spelling{kind: character, text: s.text}
		if s.kind != str || !mentioned[c] {
			continue
		}
		delete(mentioned, c) // so that the pair is dealt with once
		if inRules[s] && !inRules[c] {
			n.renamed[c] = fmt.Sprintf("$character%X", s.text)
		} else {
			n.renamed[s] = fmt.Sprintf("$string%X", s.text)
		}
		if inRules[s] != inRules[c] {
			message := fmt.Sprintf("%q and %s are two tokens, and no rule uses one of them; write them alike",
				s.text, cfg.Quote(s.text))
			n.warnings = append(n.warnings, cfg.Mistake{Site: cfg.SiteAt(n.p.file, t.line), Message: message})
		}
	}
}

// mentions returns the symbols in declarations and on the right-hand sides of rules.
func (p *parser) mentions() []token {
	var list []token
	list = append(list, p.terminals...)
	for _, l := range p.levels {
		list = append(list, l.symbols...)
	}
	for _, prod := range p.productions {
		list = append(list, prod.rhs...)
		list = append(list, prod.prec)
	}
	return list
}
