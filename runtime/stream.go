package runtime

import (
	"io"
	"iter"
	"strings"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/parse/window"
)

// ParsePrefix parses the beginning of text. It stops at the first text that cannot
// come next, provided that the input may end there, and returns the offset just past
// the last token that it used. It does not go back to an earlier place where the
// input might have ended. What follows may be anything, and is not read, but for the
// body of a token with [grammar.BodyBelow], which may lie past the offset.
//
// [MaxBytes] applies to the prefix. A lone CR is not taken for a line end. Text in
// UTF-16 is decoded first, all of it, and the offset refers to the decoded text.
func (p *Parser[V]) ParsePrefix(text string, opts ...Option) (value V, n int, err error) {
	if p.shared.lang.includes {
		return value, 0, ErrorList{errIncludesInPart}
	}
	if utf16text.Marked(text) && !p.shared.lang.g.Lexicon.Verbatim {
		text, _ = utf16text.Prefix(text)
	}
	run := p.begin(opts)
	run.readItem(&items{window: window.Of(text)})
	if run.accepted {
		n = int(run.driver.End())
	}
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
// [Filename].
func (p *Parser[V]) ParseEach(r io.Reader, opts ...Option) iter.Seq2[V, error] {
	if p.shared.lang.includes {
		return func(yield func(V, error) bool) { yield(*new(V), ErrorList{errIncludesInPart}) }
	}
	p = p.With(opts...)
	if file, ok := r.(interface{ Name() string }); ok && p.settings.filename == "" {
		p.settings.filename = file.Name()
	}
	if !p.shared.lang.g.Lexicon.Verbatim {
		r = utf16text.NewReader(r)
	}
	return p.each(window.On(r))
}

// each parses the items of the input that w is on.
func (p *Parser[V]) each(w *window.Window) iter.Seq2[V, error] {
	stream := &items{window: w, isList: true}
	return func(yield func(V, error) bool) {
		for !stream.over {
			run := p.begin(nil)
			run.readItem(stream)
			isItem := run.hasBegun()
			value, err := p.end(run)
			if (isItem || err != nil) && !yield(value, err) {
				return
			}
		}
	}
}

// begin waits for enough of the input to tell whether it has a byte-order mark.
func (s *items) begin() {
	for text := s.window.Text(); len(text) < len(utf16text.UTF8Mark); text = s.window.Text() {
		if !strings.HasPrefix(utf16text.UTF8Mark, text) || !s.window.Grow() {
			return
		}
	}
}
