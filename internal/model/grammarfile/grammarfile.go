// Package grammarfile reads a grammar file as people save it, and quotes text for one.
package grammarfile

import (
	"fmt"
	"io"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
)

// maxBytes is a hundred times PostgreSQL's grammar with its actions.
const maxBytes = 64 << 20

// Read returns the text of r without a byte-order mark, and with LF for every
// line end. UTF-16 is decoded if it has the mark.
func Read(name string, r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	text := string(data)
	switch {
	case err != nil:
		return "", fmt.Errorf("reading %s: %w", name, err)
	case len(text) > maxBytes:
		return "", Errorf(name, 1, "the file is longer than the limit of %d MiB", maxBytes>>20)
	case utf16text.Marked(text):
		text, err = utf16text.Prefix(text)
	case strings.Contains(text[:min(len(text), 4)], "\x00"):
		return "", Errorf(name, 1, "the file is UTF-32, unmarked UTF-16, or not text; save it as UTF-8")
	}
	text = strings.TrimPrefix(text, utf16text.UTF8Mark)
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	if err != nil {
		return "", Errorf(name, 1+strings.Count(text, "\n"), "%v", err)
	}
	return text, nil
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
