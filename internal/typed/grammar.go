package typed

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Grammar collects declarations, and the mistakes made in them, until it is
// frozen. The zero value is empty and ready for use. It is safe for use by
// several goroutines at once.
type Grammar struct {
	mu     sync.Mutex
	spec   cfg.Spec       // all but the levels, which can still be moved
	levels []*Level       // loosest first
	alts   []*Node        // parallel to spec.Alts
	tokens []*Node        // those that have values
	uses   map[string]int // of each rule name
	frozen bool
	late   []cfg.Mistake // the changes tried since it was frozen
}

// change calls declare with g locked, unless g is frozen.
func (g *Grammar) change(site cfg.Site, declare func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.frozen {
		const message = "the grammar is changed after Compile, which has no effect; finish declaring it first"
		g.late = append(g.late, cfg.Mistake{Site: site, Message: message})
		return
	}
	declare()
}

// LateChange returns the first change that was ignored because g was frozen.
func (g *Grammar) LateChange() (cfg.Mistake, bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if len(g.late) == 0 {
		return cfg.Mistake{}, false
	}
	return g.late[0], true
}

// refuse records a mistake.
func (g *Grammar) refuse(site cfg.Site, format string, args ...any) {
	g.spec.Mistakes = append(g.spec.Mistakes, cfg.Mistake{Site: site, Message: fmt.Sprintf(format, args...)})
}

func (g *Grammar) checkName(site cfg.Site, name string) {
	reserved := strings.HasPrefix(name, "'") || strings.Contains(name, "#")
	printable := name != "" && prose.Printable(name) == name
	if reserved || !printable {
		g.refuse(site, "%q cannot be a name: it must be printable, without # or a quote in front", name)
	}
}

// DeclareText declares a literal, or text to skip. Neither has a value.
func (g *Grammar) DeclareText(decl cfg.TokenDecl, opts []grammar.TokenOption) {
	g.change(decl.Site, func() { g.addToken(decl, opts) })
}

func (g *Grammar) addToken(decl cfg.TokenDecl, opts []grammar.TokenOption) {
	for _, opt := range opts {
		opt(&decl)
	}
	g.spec.Tokens = append(g.spec.Tokens, decl)
}

// Keywords gives options to every literal that is a word.
func (g *Grammar) Keywords(site cfg.Site, opts []grammar.TokenOption) {
	g.change(site, func() {
		for _, opt := range opts {
			g.spec.Keywords = append(g.spec.Keywords, opt)
		}
	})
}

// Indentation makes indentation significant outside the given brackets.
func (g *Grammar) Indentation(site cfg.Site, brackets []string) {
	g.change(site, func() {
		g.spec.Indentation = &cfg.IndentDecl{Brackets: literalNames(brackets), Site: site}
	})
}

// Rule declares a nonterminal. The second of one name is called name#2.
func Rule[T any](site cfg.Site, g *Grammar, name string) *Node {
	n := newNode[T](cfg.Ref, site)
	n.expr.Name = name
	n.owner = g
	n.isRule = true
	g.change(site, func() {
		g.checkName(site, name)
		if g.uses == nil {
			g.uses = map[string]int{}
		}
		g.uses[name]++
		if g.uses[name] > 1 {
			n.expr.Name += "#" + strconv.Itoa(g.uses[name])
		}
		g.spec.Rules = append(g.spec.Rules, cfg.Mention{Name: n.expr.Name, Site: site})
	})
	return n
}

// Is adds alternatives to rule, and returns it. If rule is none, the mistake
// goes to a grammar that any of the nodes belongs to, or failing that into the
// node returned.
func Is[T any](site cfg.Site, rule *Node, alternatives []*Node) *Node {
	const notRule = "Is needs a symbol made by Rule"
	g := ownerOf(rule)
	if g == nil {
		whole := newNode[T](cfg.Choice, site, slices.Concat(alternatives, []*Node{rule})...)
		if whole.owner == nil {
			whole.refuse(notRule)
			return whole
		}
		g = whole.owner
	}
	g.change(site, func() {
		if rule == nil || !rule.isRule {
			g.refuse(site, "%s", notRule)
			return
		}
		for _, alt := range alternatives {
			addAlternative(&g.spec, site, rule, alt)
			g.alts = append(g.alts, alt)
		}
	})
	return rule
}

// Display sets what syntax errors call rule, and returns it.
func Display[T any](site cfg.Site, rule *Node, display string) *Node {
	const notRule = "Display needs a symbol made by Rule; a token takes the option viable.Display"
	return changeRule[T](site, rule, notRule, func(spec *cfg.Spec) {
		spec.Displays = append(spec.Displays, cfg.DisplayDecl{Rule: rule.expr.Name, Display: display})
	})
}

// Hide hides rule from compact trees, and returns it.
func Hide[T any](site cfg.Site, rule *Node) *Node {
	return changeRule[T](site, rule, "Hide needs a symbol made by Rule", func(spec *cfg.Spec) {
		spec.Hidden = append(spec.Hidden, rule.expr.Name)
	})
}

// changeRule declares something of rule, and returns it. If it is no rule, that is a mistake.
func changeRule[T any](site cfg.Site, rule *Node, notRule string, declare func(*cfg.Spec)) *Node {
	g := ownerOf(rule)
	if g == nil {
		n := newNode[T](cfg.Seq, site, rule)
		n.refuse("%s", notRule)
		return n
	}
	g.change(site, func() {
		if !rule.isRule {
			g.refuse(site, "%s", notRule)
			return
		}
		declare(&g.spec)
	})
	return rule
}

// ownerOf returns the grammar that n belongs to, if any.
func ownerOf(n *Node) *Grammar {
	if n == nil {
		return nil
	}
	return n.owner
}

// addAlternative adds to spec an alternative of rule, and any mistake that was
// made in building it.
func addAlternative(spec *cfg.Spec, site cfg.Site, rule, alt *Node) {
	decl := cfg.AltDecl{Rule: rule.expr.Name, Site: site}
	if alt.hasOwnSite() {
		decl.Site = alt.site
		decl.Added = site
	}
	// Joining the two finds a nil alternative, or one of another grammar.
	joined := newValueless(cfg.Seq, decl.Site, rule, alt)
	if joined.mistake != nil {
		spec.Mistakes = append(spec.Mistakes, *joined.mistake)
	} else {
		decl.Expr = &alt.expr
	}
	spec.Alts = append(spec.Alts, decl)
}

// Declare changes the declarations of g.
func (g *Grammar) Declare(site cfg.Site, change func(*cfg.Spec)) {
	g.change(site, func() { change(&g.spec) })
}

// AppendNames appends the names of the symbols in n, which g must own.
func (g *Grammar) AppendNames(site cfg.Site, names []string, n *Node) []string {
	switch {
	case n == nil || n.owner != nil && n.owner != g:
		g.refuse(site, "a symbol is not declared yet, or belongs to another grammar")
	case n.expr.Op == cfg.Ref:
		names = append(names, n.expr.Name)
	default:
		for _, kid := range n.kids {
			names = g.AppendNames(site, names, kid)
		}
	}
	return names
}
