package yacc

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/grammarfile"
	"github.com/viable-go/viable/internal/hidden"
)

// Write writes g as a file for Bison: its plain productions, in order, with
// their precedence. Patterns and labels have no place there, and names that
// Bison would refuse are changed.
func Write(w io.Writer, g *grammar.Grammar) error {
	d := hidden.Open(g)
	out := bufio.NewWriter(w)
	n := &namer{g: d, spelled: map[string]string{}, taken: setOf("YYEOF YYerror YYUNDEF")}
	for _, info := range d.Symbols[cfg.Error+1 : d.NumTerminals] {
		if name := n.spell(info.Name); name[0] != '"' {
			out.WriteString("%token " + name + "\n")
		}
	}
	for i, level := range d.Levels {
		var names []string
		for _, name := range level.Names {
			if d.Symbols[d.ByName[name]].LevelName == "" {
				names = append(names, n.spell(name))
			}
		}
		for _, info := range d.Symbols[:d.NumTerminals] {
			if info.LevelName != "" && info.Level == i+1 {
				names = append(names, n.spell(info.Name))
			}
		}
		if names != nil {
			fmt.Fprintln(out, [...]string{"%precedence", "%left", "%right", "%nonassoc"}[level.Assoc], strings.Join(names, " "))
		}
	}
	out.WriteString("%start")
	for i := range d.Starts {
		out.WriteString(" " + n.spell(d.Name(d.StartSymbol(i))))
	}
	out.WriteString("\n\n%%\n")
	lhs, end := cfg.None, ""
	for p := range cfg.Prod(len(d.Prods)) {
		prod := &d.Prods[p]
		if d.IsStart(p) {
			continue
		}
		if prod.LHS != lhs {
			lhs = prod.LHS
			fmt.Fprintf(out, "%s\n%s\n\t:", end, n.spell(d.Name(lhs)))
		} else {
			out.WriteString("\t|")
		}
		end = "\t;\n"
		if prod.Len == 0 {
			out.WriteString(" %empty")
		}
		for _, x := range d.RHS(p) {
			out.WriteString(" " + n.spell(d.Name(x)))
		}
		if prod.Prec != "" && prod.Level != 0 {
			out.WriteString(" %prec " + n.spell(prod.Prec))
		} else if prod.Level != d.Symbols[d.LastTerminal(p)].Level {
			out.WriteString(" %prec " + n.spell(d.Name(cfg.End))) // a token that has none
		}
		out.WriteString("\n")
	}
	out.WriteString(end)
	return out.Flush()
}

// A namer finds each name a spelling that Bison accepts and no other has.
type namer struct {
	g       *cfg.Grammar
	spelled map[string]string
	taken   map[string]bool
}

var (
	plainName = regexp.MustCompile(`^[A-Za-z_.][A-Za-z0-9_.-]*$`)
	oddRunes  = regexp.MustCompile(`[^A-Za-z0-9_]+`)
)

func (n *namer) spell(name string) string {
	if s, ok := n.spelled[name]; ok {
		return s
	}
	s := name
	if text, _, _ := cfg.Unquote(name); cfg.IsLiteral(name) && !strings.Contains(text, "\x00") {
		s = grammarfile.Quote(text)
	} else if !plainName.MatchString(name) || n.taken[name] {
		base := strings.Trim(oddRunes.ReplaceAllString(strings.NewReplacer("+", " list", "'", "").Replace(name), "_"), "_")
		base = "_" + base[:min(len(base), 40)]
		s = base
		for i := 2; n.taken[s] || n.g.ByName[s] != 0 || slices.ContainsFunc(n.g.Levels, func(l cfg.LevelDecl) bool { return slices.Contains(l.Names, s) }); i++ {
			s = fmt.Sprint(base, "_", i)
		}
	}
	n.spelled[name] = s
	n.taken[s] = true
	return s
}
