// Package grammarfile reads a grammar file as people save it, and quotes text for one.
package grammarfile

import (
	"fmt"
	"io"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/prose"
)

// maxBytes is a hundred times PostgreSQL's grammar with its actions.
const maxBytes = 64 << 20

// Read returns the text of r without a byte-order mark, and with LF for every
// line end.
func Read(name string, r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	text := string(data)
	switch {
	case err != nil:
		return "", fmt.Errorf("reading %s: %w", name, err)
	case len(text) > maxBytes:
		return "", Errorf(name, 1, "the file is longer than the limit of %d MiB", maxBytes>>20)
	case looksLikeUTF16(text):
		return "", Errorf(name, 1, "the file is UTF-16, or not text; save it as UTF-8")
	}
	text = strings.TrimPrefix(text, "\uFEFF")
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), nil
}

// looksLikeUTF16 reports whether text starts with a byte-order mark of UTF-16,
// or has a zero byte in what would be its first two characters.
func looksLikeUTF16(text string) bool {
	if strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff") {
		return true
	}
	start := text[:min(len(text), 4)]
	return strings.Contains(start, "\x00")
}

// Errorf returns an error at a line of a file.
func Errorf(name string, line int, format string, args ...any) error {
	return grammar.Diagnostic{
		Location: grammar.Location{File: name, Line: line},
		Message:  prose.Printable(fmt.Sprintf(format, args...)),
	}
}

// Quote returns text as yacc has it: a C character if it is one byte, or else a
// string.
func Quote(text string) string {
	mark := byte('"')
	if len(text) == 1 {
		mark = '\''
	}
	b := []byte{mark}
	for _, c := range []byte(text) {
		switch {
		case c == mark || c == '\\':
			b = append(b, '\\', c)
		case c == '\n':
			b = append(b, `\n`...)
		case c < ' ' || c == 0x7F:
			b = fmt.Appendf(b, `\%03o`, c)
		default:
			b = append(b, c)
		}
	}
	return string(append(b, mark))
}
