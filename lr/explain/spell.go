package explain

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/grammarfile"
)

// This file writes a declaration in the grammar's own notation.

func (x *explainer) isYacc() bool { return !x.G.Site(1).InGo() && !x.G.EBNF }

// keyword returns a call as the grammar's notation has it.
func (x *explainer) keyword(call string) string {
	if x.isYacc() {
		return "%" + strings.ToLower(call)
	}
	return call
}

// spell returns d as it would be written where the grammar was.
func (x *explainer) spell(d Declaration) string {
	var args, notes []string
	for _, name := range d.Names {
		arg, note := x.argument(name)
		args = append(args, arg)
		if note != "" {
			notes = append(notes, note)
		}
	}
	if note := x.whereToAdd(d); note != "" {
		notes = append(notes, note)
	}
	line := x.call(d.Call, args)
	if notes != nil {
		line += " // " + strings.Join(notes, "; ")
	}
	return line
}

// argument returns name as an argument of a declaration, and a note if
// something else must be written for it to work.
func (x *explainer) argument(name string) (arg, note string) {
	text, _, _ := cfg.Unquote(name)
	switch {
	case x.isYacc() && cfg.IsLiteral(name):
		return grammarfile.Quote(text), ""
	case x.isYacc():
		return name, ""
	case !x.G.Typed:
		return strconv.Quote(name), ""
	case cfg.IsLiteral(name):
		return strconv.Quote(text), ""
	case name == cfg.NewlineName || name == cfg.IndentName || name == cfg.DedentName:
		return "viable." + name[:1] + strings.ToLower(name[1:]), ""
	}
	return strconv.Quote(name), fmt.Sprintf("with viable.PrecOf(%q) on the token", name)
}

// whereToAdd says where in the grammar d belongs, or "" if anywhere will do.
func (x *explainer) whereToAdd(d Declaration) string {
	g := x.G
	last := x.tightest(len(g.Levels))
	switch {
	case d.Call == "Prec":
		return fmt.Sprintf("on %s at %v", g.AltString(g.Prods[d.Production].Alt), x.grammar.Location(d.Production))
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
func (x *explainer) call(name string, args []string) string {
	if x.isYacc() {
		return x.keyword(name) + " " + strings.Join(args, " ")
	}
	receiver := "b"
	if name == "Prec" {
		receiver = ""
	} else if x.G.Typed {
		receiver = "g"
	}
	return fmt.Sprintf("%s.%s(%s)", receiver, name, strings.Join(args, ", "))
}
