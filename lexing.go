package viable

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
)

// Whole makes the lexer try no shorter token where this one is the longest
// match, even if this one cannot come next. With it on "--", a--b is an error and
// not a - -b.
func Whole() TokenOption { return grammar.Whole() }

// FollowedBy is a condition: the text after the token must begin with a match of
// pattern, which is not consumed. At the end of the pattern, $ stands for the end
// of the input, and (?m:$) for that or the end of a line.
//
// A token is tried only with its longest match, and is no match at all where one
// of its conditions fails. Where they hold, it wins a tie with a token that has
// none, unless that is a keyword.
func FollowedBy(pattern string) TokenOption { return grammar.FollowedBy(pattern) }

// NotFollowedBy is the opposite of the condition [FollowedBy].
func NotFollowedBy(pattern string) TokenOption { return grammar.NotFollowedBy(pattern) }

// AtLineStart is a condition, as [FollowedBy] is: the token must start in column 1.
func AtLineStart() TokenOption { return grammar.AtLineStart() }

// Adjacent is a condition, as [FollowedBy] is: nothing may be skipped between the
// token before and this one.
func Adjacent() TokenOption { return grammar.Adjacent() }

// When is a condition, as [FollowedBy] is: holds must be true of the state given
// by [WithState], and of the token's text. By then every action has run that does
// not depend on which token comes next. See [grammar.When].
func When[S any](holds func(state S, text string) bool) TokenOption { return grammar.When(holds) }

// Delimiter says which part of the token's text is a delimiter that the author of
// the input has chosen: the first match of pattern in it. With [Push] the mode
// remembers that, and with [Pop] the token matches only if it has the same. See
// [grammar.Delimiter].
func Delimiter(pattern string) TokenOption { return grammar.Delimiter(pattern) }

// BodyBelow makes the token open a here-document whose body starts on the next
// line, and ends before one that holds only its [Delimiter]. The token's text is
// what it matched, a line break, and the body. See [grammar.BodyBelow].
func BodyBelow() TokenOption { return grammar.BodyBelow() }

// Include makes the token, or the skipped text, a directive after which a file from
// [Files] is read. Its path is the first match of pattern in the directive or, if
// pattern has a group, what the first group matches.
func Include(pattern string) TokenOption { return grammar.Include(pattern) }

// LongestMatch gives every token the option [Whole].
func (g *Grammar) LongestMatch() {
	g.decls.Declare(cfg.Caller(), func(spec *cfg.Spec) { spec.LongestMatch = true })
}

// Verbatim makes the lexer read the input as it is. It does not take CR for part of
// a line end, skip a byte-order mark, decode UTF-16 or supply a final newline. As
// in package regexp, a byte that is not valid UTF-8 is matched as U+FFFD.
func (g *Grammar) Verbatim() {
	g.decls.Declare(cfg.Caller(), func(spec *cfg.Spec) { spec.Verbatim = true })
}

// LineBreaks makes a line break stand for a literal that ends a statement, such as
// ";", or for [Newline]. Spaces, tabs and line breaks are skipped.
//
// The literal is read where a token is followed by skipped text with a line break
// in it, provided that it can come next there. So a statement goes on after an
// operator and within brackets, as in Kotlin and Swift. See
// [grammar.Builder.LineBreaks].
func (g *Grammar) LineBreaks(literal string) LineBreaks {
	site := cfg.Caller()
	decl := &cfg.LineBreakDecl{Mention: cfg.Mention{Name: typed.LiteralName(literal), Site: site}}
	g.decls.Declare(site, func(spec *cfg.Spec) {
		if spec.LineBreaks != nil {
			spec.Mistakes = append(spec.Mistakes, cfg.Mistake{Site: site, Message: "LineBreaks is declared twice"})
		}
		spec.LineBreaks = decl
	})
	return LineBreaks{g: g, decl: decl}
}

// LineBreaks is the declaration of which line breaks end a statement.
type LineBreaks struct {
	g    *Grammar
	decl *cfg.LineBreakDecl
}

// After makes line breaks end a statement as in Go: after the tokens and literals
// in the given symbols, whether or not one can end there, and after no others.
func (l LineBreaks) After(terminals ...AnySym) LineBreaks {
	return l.add(cfg.Caller(), &l.decl.After, terminals)
}

// NotBefore makes a statement go on where the next line begins with one of the
// tokens and literals in the given symbols.
func (l LineBreaks) NotBefore(terminals ...AnySym) LineBreaks {
	return l.add(cfg.Caller(), &l.decl.NotBefore, terminals)
}

func (l LineBreaks) add(site cfg.Site, names *[]string, terminals []AnySym) LineBreaks {
	l.g.decls.Declare(site, func(*cfg.Spec) {
		for _, t := range terminals {
			var n *typed.Node
			if t != nil {
				n = t.node()
			}
			*names = l.g.decls.AppendNames(site, *names, n)
		}
	})
	return l
}
