package routes

import (
	"io"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
)

// A feature adds something to a language. Its rules may use name, e for an expression, and
// end for what ends a statement.
type feature struct {
	name string
	add  func(l *language)
}

// layouts are the ways to end a statement. A language has one of them.
var layouts = []feature{
	{"semicolons", func(l *language) {
		l.skip(`\s+`)
		l.gaps = append(l.gaps, "\n")
		l.terminate("';'", ";", ";\n")
	}},
	{"newline tokens", func(l *language) {
		l.skip(oneOf(l.r, ` +`, `\s`))
		l.terminate(`'\n'`, "\n")
	}},
	{"line breaks after", func(l *language) {
		l.terminate("';'", "\n", "\n", ";", "\n\n  ")
		l.declare(func(b *grammar.Builder) { l.continueLines(b.LineBreaks("';'").After(l.lastTokens()...)) })
	}},
	{"line breaks by context", func(l *language) {
		l.terminate("';'", "\n", "\n", ";", "\n\n  ")
		l.declare(func(b *grammar.Builder) { l.continueLines(b.LineBreaks("';'")) })
	}},
	{"indentation", func(l *language) {
		l.indents = true
		l.terminate("NEWLINE", "\n", "\n\n")
		l.declare(func(b *grammar.Builder) { b.Indentation() })
	}},
}

// features are drawn independently of one another.
var features = []feature{
	{"line comments", func(l *language) { l.comment(`//.*`, "// c\n") }},
	{"comments with their line end", func(l *language) { l.comment(`#.*\n`, "# é\n") }},
	{"block comments", func(l *language) {
		l.comment(`/\*(?s:.*?)\*/`, "/* c */", "/*\n*/")
		l.operator("'/'", "'*'")
	}},
	{"joined lines", func(l *language) { l.comment(`\\\n`, "\\\n") }},
	{"operators that overlap", func(l *language) {
		l.operator("'-'", "'<'", "'<<'")
		l.rule("term", "name '--'", "'-' term")
	}},
	{"lines that go on", func(l *language) {
		l.operator("'.'")
		l.words["'.'"] = []string{".", "\n  ."}
		l.notBefore = append(l.notBefore, "'.'")
	}},
	{"a token that starts with a line break", func(l *language) {
		l.token("dot", `\n,`, []string{"\n,"})
		l.operator("dot")
	}},
	{"doc comments", func(l *language) {
		l.skip(`--.*`)
		l.token("doc", `---.*\n`, []string{"--- d\n"})
		l.rule("item", "doc 'def' name end")
		l.notBefore = append(l.notBefore, "doc")
	}},
	{"long quotes", func(l *language) {
		l.token("string", `"[^"\n]*"`, []string{`"s"`, `""`})
		l.token("long", `"""(?s:.*?)"""`, []string{`"""a"b"""`, "\"\"\"\n\"\"\""})
		l.rule("term", "string", "long")
	}},
	{"modes", func(l *language) {
		l.token("text", "[^`$]+", []string{"t", " t ", "t\n"}, grammar.In("string"))
		l.literal("'`'", grammar.Push("string"))
		l.literal("'`'", grammar.In("string"), grammar.Pop())
		l.literal("'$<'", grammar.In("string"), grammar.Push(grammar.MainMode))
		l.literal("'>'", grammar.Pop())
		l.rule("term", "'`' ~ '`'", "'`' ~ text ~ '`'", "'`' ~ text ~ '$<' e '>' ~ '`'")
	}},
	{"Adjacent", func(l *language) {
		l.token("call", `\(`, []string{"("}, grammar.Adjacent())
		l.rule("term", "name ~ call e ')'")
	}},
	{"AtLineStart", func(l *language) {
		l.token("directive", `%[a-z]+`, []string{"\n%d"}, grammar.AtLineStart())
		l.skip(`%%.*`, grammar.AtLineStart())
		l.gaps = append(l.gaps, "\n%% c\n")
		l.rule("item", "directive end")
	}},
	{"FollowedBy", func(l *language) {
		l.token("key", `[a-z]+`, []string{"k"}, grammar.FollowedBy(`\s*->`))
		l.rule("term", "key '->' name")
	}},
	{"NotFollowedBy", func(l *language) {
		l.token("float", `[0-9]+\.`, []string{"1."}, grammar.NotFollowedBy(`[.0-9]`))
		l.rule("term", "float", "number '..' number")
	}},
	{"When", func(l *language) {
		isType := func(s *state, text string) bool { return strings.HasPrefix(text, "t") != (s.flips%2 == 1) }
		l.token("type", `[a-z]+`, []string{"t", "tt"}, grammar.When(isType))
		l.rule("item", "type name end")
		l.usesState = true
	}},
	{"Whole", func(l *language) { l.declare(func(b *grammar.Builder) { b.LongestMatch() }) }},
	{"Soft", func(l *language) {
		l.literal("'if'", grammar.Soft())
		l.words["name"] = append(l.words["name"], "if")
	}},
	{"several words", func(l *language) {
		l.literal("'not in'", grammar.AnySpace(), grammar.IgnoreCase())
		l.words["'not in'"] = []string{"not in", "NOT  in"}
		l.operator("'not in'")
	}},
	{"Delimiter", func(l *language) {
		fence := grammar.Delimiter(`\|+`)
		l.token("open", `\|+:`, []string{"||:"}, fence, grammar.Push("raw"))
		l.token("raw", `[^:]+|:`, []string{"r", "r\n"}, grammar.In("raw"))
		l.token("close", `:\|+`, []string{":||"}, fence, grammar.In("raw"), grammar.Pop())
		l.rule("term", "open ~ raws ~ close")
		l.rule("raws", "raw", "raws ~ raw")
	}},
	{"BodyBelow", func(l *language) {
		l.token("document", `<<[A-Z]`, []string{"<<E", "<<F"}, grammar.Delimiter(`[A-Z]`), grammar.BodyBelow())
		l.rule("term", "document")
	}},
	{"Match", func(l *language) {
		l.token("counted", `[0-9]&`, []string{"2&ab", "3&a\nb", "0&"}, grammar.Match(counted))
		l.skip(`\(\^`, grammar.Match(nestedComment))
		l.gaps = append(l.gaps, "(^ (^\n^) ^)", "(^^)")
		l.rule("term", "counted")
	}},
	{"error productions", func(l *language) {
		l.rule("item", "error end")
		if l.r.IntN(2) == 0 {
			l.rule("term", "'(' error ')'")
		}
	}},
	{"empty statements", func(l *language) { l.rule("item", "end") }},
	{"hidden rules", func(l *language) { l.hidden = []string{"e", "term"} }},
	{"random rules", (*language).addRandomRules},
}

