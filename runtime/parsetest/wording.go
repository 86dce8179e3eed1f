package parsetest

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/runtime"
)

// The library's part of a message may differ from release to release, and a
// stored file does not mark which part that is. So the errors of today's parse
// are turned into a pattern, in which positions and the user's own text are
// literal and the library's parts are these.
const (
	anyWording = `.+`
	anyRepair  = `(?: \(repair: .*\))?`
	anyToken   = `(?:"(?:[^"\\\n]|\\.)*"|[^:\n])*: ` // as in `bad number "1x": `
)

// sameErrors reports whether stored, which has a line for each error, differs
// from err in nothing but the library's wording. The error is that of input.
func (k *Kit[V]) sameErrors(stored, input string, err error) bool {
	if err == nil {
		return stored == ""
	}
	if stored == trimLines(storedText(err)) {
		return true
	}
	own := k.ownMessages(input)
	var patterns []string
	for _, e := range listOf(err) {
		patterns = append(patterns, errorPattern(e, own))
	}
	matched, _ := regexp.MatchString(`^`+strings.Join(patterns, `\n`)+`$`, stored)
	return matched
}

// ownMessages returns what the parser says of input when nothing rewords it.
func (k *Kit[V]) ownMessages(input string) map[runtime.Position][]string {
	own := map[runtime.Position][]string{}
	record := runtime.Reword(func(e *runtime.SyntaxError) string {
		own[e.Pos] = append(own[e.Pos], e.Message)
		return ""
	})
	opts := append([]runtime.Option{}, k.options()...)
	parse(k.parser, &k.settings, input, append(opts, record)...)
	return own
}

// listOf returns the errors that err consists of.
func listOf(err error) runtime.ErrorList {
	var list runtime.ErrorList
	if errors.As(err, &list) {
		return list
	}
	return runtime.ErrorList{err}
}

// errorPattern returns a pattern for err as any release words it.
func errorPattern(err error, own map[runtime.Position][]string) string {
	switch e := err.(type) {
	case *runtime.SyntaxError:
		return placePattern(e.Pos) + syntaxPattern(e, own[e.Pos]) + anyRepair
	case *runtime.ActionError:
		return placePattern(e.Pos) + actionPattern(e)
	case *runtime.AmbiguityError:
		return placePattern(e.Pos) + `.* is ambiguous`
	case *runtime.LimitError:
		return placePattern(e.Pos) + `.*` + literal(e.Limit) + `.*`
	}
	return literal(err.Error())
}

func placePattern(pos runtime.Position) string {
	return literal(pos.String()) + `: ?`
}

// syntaxPattern returns a pattern for e's message. The parser's own messages
// for that place are given.
func syntaxPattern(e *runtime.SyntaxError, own []string) string {
	if cause := e.Unwrap(); cause != nil && !errors.Is(cause, io.ErrUnexpectedEOF) {
		return literal(e.Message) // a Match function's
	}
	if own == nil && e.Lexical && e.Found.Symbol == grammar.Error {
		return anyWording // package lex's
	}
	for _, message := range own {
		if strings.Contains(e.Message, message) { // Reword may have added to it
			return strings.ReplaceAll(literal(e.Message), literal(message), anyWording)
		}
	}
	return literal(e.Message)
}

// actionPattern returns a pattern for e's message: the callback's error, after
// the library's description of the token if it is one that was not converted.
func actionPattern(e *runtime.ActionError) string {
	text := prose.Printable(e.Err.Error())
	if e.Error() == e.Pos.String()+": "+text {
		return literal(text)
	}
	if number, ok := e.Err.(*strconv.NumError); ok {
		text = prose.Printable(number.Err.Error())
	}
	return anyToken + literal(text)
}

// literal returns a pattern for text as a file stores it.
func literal(text string) string {
	return regexp.QuoteMeta(trimLines(text))
}

// trimLines returns text as valid UTF-8 with no white space around its lines.
func trimLines(text string) string {
	var lines []string
	for line := range strings.Lines(strings.ToValidUTF8(text, "\uFFFD")) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return strings.Join(lines, "\n")
}
