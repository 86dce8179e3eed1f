package runtime

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/parse/source"
)

// Render returns an error for people to read: each message, then the line of
// input that it is about, with a caret under the place.
//
//	calc:1:9: unexpected ")", expected number or "("
//	 1 | 2 * (3 +)
//	   |         ^
//
// Long lines are trimmed, tabs expanded and control characters escaped. All that
// err.Error() says is kept, so err may wrap or join the errors of parses. The
// result ends in a newline, unless err is nil.
func Render(err error) string {
	if err == nil {
		return ""
	}
	r := renderer{text: err.Error()}
	r.patience = leastPatience + patiencePerByte*int64(len(r.text))
	r.visit(err)
	r.copy(len(r.text))
	return r.String()
}

// A renderer copies the text of an error, and quotes the input after the message
// of each error within it that has a place.
type renderer struct {
	strings.Builder
	text string // what is left to copy
	line string // what has been copied after the last message

	// patience is how many more bytes may be searched in vain. A wrapper can reword
	// every message, and to look for each in all the text would be quadratic.
	patience int64
}

const (
	leastPatience   = 1 << 20
	patiencePerByte = 128 // more than the errors of a parse, by default
)

func (r *renderer) visit(err error) {
	switch e := err.(type) {
	case *SyntaxError:
		if !r.copyThrough(e) {
			return
		}
		span := e.Found.Span
		if span.Start != e.Pos.Offset {
			span.Start = e.Pos.Offset
			span.End = e.Pos.Offset
		}
		margin := len(fmt.Sprint(e.Pos.Line))
		opened := e.Unclosed.Pos()
		elsewhere := opened.Line != e.Pos.Line || opened.Filename != e.Pos.Filename
		if e.Unclosed.End > 0 && elsewhere {
			quote(&r.Builder, e.Unclosed, margin, " opened here")
		}
		quote(&r.Builder, span, margin, "")
	case *AmbiguityError:
		if r.copyThrough(e) {
			quote(&r.Builder, e.Span, len(fmt.Sprint(e.Pos.Line)), "")
		}
	case *ActionError:
		if r.copyThrough(e) {
			quote(&r.Builder, e.Span, len(fmt.Sprint(e.Pos.Line)), "")
		}
	case interface{ Unwrap() error }:
		r.visit(e.Unwrap())
	case interface{ Unwrap() []error }:
		for _, err := range e.Unwrap() {
			r.visit(err)
		}
	}
}

// copyThrough copies up to the end of the line that has err's message, if any has.
func (r *renderer) copyThrough(err error) bool {
	if r.patience < 0 {
		return false
	}
	message := err.Error()
	if _, after, found := strings.Cut(r.line, message); found {
		r.line = after
		return true
	}
	_, after, found := strings.Cut(r.text, message)
	if !found {
		r.patience -= int64(len(r.line) + len(r.text))
		return false
	}
	r.line, after, _ = strings.Cut(after, "\n")
	r.copy(len(r.text) - len(after))
	return true
}

func (r *renderer) copy(n int) {
	for line := range strings.Lines(r.text[:n]) {
		r.WriteString(prose.Printable(strings.TrimSuffix(line, "\n")) + "\n")
	}
	r.text = r.text[n:]
}

// quote writes the line on which s starts, and underlines s.
func quote(b *strings.Builder, s Span, margin int, note string) {
	pos := s.Pos()
	if pos.Line == 0 {
		return
	}
	f := s.file
	text := f.Text()
	s.Start -= f.Base.Offset
	s.End -= f.Base.Offset
	start, end := around(f, s.Start)
	stop := min(max(s.End, s.Start), end)

	var line display
	if !f.StartsLine(start) {
		line.add("...")
	}
	line.add(strings.TrimPrefix(text[start:s.Start], utf16text.UTF8Mark))
	caret := line.width
	line.add(text[s.Start:stop])
	tail := max(0, line.width-caret-1)
	line.add(text[stop:end])
	if !f.EndsLine(end) {
		line.add("...")
	}
	fmt.Fprintln(b, strings.TrimRight(fmt.Sprintf(" %*d | %s", margin, pos.Line, line.String()), " "))
	fmt.Fprintf(b, " %*s | %*s^%s%s\n", margin, "", caret, "", strings.Repeat("~", tail), note)
}

// around returns as much of the line that has an offset as is worth showing.
func around(f *source.File, offset int) (start, end int) {
	const context = 60 // characters on each side
	start, end = offset, offset
	for n := 0; n < context && start > 0 && !f.StartsLine(start); n++ {
		_, size := utf8.DecodeLastRuneInString(f.Text()[:start])
		start -= size
	}
	for n := 0; n < context && !f.EndsLine(end); n++ {
		_, size := utf8.DecodeRuneInString(f.Text()[end:])
		end += size
	}
	return start, end
}

// A display is text that is safe to print, and the cells that it takes.
type display struct {
	strings.Builder
	width int
}

func (d *display) add(text string) {
	const tabStop = 4
	for i, part := range strings.Split(text, "\t") {
		if i > 0 {
			part = strings.Repeat(" ", tabStop-d.width%tabStop) + part
		}
		part = prose.Printable(part)
		d.WriteString(part)
		d.width += prose.Width(part)
	}
}