// rareFeatures are drawn less often, since some ways of parsing refuse them or take long.
var rareFeatures = []feature{
	{"Include", func(l *language) {
		l.skip(`@[0-9]`, grammar.Include(`[0-9]`))
		l.includes = true
	}},
	{"GLR", func(l *language) {
		l.rule("term", "'(' names ')' '=>' name", "'(' e ',' e ')'")
		l.rule("names", "name", "names ',' name")
		l.rule("item", "early '!' e end", "late '!' e '!!' end")
		l.rule("early", "")
		l.rule("late", "")
		l.forks = true
	}},
	{"ambiguity", func(l *language) {
		l.rule("item", "'both' pair end")
		l.rule("pair", "number", "pair pair")
		l.forks = true
		l.isAmbiguous = true
	}},
}

// A state is what the condition When sees.
type state struct{ flips int }

// counted matches a digit, an ampersand and so many bytes.
func counted(text string) (int, error) {
	n, _ := strconv.Atoi(text[:1])
	if len(text) < 2+n {
		return 0, io.ErrUnexpectedEOF
	}
	return 2 + n, nil
}

func nestedComment(text string) (int, error) {
	depth := 0
	for i := 0; i+2 <= len(text); i++ {
		switch text[i : i+2] {
		case "(^":
			depth++
			i++
		case "^)":
			depth--
			i++
		}
		if depth == 0 {
			return i + 1, nil
		}
	}
	return 0, io.ErrUnexpectedEOF
}
