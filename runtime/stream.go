package runtime

import (
	"errors"
	"io"
	"iter"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/machine"
)

var errIncludesInPart = errors.New("ParsePrefix and ParseEach do not support a grammar with Include; use Parse")

func (p *Parser[V]) isVerbatim() bool { return hidden.Open(p.Table().Grammar()).Lexicon.Verbatim }

// ParsePrefix parses the beginning of text. It stops at the first text that cannot
// come next, provided that the input may end there, and returns the offset just past
// the last token that it used. It does not go back to an earlier place where the
// input might have ended. What follows may be anything, and is not read, but for the
// body of a token with [grammar.BodyBelow], which may lie past the offset.
//
// [MaxBytes] applies to the prefix. A lone CR is not taken for a line end. Text in
// UTF-16 is decoded first, all of it, and the offset refers to the decoded text.
func (p *Parser[V]) ParsePrefix(text string, opts ...Option) (value V, n int, err error) {
	if p.shared.lang.Includes {
		return value, 0, ErrorList{errIncludesInPart}
	}
	if utf16text.Marked(text) && !p.isVerbatim() {
		text, _ = utf16text.Prefix(text)
	}
	run := p.begin(opts)
	n = machine.ParsePrefix(&run.machine, text)
	value, err = p.end(run)
	return value, n, err
}

// ParseEach parses one start symbol after another from r, and yields the value and
// error of each such item. An item ends as a prefix does for [Parser.ParsePrefix],
// and is yielded as soon as nothing could extend it.
//
// The sequence ends with the input, or after an error that the parse does not recover
// from; an error from r, or from a context, is yielded as that of an item. Memory is
// bounded by the largest item, and limits such as [MaxBytes] apply to each. Positions
// count from the start of the stream. If r is a file, its name is the default
// [Filename]. While a Match function waits for the end of a very long token, r may be
// read on another goroutine, though never on two at once.
func (p *Parser[V]) ParseEach(r io.Reader, opts ...Option) iter.Seq2[V, error] {
	if p.shared.lang.Includes {
		return func(yield func(V, error) bool) { yield(*new(V), ErrorList{errIncludesInPart}) }
	}
	p = p.With(opts...)
	nameAfter(r, &p.settings)
	if !p.isVerbatim() {
		r = utf16text.NewReader(r)
	}
	return p.each(input.WindowOn(r))
}

// each parses the items of the input that w is on.
func (p *Parser[V]) each(w *input.Window) iter.Seq2[V, error] {
	var run *parse[V] // from the first item to the last, over any number of loops
	var items *machine.Items
	isOver := false
	return func(yield func(V, error) bool) {
		if run == nil {
			run = p.begin(nil)
			items = machine.OpenItems(&run.machine, w)
		}
		for !isOver {
			isOver = true // in case a callback panics
			isItem, isLast := items.Next()
			value, err := run.outcome()
			run.evaluator.Reset()
			isOver = isLast
			if isLast {
				p.release(run)
			}
			if (isItem || err != nil) && !yield(value, err) {
				return
			}
		}
	}
}
