package trace

import (
	"fmt"
	"io"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/lr"
)

// near is how much of a long input or stack a row of the table shows.
const near = 12

// WriteTable writes a row for each step: the input read and unread, the two
// stacks with the handle in brackets, and the action. Of long inputs and stacks
// it shows the twelve nearest. At a fork it adds the actions that did not win.
func (t *Trace) WriteTable(w io.Writer) error {
	g := t.table.Grammar()
	words := make([]string, len(t.Tokens))
	for i, token := range t.Tokens {
		words[i] = token.Text
		if strings.TrimSpace(token.Text) == "" {
			words[i] = g.Name(token.Symbol)
		}
	}
	rows := func(yield func([]string) bool) {
		if !yield([]string{"read", "unread", "symbols", "states", "action"}) {
			return
		}
		for s := range t.Steps() {
			if !yield(row(g, s, words)) {
				return
			}
		}
	}
	return prose.WriteGrid(w, rows, false)
}

// row returns the cells for a step, given the words of the input.
func row(g *grammar.Grammar, s Step, words []string) []string {
	unread := strings.Join(words[s.Read:min(s.Read+near, len(words))], " ")
	if s.Read+near < len(words) {
		unread += " …"
	}
	var symbols, states []string
	for _, x := range s.Symbols[max(0, len(s.Symbols)-len(s.Handle)-near-1):] {
		symbols = append(symbols, g.Name(x))
	}
	for _, state := range s.States[max(0, len(s.States)-near-1):] {
		states = append(states, fmt.Sprint(state))
	}
	action := s.Action.String()
	if s.Action.Kind == lr.Reduce {
		n := len(symbols) - len(s.Handle)
		handle := "[" + strings.Join(symbols[n:], " ") + "]"
		symbols = append(symbols[:n], handle)
		action += ": " + g.Format(s.Action.Production)
	}
	if len(s.Others) > 0 {
		var others []string
		for _, other := range s.Others {
			others = append(others, other.String())
		}
		action += " (fork; not " + strings.Join(others, ", ") + ")"
	}
	return []string{joinLast(words[:s.Read]), unread, joinLast(symbols), joinLast(states), action}
}

// joinLast joins the nearest words of a list, which are its last.
func joinLast(words []string) string {
	if len(words) > near {
		return "… " + strings.Join(words[len(words)-near:], " ")
	}
	return strings.Join(words, " ")
}

// WriteDerivation writes the rightmost derivation, a form on each line.
func (t *Trace) WriteDerivation(w io.Writer) error {
	lead := " "
	for _, form := range t.Derivation() {
		words := []string{lead}
		for _, x := range form {
			words = append(words, t.table.Grammar().Name(x))
		}
		lead = "⇒"
		if len(form) == 0 {
			words = append(words, "ε")
		}
		if _, err := fmt.Fprintln(w, strings.Join(words, " ")); err != nil {
			return err
		}
	}
	return nil
}
