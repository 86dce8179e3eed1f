package prose

import (
	"bufio"
	"io"
	"iter"
	"strings"
)

// WriteGrid writes rows, of which the first is a heading, as aligned text or as
// a Markdown table. It reads the rows twice, so that they need not all be in
// memory.
func WriteGrid(w io.Writer, rows iter.Seq[[]string], markdown bool) error {
	style := textStyle
	if markdown {
		style = markdownStyle
	}
	g := grid{gridStyle: style, out: bufio.NewWriter(w)}
	for row := range rows {
		g.widen(row)
	}
	heading := true
	for row := range rows {
		err := g.writeLine(func(i int) string { return g.clean(row[i]) })
		if err != nil {
			return err
		}
		if heading {
			g.writeLine(g.dashes) // out keeps an error for the next call
			heading = false
		}
	}
	return g.out.Flush()
}

// A gridStyle says how cells are escaped, and what stands around them.
type gridStyle struct {
	clean               func(string) string
	left, middle, right string
}

var (
	textStyle     = gridStyle{clean: Printable, middle: "  "}
	markdownStyle = gridStyle{clean: escapeMarkdown, left: "| ", middle: " | ", right: " |"}
)

// A grid writes lines of aligned cells.
type grid struct {
	gridStyle
	out    *bufio.Writer
	widths []int  // by column
	line   []byte // reused
}

// widen makes the columns wide enough for row.
func (g *grid) widen(row []string) {
	for i, cell := range row {
		if i == len(g.widths) {
			g.widths = append(g.widths, 1)
		}
		if cell != "" {
			g.widths[i] = max(g.widths[i], Width(g.clean(cell)))
		}
	}
}

// dashes returns what underlines the heading of column i.
func (g *grid) dashes(i int) string { return strings.Repeat("-", g.widths[i]) }

// writeLine writes a line with cell(i) in column i.
func (g *grid) writeLine(cell func(i int) string) error {
	line := append(g.line[:0], g.left...)
	for i, width := range g.widths {
		if i > 0 {
			line = append(line, g.middle...)
		}
		text := cell(i)
		line = append(line, text...)
		for range width - Width(text) {
			line = append(line, ' ')
		}
	}
	g.line = line
	_, err := g.out.WriteString(strings.TrimRight(string(line)+g.right, " ") + "\n")
	return err
}

func escapeMarkdown(s string) string { return markdownEscaper.Replace(Printable(s)) }

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`,
	"`", "\\`",
	"|", `\|`,
	"*", `\*`,
	"_", `\_`,
	"~", `\~`,
	"[", `\[`,
	"]", `\]`,
	"$", `\$`,
	"<", "&lt;",
	">", "&gt;",
	"&", "&amp;",
)
