// Package cst builds concrete syntax trees, for formatters, linters and editors.
//
// A [Tree] holds every byte of its text, in a few bytes for each. It is immutable and
// safe for use by several goroutines at once, and [Tree.Edit] makes the tree of an
// edited text from it by parsing only what has changed. A [Node] is a small handle:
// to walk a tree allocates nothing, and nothing recurses on its depth.
//
// Any table will do, whether its grammar is typed or by name. No action is run. For a
// tree of plain structs that can be changed, see package tree.
package cst

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/scan/text"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A Parser parses text into a Tree. It is immutable, and safe for use by several
// goroutines at once.
type Parser struct {
	g      *cfg.Grammar
	parser *runtime.Parser[[]*chunk]
	run    machine.Runner[[]*chunk, runtime.Option]
}

// NewParser returns a parser that builds trees. A tree is of one text, so the grammar
// may not have the option Include.
func NewParser(t *table.Table) (*Parser, error) {
	if t == nil {
		return nil, errors.New("cst.NewParser: the table is nil; check the error from table.Build")
	}
	g := hidden.Open(t.Grammar())
	if g.Lexicon.HasIncludes() {
		return nil, errors.New("cst.NewParser: the grammar has a token with Include, but a tree is of one text; " +
			"make the directive a rule, or use package tree")
	}
	if n := event.NumKinds(g); n > maxKinds {
		const format = "cst.NewParser: the grammar has %d terminals and productions, and the most is %d"
		return nil, fmt.Errorf(format, n, maxKinds)
	}
	var actions runtime.Actions[[]*chunk]
	*hidden.Open(&actions) = plan(g)
	p, err := runtime.NewParser(t, actions)
	if err != nil {
		return nil, err
	}
	return &Parser{g: g, parser: p, run: (*hidden.Open(p)).(machine.Runner[[]*chunk, runtime.Option])}, nil
}

// A Tree is a text and its syntax.
type Tree struct {
	parser  *Parser
	options []runtime.Option
	chunks  *rope
	whole   string // the text, if it is known as one string
	changed []Range

	parsed    bool // it has nodes
	resumable bool // the text is valid, and its chunks have marks

	// draft is, for a text with errors, the one edit that makes it from the last text that
	// had none, if there was such a text. It is where a reparse starts once they are mended.
	draft *splice
}

// A Range is the bytes of a text from Start up to End.
type Range struct{ Start, End int }

// chunkSize is about how much text lies between two marks. Less would cost memory, and
// more would slow an edit.
const chunkSize = 768

// Parse parses text. Errors and options are those of [runtime.Parser.Parse].
//
// The tree is never nil. If there is an error that the parse does not recover from, it
// has no nodes, but it has the text and can be edited.
func (p *Parser) Parse(text string, opts ...runtime.Option) (*Tree, error) {
	if !p.g.Lexicon.Verbatim {
		text, _ = utf16text.Decode(text)
	}
	t := &Tree{parser: p, options: slices.Clone(opts), whole: text}
	if p.hasLocalMeaning(text) {
		part := machine.Part{Text: text, Size: len(text), Next: chunkSize}
		mark := func(b *builder, m machine.Mark) bool {
			b.cutAt(m)
			part.Next = m.Offset + chunkSize
			return true
		}
		if chunks, ok := p.parsePart(&part, opts, mark); ok {
			t.chunks = ropeOf(chunks)
			t.parsed = true
			t.resumable = true
			return t, nil
		}
	}
	return t, t.parseAfresh()
}

// parsePart returns the chunks of a part of a text, if that is valid. It calls mark as the
// Mark of the part.
func (p *Parser) parsePart(
	part *machine.Part, opts []runtime.Option, mark func(*builder, machine.Mark) bool,
) ([]*chunk, bool) {
	chunks, err := p.run(opts, func(m *machine.Machine, evaluator event.Evaluator[[]*chunk]) {
		b := evaluator.(*builder)
		b.start = int32(part.Offset)
		part.Mark = func(m machine.Mark) bool { return mark(b, m) }
		machine.ParsePart(m, part)
	})
	return chunks, chunks != nil && err == nil
}

