package diagnose

import (
	"fmt"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/source"
)

// isLineBreak reports whether t is a line break that was read as a terminal.
func isLineBreak(g *cfg.Grammar, t source.Token) bool {
	breaks := g.Lexicon.LineBreaks
	return breaks != nil && t.Symbol == breaks.Terminal && t.Text == "" && !t.Inserted
}

// DescribeToken returns what a message calls t.
func DescribeToken(g *cfg.Grammar, t source.Token) string {
	info := &g.Symbols[t.Symbol]
	switch {
	case isLineBreak(g, t) && t.Span.File.Has(t.Span.Start) && !t.Span.File.Has(t.Span.Start+1):
		return g.Symbols[cfg.End].Display
	case isLineBreak(g, t):
		return "end of line"
	case t.Symbol == cfg.Error:
		return prose.Excerpt(t.Text)
	case strings.TrimSpace(t.Text) == "":
		return info.Display
	case info.Text != "":
		return prose.Excerpt(t.Text)
	default:
		return info.Display + " " + prose.Excerpt(t.Text)
	}
}

// DescribeRepair returns words for the tokens that a repair inserted and deleted.
func DescribeRepair(g *cfg.Grammar, tokens []source.Token) string {
	const most = 6
	var b strings.Builder
	for i, t := range tokens[:min(most, len(tokens))] {
		verb, what := describeEdit(g, t)
		switch {
		case i == 0:
			b.WriteString(verb)
		case !sameEdit(tokens[i-1], t):
			b.WriteString(", then " + verb)
		case strings.Contains(what+g.Symbols[tokens[i-1].Symbol].Display, " "):
			b.WriteString(",")
		}
		b.WriteString(" " + what)
	}
	if len(tokens) > most {
		fmt.Fprintf(&b, " and %d more", len(tokens)-most)
	}
	return b.String()
}

func describeEdit(g *cfg.Grammar, t source.Token) (verb, what string) {
	switch {
	case t.Inserted:
		return "insert", g.Symbols[t.Symbol].Display
	case isLineBreak(g, t):
		return "delete", "end of line"
	case strings.TrimSpace(t.Text) != "", t.Text != "" && t.Symbol == cfg.Error:
		return "delete", prose.Excerpt(t.Text)
	case t.Symbol == cfg.Error:
		return "ignore", "it"
	}
	return "delete", g.Symbols[t.Symbol].Display
}

// sameEdit reports whether two tokens are both deleted, or inserted at one place.
func sameEdit(a, b source.Token) bool {
	return a.Inserted == b.Inserted && (!a.Inserted || a.Span == b.Span)
}
