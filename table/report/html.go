package report

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"iter"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/lr"
)

var (
	//go:embed page/style.css
	style string
	//go:embed page/draw.js
	drawScript string
	//go:embed page/views.js
	viewsScript string
	//go:embed page/forks.js
	forksScript string
	//go:embed page/stepper.js
	stepperScript string
	//go:embed page/layout.js
	layoutScript string
	//go:embed page/routes.js
	routesScript string
	//go:embed page/picture.js
	pictureScript string
	//go:embed page/automaton.js
	automatonScript string
)

// securityPolicy lets the page use its own style and scripts, and load nothing.
const securityPolicy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"

// Title sets the heading of the [HTML] page.
func Title(title string) Option { return func(s *settings) { s.title = title } }

// Input gives the stepper of the [HTML] page its terminals and their texts, as
// the method Input of a trace yields them.
func Input(tokens iter.Seq2[grammar.Symbol, string]) Option {
	return func(s *settings) { s.input = tokens }
}

// GLR makes the stepper of the [HTML] page try every action of a conflict, as a GLR
// parser does, and show a reading that gets as far as any. If there are choices, they
// say which to show for the [Input]: the method Choices of a trace returns them.
func GLR(choices ...lr.Action) Option {
	return func(s *settings) {
		s.glr = true
		s.choices = choices
	}
}

// HTML writes one page that needs nothing else to explore a: rules as railroad
// diagrams, a picture of the automaton, states, the table, conflicts with their
// derivations, and a parse step by step. The page holds the automaton as data
// and draws only what is being looked at, so it stays quick for the largest
// grammars.
func HTML(w io.Writer, a *lr.Automaton, opts ...Option) error {
	s := settle(opts)
	p := newPage(a)
	g := a.Grammar()
	p.Title = prose.Printable(cmp.Or(s.title, g.Name(g.Starts()[0])))
	p.GLR = s.glr
	for _, choice := range s.choices {
		p.Choices = append(p.Choices, choice.String())
	}
	if s.input != nil {
		for x, text := range s.input {
			if x != grammar.End {
				p.Input = append(p.Input, pageToken{x, prose.Printable(text)})
			}
		}
	}
	data, err := json.Marshal(p) // which escapes <, so no text can end the script
	if err != nil {
		return err
	}
	scripts := drawScript + viewsScript + forksScript + stepperScript +
		layoutScript + routesScript + pictureScript + automatonScript
	_, err = fmt.Fprintf(w, `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="%s">
<title>%s</title>
<style>%s</style>
<header></header><main><noscript>This page needs JavaScript.</noscript></main>
<script>
"use strict";
const data = %s;
%s
start();
</script>
</html>
`, securityPolicy, html.EscapeString(p.Title), style, data, scripts)
	return err
}
