package typed

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/runtime"
)

// Token declares a terminal whose value is what convert makes of its text.
func Token[T any](g *Grammar, decl cfg.TokenDecl, convert func(string) (T, error), opts []grammar.TokenOption) *Node {
	n := newNode[T](cfg.Ref, decl.Site)
	n.expr.Name = decl.Name
	n.owner = g
	n.action = func(b *binder, _ []ref, _ ref) event.Handler { return bindConvert(b, b.g.ByName[decl.Name], convert) }
	g.change(decl.Site, func() {
		g.checkName(decl.Site, decl.Name)
		if convert == nil {
			g.refuse(decl.Site, "token %s has no convert function; viable.Text gives its text", decl.Name)
		}
		g.addToken(decl, opts)
		g.tokens = append(g.tokens, n)
	})
	return n
}

// bindConvert returns the handler for the shift of a token.
func bindConvert[T any](b *binder, terminal cfg.Symbol, convert func(string) (T, error)) event.Handler {
	env := b.ev.env
	own := cfg.Only(terminal)
	out := at[T](b, result).column
	return func(e *event.Event) {
		var text string
		if env.Altered&own == 0 {
			text = env.Source[e.Start:e.End]
		} else {
			text = env.Text(e)
			if env.Inserted {
				var zero T
				out.values[e.Slot] = zero
				return
			}
		}
		value, err := convert(text)
		if err != nil {
			var zero T
			value = zero
			env.Err = err
		}
		out.values[e.Slot] = value
	}
}

// ErrorToken returns the error terminal, whose value is a *runtime.SyntaxError.
func ErrorToken(site cfg.Site) *Node {
	n := newNode[*runtime.SyntaxError](cfg.Ref, site)
	n.expr.Name = "error"
	return n
}

// bindErrorToken returns the handler for the shift of the error terminal.
func bindErrorToken(b *binder) event.Handler {
	ev := b.ev
	out := at[*runtime.SyntaxError](b, result)
	return func(e *event.Event) { out.set(e, ev.parse.LastError()) }
}

// OrKeyword returns a node that matches a token whose value is a string, or any keyword.
func OrKeyword(site cfg.Site, token *Node) *Node {
	isToken := token != nil && token.expr.Op == cfg.Ref && !token.isRule
	if !isToken {
		n := newNode[string](cfg.Seq, site, token)
		n.refuse("OrKeyword needs a symbol made by Token or Terminal")
		return n
	}
	n := *token
	n.expr.OrKeyword = true
	return &n
}

// bindKeywords gives the keywords that may stand for a name their text as a
// value, which the helper rule passes on by doing nothing.
func (b *binder) bindKeywords() {
	text := func(text string) (string, error) { return text, nil }
	for p := range cfg.Prod(len(b.g.Prods)) {
		lhs := &b.g.Symbols[b.g.Prods[p].LHS]
		if lhs.Keywords && lhs.Reachable {
			keyword := b.g.RHS(p)[0]
			b.install(event.Shift(keyword), bindConvert(b, keyword, text))
		}
	}
}
