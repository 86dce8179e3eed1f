package viable

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/prose"
)

// A Grammar collects the tokens, rules and precedence of one language.
//
// Once it has been compiled it is frozen, though it may be compiled again from
// other symbols. A later change is ignored; it is reported by the next Compile,
// and with any syntax error from the parsers that lack it.
type Grammar struct {
	mu       sync.Mutex
	spec     cfg.Spec
	levels   []*Level
	alts     []*node // parallel to spec.Alts
	tokens   []*node
	uses     map[string]int // of each rule name
	compiled bool
	late     []cfg.Mistake
}

// New returns an empty grammar.
func New() *Grammar { return new(Grammar) }

// change makes a declaration, unless it is too late.
func (g *Grammar) change(site cfg.Site, declare func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.compiled {
		g.late = append(g.late, cfg.Mistake{Site: site, Message: "the grammar is changed after Compile, which has no effect; finish declaring it first"})
		return
	}
	declare()
}

func (g *Grammar) mistake(site cfg.Site, format string, args ...any) {
	g.spec.Mistakes = append(g.spec.Mistakes, cfg.Mistake{Site: site, Message: fmt.Sprintf(format, args...)})
}

func (g *Grammar) checkName(site cfg.Site, name string) {
	if name == "" || name[0] == '\'' || strings.Contains(name, "#") || prose.Printable(name) != name {
		g.mistake(site, "%q cannot be a name: it must be printable, without # or a quote in front", name)
	}
}

func (g *Grammar) addToken(d cfg.TokenDecl, opts []TokenOption) {
	for _, opt := range opts {
		opt(&d)
	}
	g.spec.Tokens = append(g.spec.Tokens, d)
}

// Token declares a terminal that matches a pattern in the syntax of package
// regexp. The pattern may not match the empty string, and may not use anchors,
// \b or non-greedy repetition. The longest match wins; a tie goes to a literal,
// then to the first declared.
//
// The token's value is what convert makes of its text. An error from convert
// is reported as an [*ActionError]. The name is for messages, as in
// "expected number".
func Token[T any](g *Grammar, name, pattern string, convert func(string) (T, error), opts ...TokenOption) Sym[T] {
	return terminal(g, cfg.TokenDecl{Mention: cfg.Mention{Name: name, Site: cfg.Caller()}, Kind: cfg.Patterned, Pattern: pattern}, convert, opts)
}

// Terminal is like [Token] for a terminal that has no pattern, because a lexer
// of the caller's own supplies it to [Parser.ParseTokens] or [Parser.NewPushParser].
func Terminal[T any](g *Grammar, name string, convert func(string) (T, error), opts ...TokenOption) Sym[T] {
	return terminal(g, cfg.TokenDecl{Mention: cfg.Mention{Name: name, Site: cfg.Caller()}, Kind: cfg.External}, convert, opts)
}

// Text is the convert function of a [Token] whose value is its text.
func Text(text string) (string, error) { return text, nil }

func terminal[T any](g *Grammar, d cfg.TokenDecl, convert func(string) (T, error), opts []TokenOption) Sym[T] {
	n := newNode[T](cfg.Ref, d.Site)
	n.Name = d.Name
	n.g = g
	n.act = func(b *binder, _ []ref, _ ref) step { return convertStep(b, convert) }
	g.change(d.Site, func() {
		g.checkName(d.Site, d.Name)
		if convert == nil {
			g.mistake(d.Site, "token %s has no convert function; viable.Text gives its text", d.Name)
		}
		g.addToken(d, opts)
		g.tokens = append(g.tokens, n)
	})
	return Sym[T]{n}
}

// Rule declares a nonterminal, to be given alternatives by [Sym.Is]. The name
// is for messages, as in "expected expression", and may be that of another rule
// but not of a token.
func Rule[T any](g *Grammar, name string) Sym[T] {
	n := newNode[T](cfg.Ref, cfg.Caller())
	n.Name = name
	n.g = g
	n.isRule = true
	g.change(n.site, func() {
		g.checkName(n.site, name)
		if g.uses == nil {
			g.uses = map[string]int{}
		}
		g.uses[name]++
		if g.uses[name] > 1 {
			n.Name += "#" + strconv.Itoa(g.uses[name])
		}
		g.spec.Rules = append(g.spec.Rules, cfg.Mention{Name: n.Name, Site: n.site})
	})
	return Sym[T]{n}
}

// Is adds alternatives to s, which is a [Rule]. It may be called more than
// once, also by a package that extends the grammar, and returns s.
func (s Sym[T]) Is(alternatives ...Sym[T]) Sym[T] {
	site := cfg.Caller()
	whole := newNode[T](cfg.Choice, site, append(nodes(alternatives), s.n)...)
	g := whole.g
	if s.n != nil && s.n.g != nil {
		g = s.n.g
	}
	if g == nil {
		return Sym[T]{whole.refuse(site, "Is needs a symbol made by Rule")}
	}
	g.change(site, func() {
		if s.n == nil || !s.n.isRule {
			g.mistake(site, "Is needs a symbol made by Rule")
			return
		}
		for _, alt := range alternatives {
			g.spec.Alts = append(g.spec.Alts, alternative(&g.spec, s.n, alt.n, site))
			g.alts = append(g.alts, alt.n)
		}
	})
	return s
}

