package yacc

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/grammarfile"
)

// Write writes g as a file for Bison: its plain productions, in order, with
// their precedence. Patterns and labels have no place there, and names that
// Bison would refuse are changed.
//
// A grammar that was read with %glr-parser or declared with Prefer gets %glr-parser,
// and preferences become %dprec. Bison compares only positive ones, so those declared
// in Go are raised, rule by rule, until all are. It takes no sum within a reading.
func Write(w io.Writer, g *grammar.Grammar) error {
	out := &writer{
		Writer: bufio.NewWriter(w),
		namer:  namer{g: hidden.Open(g), spelled: map[string]string{}, taken: setOf("YYEOF YYerror YYUNDEF")},
	}
	if out.g.GLR || out.inGo() && out.g.HasPreferred() {
		out.WriteString("%glr-parser\n")
	}
	out.tokens()
	out.levels()
	out.starts()
	out.WriteString("\n%%\n")
	out.rules()
	return out.Flush()
}

// A writer writes the parts of a file. Flush reports any error.
type writer struct {
	*bufio.Writer
	namer
}

// inGo reports whether the grammar was declared in Go, and not read from a file.
func (w *writer) inGo() bool { return w.g.Site(1).InGo() }

// raise returns what to add to the preferences of a rule to make them %dprec.
func (w *writer) raise(rule cfg.Symbol) int64 {
	prods := w.g.Symbols[rule].Prods
	if !w.inGo() || !slices.ContainsFunc(prods, w.g.Preferred) {
		return 0
	}
	lowest := int32(1)
	for _, p := range prods {
		lowest = min(lowest, w.g.Prods[p].Prefer)
	}
	return 1 - int64(lowest)
}

func (w *writer) tokens() {
	for t := cfg.Error + 1; w.g.IsTerminal(t); t++ {
		switch name := w.symbol(t); {
		case t == w.g.EndAlias:
			w.WriteString("%token " + name + " 0\n")
		case name[0] != '"':
			w.WriteString("%token " + name + "\n")
		}
	}
}

var levelDirectives = [...]string{
	cfg.Unordered: "%precedence",
	cfg.Left:      "%left",
	cfg.Right:     "%right",
	cfg.NonAssoc:  "%nonassoc",
}

func (w *writer) levels() {
	g := w.g
	for i, level := range g.Levels {
		var names []string
		for _, name := range level.Names {
			if g.Symbols[g.ByName[name]].LevelName == "" {
				names = append(names, w.spell(name))
			}
		}
		for _, info := range g.Symbols[:g.NumTerminals] {
			if info.LevelName != "" && info.Level == i+1 {
				names = append(names, w.spell(info.Name))
			}
		}
		if names != nil {
			fmt.Fprintln(w, levelDirectives[level.Assoc], strings.Join(names, " "))
		}
	}
}

func (w *writer) starts() {
	w.WriteString("%start")
	for i := range w.g.Starts {
		w.WriteString(" " + w.symbol(w.g.StartSymbol(i)))
	}
	w.WriteString("\n")
}

// rules writes a rule for each run of productions of one nonterminal.
func (w *writer) rules() {
	const endOfRule = "\t;\n"
	previous := cfg.None
	var raise int64
	for p := range cfg.Prod(len(w.g.Prods)) {
		if w.g.IsStart(p) {
			continue
		}
		lhs := w.g.Prods[p].LHS
		if lhs == previous {
			w.WriteString("\t|")
		} else {
			if previous != cfg.None {
				w.WriteString(endOfRule)
			}
			fmt.Fprintf(w, "\n%s\n\t:", w.symbol(lhs))
			raise = w.raise(lhs)
		}
		w.alternative(p)
		if dprec := int64(w.g.Prods[p].Prefer) + raise; dprec > 0 {
			fmt.Fprintf(w, " %%dprec %d", dprec)
		}
		w.WriteString("\n")
		previous = lhs
	}
	w.WriteString(endOfRule)
}

func (w *writer) alternative(p cfg.Prod) {
	prod := &w.g.Prods[p]
	if prod.Len == 0 {
		w.WriteString(" %empty")
	}
	for _, x := range w.g.RHS(p) {
		w.WriteString(" " + w.symbol(x))
	}
	if prod.Prec != "" && prod.Level != 0 {
		w.WriteString(" %prec " + w.spell(prod.Prec))
	} else if prod.Level != w.g.Symbols[w.g.LastTerminal(p)].Level {
		w.WriteString(" %prec " + w.symbol(cfg.End)) // a token that has none
	}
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

func (n *namer) symbol(s cfg.Symbol) string { return n.spell(n.g.Name(s)) }

// spell returns the spelling of name, which is the same at every call.
func (n *namer) spell(name string) string {
	if s, ok := n.spelled[name]; ok {
		return s
	}
	s := name
	text, _, _ := cfg.Unquote(name)
	if cfg.IsLiteral(name) && !strings.Contains(text, "\x00") {
		s = grammarfile.Quote(text)
	} else if !plainName.MatchString(name) || n.taken[name] {
		s = n.invent(name)
	}
	n.spelled[name] = s
	n.taken[s] = true
	return s
}

// invent returns a plain name that resembles name and is not in use.
func (n *namer) invent(name string) string {
	const maxLength = 40
	base := strings.ReplaceAll(name, "+", " list")
	base = strings.ReplaceAll(base, "'", "")
	base = oddRunes.ReplaceAllString(base, "_")
	base = strings.Trim(base, "_")
	base = "_" + base[:min(len(base), maxLength)]
	s := base
	for i := 2; n.inUse(s); i++ {
		s = fmt.Sprint(base, "_", i)
	}
	return s
}

// inUse reports whether s is a spelling, or the name of a symbol or a level.
func (n *namer) inUse(s string) bool {
	if n.taken[s] || n.g.ByName[s] != 0 {
		return true
	}
	return slices.ContainsFunc(n.g.Levels, func(l cfg.LevelDecl) bool { return slices.Contains(l.Names, s) })
}
