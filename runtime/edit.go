package runtime

import (
	"fmt"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/lexer"
	"github.com/viable-go/viable/internal/prose"
)

// apply makes the edits, records them in e, and returns the cursor after them.
func (m *machine) apply(in input, at lexer.Cursor, edits []edit, e *SyntaxError) lexer.Cursor {
	var start int32
	for i, edit := range edits {
		viable := m.probe.accepts
		if edit.kind != shifting {
			viable = nil
		}
		next := in.Choose(at, viable)
		token := m.public(in, at, next.Token)
		if edit.kind == insertion {
			if i == 0 || edits[i-1].kind != insertion {
				start = startAfter(in, at, edits[i:])
			}
			next = lexer.Choice{Token: lexer.Token{Symbol: edit.symbol, Start: min(next.Start, start), End: m.end}, After: in.Inserted(at, edit.symbol)}
			token = Token{grammar.Symbol(edit.symbol), m.g.Symbols[edit.symbol].Text, m.Span(m.end, m.end), true}
		}
		if edit.kind != shifting {
			e.Repair = append(e.Repair, token)
			m.noteEdit(token.Span)
		}
		at = next.After
		if edit.kind == deletion {
			at = in.Deleted(next)
		} else {
			verbatim := m.env.Verbatim
			m.env.Inserted = token.Inserted
			m.env.Verbatim = false
			m.hold(token)
			m.consumeOne(next.Token)
			m.env.Inserted = false
			m.env.Verbatim = verbatim
		}
	}
	e.remedy = m.describeRepair(e.Repair)
	return at
}

// startAfter returns where the token starts that follows the insertions with
// which edits begin. If they open a string, it may be in what was to be skipped.
func startAfter(in input, at lexer.Cursor, edits []edit) int32 {
	for ; len(edits) > 0 && edits[0].kind == insertion; edits = edits[1:] {
		at = in.Inserted(at, edits[0].symbol)
	}
	return in.Choose(at, nil).Start
}

func (m *machine) describeRepair(tokens []Token) string {
	const most = 6
	var b strings.Builder
	for i, t := range tokens[:min(most, len(tokens))] {
		verb := "delete"
		what := m.g.Symbols[t.Symbol].Display
		if t.Inserted {
			verb = "insert"
		} else if t.Text != "" {
			what = prose.Excerpt(t.Text)
		} else if t.Symbol == grammar.Error {
			verb = "ignore"
			what = "it"
		}
		if i == 0 {
			b.WriteString(verb)
		} else if last := tokens[i-1]; last.Inserted != t.Inserted || t.Inserted && last.Span != t.Span {
			b.WriteString(", then " + verb)
		} else if strings.Contains(what+m.g.Symbols[last.Symbol].Display, " ") {
			b.WriteString(",")
		}
		b.WriteString(" " + what)
	}
	if len(tokens) > most {
		fmt.Fprintf(&b, " and %d more", len(tokens)-most)
	}
	return b.String()
}
