package viable

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
)

// A Grammar collects the tokens, rules and precedence of one language.
//
// Once it has been compiled it is frozen, though it may be compiled again from
// other symbols. A later change is ignored; it is reported by the next Compile,
// and with any syntax error from the parsers that lack it.
type Grammar struct{ decls typed.Grammar }

// New returns an empty grammar.
func New() *Grammar { return new(Grammar) }

// Token declares a terminal that matches a pattern in the syntax of package
// regexp, with the classes \p{XID_Start} and \p{XID_Continue} besides. The
// pattern may not match the empty string, and may not use anchors or \b. It
// matches as much as it can; but if it has a non-greedy operator, it matches
// what package regexp would. Among tokens the longest match wins; a tie goes to
// a literal, then to the first declared.
//
// The token's value is what convert makes of its text. An error from convert
// is reported as an [*ActionError]. The name is for messages, as in
// "expected number".
func Token[T any](g *Grammar, name, pattern string, convert func(string) (T, error), opts ...TokenOption) Sym[T] {
	decl := cfg.TokenDecl{
		Mention: cfg.Mention{Name: name, Site: cfg.Caller()},
		Kind:    cfg.Patterned,
		Pattern: pattern,
	}
	return Sym[T]{typed.Token(&g.decls, decl, convert, opts)}
}

// Terminal is like [Token] for a terminal that has no pattern, because a lexer
// of the caller's own supplies it to [Parser.ParseTokens] or [Parser.NewPushParser].
func Terminal[T any](g *Grammar, name string, convert func(string) (T, error), opts ...TokenOption) Sym[T] {
	decl := cfg.TokenDecl{
		Mention: cfg.Mention{Name: name, Site: cfg.Caller()},
		Kind:    cfg.External,
	}
	return Sym[T]{typed.Token(&g.decls, decl, convert, opts)}
}

// Text is the convert function of a [Token] whose value is its text.
func Text(text string) (string, error) { return text, nil }

// Rule declares a nonterminal, to be given alternatives by [Sym.Is]. The name
// is for messages, as in "expected expression", and may be that of another rule
// but not of a token.
func Rule[T any](g *Grammar, name string) Sym[T] {
	return Sym[T]{typed.Rule[T](cfg.Caller(), &g.decls, name)}
}

// Is adds alternatives to s, which is a [Rule]. It may be called more than
// once, also by a package that extends the grammar, and returns s.
func (s Sym[T]) Is(alternatives ...Sym[T]) Sym[T] {
	return Sym[T]{typed.Is[T](cfg.Caller(), s.n, nodes(alternatives))}
}

// Skip declares text that may stand between tokens and is ignored, such as
// white space and comments.
func (g *Grammar) Skip(pattern string, opts ...TokenOption) {
	decl := cfg.TokenDecl{
		Mention: cfg.Mention{Site: cfg.Caller()},
		Kind:    cfg.Skipped,
		Pattern: pattern,
	}
	g.decls.DeclareText(decl, opts)
}

// Literal gives options to a literal, or reserves a word that no rule uses. A
// literal that acts differently in different modes is declared once for each.
func (g *Grammar) Literal(text string, opts ...TokenOption) {
	decl := cfg.TokenDecl{
		Mention: cfg.Mention{Name: typed.LiteralName(text), Site: cfg.Caller()},
		Kind:    cfg.Literal,
	}
	g.decls.DeclareText(decl, opts)
}

// Keywords gives options, such as [IgnoreCase] and [Soft], to every literal
// that is a word. If [AnySpace] is among them, literals of several words get
// them too.
func (g *Grammar) Keywords(opts ...TokenOption) { g.decls.Keywords(cfg.Caller(), opts) }

// The terminals of [Grammar.Indentation]. They are used like literals, as in
// block.Between(Indent, Dedent), and no real literal can be equal to one.
const (
	Newline = typed.Newline
	Indent  = typed.Indent
	Dedent  = typed.Dedent
)

// Indentation makes indentation significant, as in Python. [Newline] ends each
// line that holds a token, and [Indent] and [Dedent] enclose the lines that are
// indented further. None of them is produced inside brackets: the given
// literals, opening and closing in turn, or by default (), [] and {}. Spaces,
// tabs and line breaks are skipped.
func (g *Grammar) Indentation(brackets ...string) { g.decls.Indentation(cfg.Caller(), brackets) }

// Left declares a level of precedence, tighter than all before it, for
// operators that associate to the left. A string that no rule uses is not a
// token, just a name for the level to give to [Sym.Prec] or [PrecOf].
func (g *Grammar) Left(operators ...string) *Level {
	return &Level{g.decls.Level(cfg.Caller(), cfg.Left, operators)}
}

// Right is like [Grammar.Left] for operators that associate to the right.
func (g *Grammar) Right(operators ...string) *Level {
	return &Level{g.decls.Level(cfg.Caller(), cfg.Right, operators)}
}

// NonAssoc is like [Grammar.Left] for operators that do not associate, so that
// a < b < c is a syntax error.
func (g *Grammar) NonAssoc(operators ...string) *Level {
	return &Level{g.decls.Level(cfg.Caller(), cfg.NonAssoc, operators)}
}

// Precedence is like [Grammar.Left] but says nothing of associativity: a
// conflict within the level stays a conflict.
func (g *Grammar) Precedence(operators ...string) *Level {
	return &Level{g.decls.Level(cfg.Caller(), cfg.Unordered, operators)}
}

// A Level is a level of precedence. Its methods let a package that extends a
// grammar fit its operators among those already there.
type Level struct{ level *typed.Level }

// Above makes l just tighter than the level of another operator.
func (l *Level) Above(operator string) { l.level.Above(cfg.Caller(), operator) }

// Beside makes l part of the level of another operator, which associates in
// the same way.
func (l *Level) Beside(operator string) { l.level.Beside(cfg.Caller(), operator) }
