package parsetest

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/runtime"
)

// An outcome is what an input parses to, as a ".want" file stores it.
type outcome struct {
	errors string // a line for each, if there are any
	tree   string // as indent lays it out, if there is one
}

const errorPrefix = "error: "

// outcome returns the outcome of an input for which the parser returned err.
func (l *language) outcome(input string, err error) outcome {
	var o outcome
	if err != nil {
		o.errors = storedText(err)
	}
	opts, _ := l.asTested(input)
	n, syntaxErr := parse(l.trees(), &l.settings, input, opts...)
	if n != nil && (err == nil || syntaxErr != nil) {
		o.tree = indent(n.String())
	}
	return o
}

// storedText returns a line for each error. An ambiguity goes without its readings,
// which name lines of Go.
func storedText(err error) string {
	var lines []string
	for _, e := range listOf(err) {
		line := e.Error()
		if a, ok := e.(*runtime.AmbiguityError); ok {
			line = fmt.Sprintf("%v: %s is ambiguous", a.Pos, prose.Excerpt(a.Span.Text()))
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// String returns o in the stored form.
func (o outcome) String() string {
	var lines []string
	for line := range strings.Lines(o.errors) {
		lines = append(lines, errorPrefix+strings.TrimSpace(line))
	}
	if o.tree != "" {
		lines = append(lines, o.tree)
	}
	return strings.Join(lines, "\n")
}

// readOutcome is the inverse of [outcome.String].
func readOutcome(text string) outcome {
	text, _ = utf16text.Decode(text)
	var errors, tree strings.Builder
	for line := range strings.Lines(strings.TrimPrefix(text, utf16text.UTF8Mark)) {
		if message, ok := strings.CutPrefix(line, errorPrefix); ok {
			errors.WriteString(message)
		} else {
			tree.WriteString(line)
		}
	}
	return outcome{errors: errors.String(), tree: indent(tree.String())}
}

var treePart = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[()]|[^\s()"]+|"`)

// indent lays out a written tree in one standard way, with a line for each rule.
func indent(tree string) string {
	const most = 40 // levels
	var b strings.Builder
	depth, last := 0, "("
	for _, part := range treePart.FindAllString(tree, -1) {
		switch {
		case part == ")":
			depth--
		case b.Len() > 0 && (part == "(" || last == ")"):
			b.WriteString("\n" + strings.Repeat("  ", max(0, min(depth, most))))
		case last != "(":
			b.WriteString(" ")
		}
		b.WriteString(part)
		if part == "(" {
			depth++
		}
		last = part
	}
	return b.String()
}