// hasLocalMeaning is false for a text of which each part is read as all the rest says.
func (p *Parser) hasLocalMeaning(whole string) bool {
	return p.g.Lexicon.Verbatim || text.LineEnd(whole) == '\n' && !utf16text.Marked(whole)
}

// parseAfresh gives t the chunks of its whole text, which may have errors.
func (t *Tree) parseAfresh() error {
	chunks, err := t.parser.parser.Parse(t.whole, t.options...)
	t.parsed = chunks != nil
	if !t.parsed {
		c := &chunk{text: t.whole}
		c.link()
		chunks = []*chunk{c}
	}
	t.chunks = ropeOf(chunks)
	return err
}

// Root returns the node for the start symbol, or no node if the parse failed.
func (t *Tree) Root() Node {
	if !t.parsed {
		return Node{}
	}
	return t.lastOf(t.chunks.number(t.chunks.count - 1))
}

// Len returns the length of the text in bytes.
func (t *Tree) Len() int { return int(t.chunks.size) }

// Source returns the text, byte for byte. Input in UTF-16 is returned decoded.
func (t *Tree) Source() string { return t.text(0, t.chunks.size) }

// String returns that of the root.
func (t *Tree) String() string { return t.Root().String() }

// text returns a part of the text. It allocates only if that is in several chunks of
// a tree that comes from an edit.
func (t *Tree) text(start, end int32) string {
	if t.whole != "" {
		return t.whole[start:end]
	}
	p := t.chunks.around(start)
	if end <= p.end() {
		return p.chunk.text[start-p.offset : end-p.offset]
	}
	var b strings.Builder
	b.Grow(int(end - start))
	for ; p.chunk != nil && p.offset < end; p = t.chunks.number(p.number + 1) {
		b.WriteString(p.chunk.text[max(start, p.offset)-p.offset : min(end, p.end())-p.offset])
	}
	return b.String()
}

// Position returns the line and column of an offset, with no file name. If the offset
// is outside the text, they are 0.
func (t *Tree) Position(offset int) runtime.Position {
	if offset < 0 || offset > t.Len() {
		return runtime.Position{Offset: offset}
	}
	if t.chunks.lines == 0 && !t.parser.hasLocalMeaning(t.whole) {
		return runtime.NewFile("", t.whole).Span(offset, offset).Pos()
	}
	p := t.chunks.around(int32(offset))
	before := t.chunks.before(p.number).then(measure(p.chunk.text[:int32(offset)-p.offset]))
	column := int(before.columns) + 1
	if before.lines == 0 && t.startsWithMark() {
		column = max(1, column-1)
	}
	return runtime.Position{Offset: offset, Line: int(before.lines) + 1, Column: column}
}

// startsWithMark reports whether the text has a byte order mark that the lexer skips.
func (t *Tree) startsWithMark() bool {
	const mark = utf16text.UTF8Mark
	return !t.parser.g.Lexicon.Verbatim && t.Len() >= len(mark) && t.text(0, int32(len(mark))) == mark
}

// At returns the smallest node that has the byte at an offset: a token or, between two
// tokens, the rule that has both. Elsewhere in the text it returns the root, and
// outside the text no node.
func (t *Tree) At(offset int) Node {
	if !t.parsed || offset < 0 || offset > t.Len() {
		return Node{}
	}
	p := t.chunks.around(int32(offset))
	for i := range p.chunk.records {
		n := Node{tree: t, place: p, index: uint8(i)}
		if !n.record().isLeaf() || int(n.bounds().end) <= offset {
			continue
		}
		for n.Span().Start > offset && n.Parent().Exists() {
			n = n.Parent()
		}
		return n
	}
	return t.Root()
}
