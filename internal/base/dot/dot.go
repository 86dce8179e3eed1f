// Package dot quotes text for Graphviz.
package dot

import (
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
)

// Quote returns a DOT string that shows text as it is.
func Quote(text string) string { return `"` + escape(text) + `"` }

// Lines returns a DOT string that shows each line flush left.
func Lines(lines []string) string {
	parts := make([]string, len(lines))
	for i, line := range lines {
		parts[i] = `"` + escape(line) + `\l"`
	}
	return strings.Join(parts, " + ")
}

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;") // Graphviz decodes entities

// escape also cuts text short: Graphviz refuses long strings and very wide nodes.
func escape(text string) string {
	const most = 500
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return escaper.Replace(prose.Printable(text))
}
