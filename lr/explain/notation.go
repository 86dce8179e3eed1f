package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/grammarfile"
)

// A notation writes declarations and rules as the author of a grammar would: in Go or in Yacc.
type notation struct {
	grammar *grammar.Grammar
	g       *cfg.Grammar // This is the data inside grammar.
	isYacc  bool
}

func newNotation(public *grammar.Grammar) notation {
	g := hidden.Open(public)
	return notation{grammar: public, g: g, isYacc: !g.Site(1).InGo() && !g.EBNF}
}

// keyword returns a call as the grammar's notation has it.
func (n notation) keyword(call string) string {
	if n.isYacc {
		return "%" + strings.ToLower(call)
	}
	return call
}

// spell returns d as it would be written where the grammar was.
func (n notation) spell(d Declaration) string {
	var args, notes []string
	for _, name := range d.Names {
		arg, note := n.argument(name)
		args = append(args, arg)
		if note != "" {
			notes = append(notes, note)
		}
	}
	if note := n.whereToAdd(d); note != "" {
		notes = append(notes, note)
	}
	line := n.call(d.Call, args)
	if notes != nil {
		line += " // " + strings.Join(notes, "; ")
	}
	return line
}

// argument returns name as an argument of a declaration, and a note if
// something else must be written for it to work.
func (n notation) argument(name string) (arg, note string) {
	text, _, _ := cfg.Unquote(name)
	switch {
	case n.isYacc && cfg.IsLiteral(name):
		return grammarfile.Quote(text), ""
	case n.isYacc:
		return name, ""
	case !n.g.Typed:
		return strconv.Quote(name), ""
	case cfg.IsLiteral(name):
		return strconv.Quote(text), ""
	case name == cfg.NewlineName || name == cfg.IndentName || name == cfg.DedentName:
		return "viable." + name[:1] + strings.ToLower(name[1:]), ""
	}
	return strconv.Quote(name), fmt.Sprintf("with viable.PrecOf(%q) on the token", name)
}

// whereToAdd says where in the grammar d belongs, or "" if anywhere will do.
func (n notation) whereToAdd(d Declaration) string {
	g := n.g
	last := tightest(g.Levels)
	switch {
	case d.Call == "Prec":
		return fmt.Sprintf("on %s at %v", g.AltString(g.Prods[d.Production].Alt), n.grammar.Location(d.Production))
	case last == "":
		return ""
	case d.Beside != "":
		return "add to the line that has " + d.Beside
	case d.Above == "":
		return "before the other levels"
	case d.Above == last:
		return "after the other levels"
	}
	return "after the line that has " + d.Above
}

// call returns a Yacc directive, or a call of a Go method.
func (n notation) call(name string, args []string) string {
	if n.isYacc {
		return n.keyword(name) + " " + strings.Join(args, " ")
	}
	receiver := "b"
	if name == "Prec" {
		receiver = ""
	} else if n.g.Typed {
		receiver = "g"
	}
	return fmt.Sprintf("%s.%s(%s)", receiver, name, strings.Join(args, ", "))
}

// changes returns lines that say how the rewritten rules differ from the grammar's:
// "- " and each alternative that goes, then "+ " and each that comes.
func (n notation) changes(rewritten *cfg.Grammar) []string {
	was, is := n.written(n.g), n.written(rewritten)
	return slices.Concat(missingFrom(is, was, "- "), missingFrom(was, is, "+ "))
}

// missingFrom returns the lines that are not among others, each after a mark.
func missingFrom(others, lines []string, mark string) (missing []string) {
	known := map[string]bool{}
	for _, line := range others {
		known[line] = true
	}
	for _, line := range lines {
		if !known[line] {
			missing = append(missing, mark+line)
		}
	}
	return missing
}

// written returns the alternatives of g, multiplied out if the notation is Yacc's.
func (n notation) written(g *cfg.Grammar) (lines []string) {
	if !n.isYacc {
		for i := range g.Alts {
			lines = append(lines, g.AltString(i))
		}
		return lines
	}
	for p, prod := range g.Prods {
		if g.IsStart(cfg.Prod(p)) {
			continue
		}
		words := []string{g.Name(prod.LHS) + ":"}
		for _, name := range g.Names(g.RHS(cfg.Prod(p))) {
			if cfg.IsLiteral(name) {
				text, _, _ := cfg.Unquote(name)
				name = grammarfile.Quote(text)
			}
			words = append(words, name)
		}
		lines = append(lines, strings.Join(words, " ")+" ;")
	}
	return lines
}
