package grammar

import (
	"fmt"
	"slices"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Builder collects declarations, which may come in any order. Its methods
// do not fail: [Builder.Build] reports all mistakes together. A Builder is not
// safe for use by several goroutines at once.
type Builder struct {
	specBox
	notation notation
	rules    map[string]bool
}

type specBox = hidden.Box[cfg.Spec]

// New returns an empty Builder.
func New() *Builder { return new(Builder) }

func (b *Builder) spec() *cfg.Spec { return hidden.Open(&b.specBox) }

func (b *Builder) mistake(site cfg.Site, format string, args ...any) {
	b.spec().Mistakes = append(b.spec().Mistakes, cfg.Mistake{Site: site, Message: fmt.Sprintf(format, args...)})
}

// symbol returns the standard spelling of what should be one name or literal.
func (b *Builder) symbol(site cfg.Site, text string) (name string, ok bool) {
	name, err := parseSymbol(text)
	if err != nil {
		b.mistake(site, "%v", err)
	}
	return name, err == nil
}

func (b *Builder) symbols(site cfg.Site, texts []string) []string {
	names := make([]string, 0, len(texts))
	for _, text := range texts {
		if name, ok := b.symbol(site, text); ok {
			names = append(names, name)
		}
	}
	return names
}

func (b *Builder) token(d cfg.TokenDecl, opts []TokenOption) {
	for _, opt := range opts {
		opt(&d)
	}
	b.spec().Tokens = append(b.spec().Tokens, d)
}

// Token declares a terminal that matches a pattern in the syntax of package
// regexp, with the classes \p{XID_Start} and \p{XID_Continue} besides. The
// pattern may not match the empty string, and may not use anchors or \b. It
// matches as much as it can; but if it has a non-greedy operator, it matches
// what package regexp would. Token also gives a pattern to a terminal that
// [Builder.Terminals] declared.
func (b *Builder) Token(name, pattern string, opts ...TokenOption) {
	site := cfg.Caller()
	if name, ok := b.symbol(site, name); ok {
		mention := cfg.Mention{Name: name, Site: site}
		b.token(cfg.TokenDecl{Mention: mention, Kind: cfg.Patterned, Pattern: pattern}, opts)
	}
}

// Terminals declares terminals without patterns, for a lexer of the caller's
// own to supply. Literals and error may be among them, but need not be.
func (b *Builder) Terminals(names ...string) {
	site := cfg.Caller()
	spec := b.spec()
	spec.Tokens = slices.Grow(spec.Tokens, len(names))
	for _, name := range b.symbols(site, names) {
		mention := cfg.Mention{Name: name, Site: site}
		spec.Tokens = append(spec.Tokens, cfg.TokenDecl{Mention: mention, Kind: cfg.External})
	}
}

// Skip declares text that may stand between tokens and is ignored, such as
// white space and comments.
func (b *Builder) Skip(pattern string, opts ...TokenOption) {
	b.token(cfg.TokenDecl{Mention: cfg.Mention{Site: cfg.Caller()}, Kind: cfg.Skipped, Pattern: pattern}, opts)
}

// Literal gives options to a quoted literal, or reserves a word that no rule
// uses. A literal that acts differently in different modes is declared once
// for each.
func (b *Builder) Literal(literal string, opts ...TokenOption) {
	site := cfg.Caller()
	if name, ok := b.symbol(site, literal); ok {
		b.token(cfg.TokenDecl{Mention: cfg.Mention{Name: name, Site: site}, Kind: cfg.Literal}, opts)
	}
}

// Keywords gives options, such as [IgnoreCase] and [Soft], to every literal
// that is a word. If [AnySpace] is among them, literals of several words get
// them too.
func (b *Builder) Keywords(opts ...TokenOption) {
	for _, opt := range opts {
		b.spec().Keywords = append(b.spec().Keywords, opt)
	}
}

// Indentation makes indentation significant, as in Python. It declares the
// terminals NEWLINE, which ends each line that holds a token, and INDENT and
// DEDENT, which enclose the lines that are indented further. None of them is
// produced inside brackets: the given literals, opening and closing in turn,
// or by default (), [] and {}. Spaces, tabs and line breaks are skipped.
func (b *Builder) Indentation(brackets ...string) {
	site := cfg.Caller()
	b.spec().Indentation = &cfg.IndentDecl{Brackets: b.symbols(site, brackets), Site: site}
}

// Left declares a level of precedence, tighter than all before it, whose
// terminals associate to the left. A name that is not a terminal is just a
// name for the level, to be given to [Alternative.Prec].
func (b *Builder) Left(names ...string) { b.level(cfg.Caller(), cfg.Left, names) }

// Right is like [Builder.Left] for terminals that associate to the right.
func (b *Builder) Right(names ...string) { b.level(cfg.Caller(), cfg.Right, names) }

// NonAssoc is like [Builder.Left] for terminals that do not associate, so that
// a < b < c is a syntax error.
func (b *Builder) NonAssoc(names ...string) { b.level(cfg.Caller(), cfg.NonAssoc, names) }

// Precedence is like [Builder.Left] but says nothing of associativity: a
// conflict within the level stays a conflict.
func (b *Builder) Precedence(names ...string) { b.level(cfg.Caller(), cfg.Unordered, names) }

func (b *Builder) level(site cfg.Site, assoc cfg.Assoc, names []string) {
	level := cfg.LevelDecl{Assoc: assoc, Names: b.symbols(site, names), Site: site}
	b.spec().Levels = append(b.spec().Levels, level)
}

// Start sets the rules from which a parse may start, in place of any set
// before. A parser uses the first unless told otherwise. The default is the
// first rule declared.
func (b *Builder) Start(names ...string) {
	site := cfg.Caller()
	b.spec().Starts = nil
	for _, name := range b.symbols(site, names) {
		b.spec().Starts = append(b.spec().Starts, cfg.Mention{Name: name, Site: site})
	}
}

// Rule declares a nonterminal or, given the same name again, returns it so
// that it can get more alternatives.
func (b *Builder) Rule(name string) Rule {
	if b.rules[name] {
		return Rule{b, name}
	}
	site := cfg.Caller()
	name, ok := b.symbol(site, name)
	if ok {
		if b.rules == nil {
			b.rules = map[string]bool{}
		}
		b.rules[name] = true
		b.spec().Rules = append(b.spec().Rules, cfg.Mention{Name: name, Site: site})
	}
	return Rule{b, name}
}

// A Rule is a nonterminal being declared.
type Rule struct {
	b    *Builder
	name string
}

// Display sets what syntax errors call the rule, and returns r. They use that
// name wherever the whole rule can come next, in place of the tokens that begin
// it, however few those are. Trees and reports keep the rule's own name.
func (r Rule) Display(name string) Rule {
	spec := r.b.spec()
	spec.Displays = append(spec.Displays, cfg.DisplayDecl{Rule: r.name, Display: name})
	return r
}

// Hide leaves the rule out of the trees of package cst wherever it only passes a
// child on, and returns r. That is so in each alternative that has no label and
// has matched just one token or rule.
func (r Rule) Hide() Rule {
	spec := r.b.spec()
	spec.Hidden = append(spec.Hidden, r.name)
	return r
}

// Is adds an alternative, written in the notation that the package
// documentation describes. Is("") adds the empty one.
func (r Rule) Is(rhs string) Alternative { return r.add(cfg.Caller(), rhs) }

func (r Rule) add(site cfg.Site, rhs string) Alternative {
	exprs, err := r.b.notation.parse(rhs)
	if err != nil {
		r.b.mistake(site, "rule %s: %v", r.name, err)
		exprs = []*cfg.Expr{nil}
	}
	spec := r.b.spec()
	if len(spec.Alts) == cap(spec.Alts) {
		spec.Alts = slices.Grow(spec.Alts, len(spec.Alts)) // append grows a long list too slowly
	}
	first := len(spec.Alts)
	for _, e := range exprs {
		spec.Alts = append(spec.Alts, cfg.AltDecl{Rule: r.name, Expr: e, Site: site})
	}
	return Alternative{rule: r, first: first, end: len(spec.Alts)}
}

// An Alternative is what one call of Is or Or added to a rule.
type Alternative struct {
	rule       Rule
	first, end int // in Spec.Alts
}

// Or adds another alternative to the same rule.
func (a Alternative) Or(rhs string) Alternative { return a.rule.add(cfg.Caller(), rhs) }

// As labels the alternative. Labels name tree nodes and select callbacks, and
// several alternatives may share one.
func (a Alternative) As(label string) Alternative {
	if !isName(label) {
		a.rule.b.mistake(cfg.Caller(), "label %q is not a name: %s", label, nameAdvice)
	}
	for i := a.first; i < a.end; i++ {
		a.rule.b.spec().Alts[i].Label = label
	}
	return a
}

// Prec gives the alternative the precedence of the named terminal or level,
// in place of that of its last terminal.
func (a Alternative) Prec(name string) Alternative {
	name, _ = a.rule.b.symbol(cfg.Caller(), name)
	return a.mark(func(e *cfg.Expr) { e.Prec = name })
}

// Prefer sets the preference of the alternative, which may be negative. It is 0 by
// default, and only a GLR parser heeds it.
//
// Of two readings of one text as one rule, that wins whose own alternative has the
// higher preference, as with Bison's %dprec. If those are equal, that wins which has
// the higher sum over all the alternatives within it.
func (a Alternative) Prefer(n int) Alternative {
	return a.mark(func(e *cfg.Expr) { e.Prefer = n })
}

// mark sets an attribute of the alternative's expressions.
func (a Alternative) mark(set func(*cfg.Expr)) Alternative {
	alts := a.rule.b.spec().Alts[a.first:a.end]
	for i := range alts {
		if alts[i].Expr != nil {
			e := *alts[i].Expr // a Grammar that was built earlier keeps the old one
			set(&e)
			alts[i].Expr = &e
		}
	}
	return a
}