// alternative returns the declaration of alt as an alternative of rule, and
// adds to spec any mistake that was made in building it.
func alternative(spec *cfg.Spec, rule, alt *node, site cfg.Site) cfg.AltDecl {
	d := cfg.AltDecl{Rule: rule.Name, Site: site}
	if alt != nil && alt.Op != cfg.Ref {
		d.Site = alt.site
	}
	if mistake := newNode[struct{}](cfg.Seq, d.Site, rule, alt).mistake; mistake != nil {
		spec.Mistakes = append(spec.Mistakes, *mistake)
	} else {
		d.Expr = &alt.Expr
	}
	return d
}

// Skip declares text that may stand between tokens and is ignored, such as
// white space and comments.
func (g *Grammar) Skip(pattern string, opts ...TokenOption) {
	site := cfg.Caller()
	g.change(site, func() {
		g.addToken(cfg.TokenDecl{Mention: cfg.Mention{Site: site}, Kind: cfg.Skipped, Pattern: pattern}, opts)
	})
}

// Literal gives options to a literal, or reserves a word that no rule uses. A
// literal that acts differently in different modes is declared once for each.
func (g *Grammar) Literal(text string, opts ...TokenOption) {
	site := cfg.Caller()
	g.change(site, func() {
		g.addToken(cfg.TokenDecl{Mention: cfg.Mention{Name: literalName(text), Site: site}, Kind: cfg.Literal}, opts)
	})
}

// Keywords gives options, such as [IgnoreCase] and [Soft], to every literal
// that is a word.
func (g *Grammar) Keywords(opts ...TokenOption) {
	g.change(cfg.Caller(), func() {
		for _, opt := range opts {
			g.spec.Keywords = append(g.spec.Keywords, opt)
		}
	})
}

// The terminals of [Grammar.Indentation]. They are used like literals, as in
// block.Between(Indent, Dedent), and no real literal can be equal to one.
const (
	Newline = notText + "NEWLINE"
	Indent  = notText + "INDENT"
	Dedent  = notText + "DEDENT"
)

const notText = "\xff"

func literalName(text string) string {
	if text == Newline || text == Indent || text == Dedent {
		return text[len(notText):]
	}
	return cfg.Quote(text)
}

func literalNames(texts []string) []string {
	names := make([]string, len(texts))
	for i, text := range texts {
		names[i] = literalName(text)
	}
	return names
}

// Indentation makes indentation significant, as in Python. [Newline] ends each
// line that holds a token, and [Indent] and [Dedent] enclose the lines that are
// indented further. None of them is produced inside brackets: the given
// literals, opening and closing in turn, or by default (), [] and {}. Spaces,
// tabs and line breaks are skipped.
func (g *Grammar) Indentation(brackets ...string) {
	site := cfg.Caller()
	g.change(site, func() { g.spec.Indentation = &cfg.IndentDecl{Brackets: literalNames(brackets), Site: site} })
}

// Left declares a level of precedence, tighter than all before it, for
// operators that associate to the left. A string that no rule uses is not a
// token, just a name for the level to give to [Sym.Prec] or [PrecOf].
func (g *Grammar) Left(operators ...string) *Level { return g.level(cfg.Caller(), cfg.Left, operators) }

// Right is like [Grammar.Left] for operators that associate to the right.
func (g *Grammar) Right(operators ...string) *Level {
	return g.level(cfg.Caller(), cfg.Right, operators)
}

// NonAssoc is like [Grammar.Left] for operators that do not associate, so that
// a < b < c is a syntax error.
func (g *Grammar) NonAssoc(operators ...string) *Level {
	return g.level(cfg.Caller(), cfg.NonAssoc, operators)
}

// Precedence is like [Grammar.Left] but says nothing of associativity: a
// conflict within the level stays a conflict.
func (g *Grammar) Precedence(operators ...string) *Level {
	return g.level(cfg.Caller(), cfg.Unordered, operators)
}

// A Level is a level of precedence. Its methods let a package that extends a
// grammar fit its operators among those already there.
type Level struct {
	g    *Grammar
	decl cfg.LevelDecl
}

func (g *Grammar) level(site cfg.Site, assoc cfg.Assoc, operators []string) *Level {
	l := &Level{g, cfg.LevelDecl{Assoc: assoc, Names: literalNames(operators), Site: site}}
	g.change(site, func() { g.levels = append(g.levels, l) })
	return l
}

// Above makes l just tighter than the level of another operator.
func (l *Level) Above(operator string) {
	l.move(cfg.Caller(), operator, func(i int) { l.g.levels = slices.Insert(l.g.levels, i+1, l) })
}

// Beside makes l part of the level of another operator, which associates in
// the same way.
func (l *Level) Beside(operator string) {
	site := cfg.Caller()
	l.move(site, operator, func(i int) {
		other := &l.g.levels[i].decl
		other.Names = append(other.Names, l.decl.Names...)
		if other.Assoc != l.decl.Assoc {
			l.g.mistake(site, "Beside joins the level of %q, which associates differently", operator)
		}
	})
}

func (l *Level) move(site cfg.Site, operator string, place func(i int)) {
	l.g.change(site, func() {
		l.g.levels = slices.DeleteFunc(l.g.levels, func(other *Level) bool { return other == l })
		if i := slices.IndexFunc(l.g.levels, func(other *Level) bool { return slices.Contains(other.decl.Names, literalName(operator)) }); i >= 0 {
			place(i)
		} else {
			l.g.mistake(site, "%q has no precedence yet", operator)
		}
	})
}
