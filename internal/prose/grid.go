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
	clean := Printable
	left := ""
	middle := "  "
	right := ""
	if markdown {
		clean = func(s string) string { return markdownEscaper.Replace(Printable(s)) }
		left = "| "
		middle = " | "
		right = " |"
	}
	var widths []int
	for row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 1)
			}
			if cell != "" {
				widths[i] = max(widths[i], Width(clean(cell)))
			}
		}
	}
	out := bufio.NewWriter(w)
	var line []byte
	write := func(cell func(i int) string) error {
		line = append(line[:0], left...)
		for i, width := range widths {
			if i > 0 {
				line = append(line, middle...)
			}
			text := cell(i)
			line = append(line, text...)
			for n := Width(text); n < width; n++ {
				line = append(line, ' ')
			}
		}
		_, err := out.WriteString(strings.TrimRight(string(line)+right, " ") + "\n")
		return err
	}
	heading := true
	for row := range rows {
		if err := write(func(i int) string { return clean(row[i]) }); err != nil {
			return err
		}
		if heading {
			write(func(i int) string { return strings.Repeat("-", widths[i]) })
		}
		heading = false
	}
	return out.Flush()
}

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "|", `\|`, "*", `\*`, "_", `\_`, "~", `\~`, "[", `\[`, "]", `\]`, "$", `\$`, "<", "&lt;", ">", "&gt;", "&", "&amp;")
