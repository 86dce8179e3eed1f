package cst

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/machine"
)

// A builder is the evaluator that makes chunks. It only lists the events while the
// parse runs, since recovery may take some back.
type builder struct {
	env      *event.Env
	handlers []event.Handler

	records []record
	leaves  []bounds
	texts   map[int]string // by index in leaves
	cuts    []cut
	start   int32 // of the text that is parsed
	stopped bool  // the last cut is the end of that

	// empty is the lowest slot that a helper rule has taken with no text since the
	// last leaf, or none. The next leaf stands in for it.
	empty int32
}

// A cut is where a chunk ends.
type cut struct {
	records, leaves int
	offset, reach   int32
	state           string
}

// isShown reports whether a reduction by p makes a node.
func isShown(g *cfg.Grammar, p cfg.Prod) bool {
	rule := &g.Symbols[g.Prods[p].LHS]
	rhs := g.RHS(p)
	passesOn := len(rhs) == 1 && !g.Symbols[rhs[0]].Helper && g.Label(p) == ""
	return !rule.Helper && !(rule.Hidden && passesOn)
}

// plan returns the way to evaluate the events of g as chunks.
func plan(g *cfg.Grammar) event.Plan[[]*chunk] {
	wanted := slices.Repeat([]bool{true}, event.NumKinds(g))
	for p := range cfg.Prod(len(g.Prods)) {
		wanted[event.Reduce(g, p)] = isShown(g, p) || g.Prods[p].Len == 0
	}
	newBuilder := func(env *event.Env) event.Evaluator[[]*chunk] {
		b := &builder{env: env, empty: none}
		b.handlers = event.NewUniform(g, b.shift)
		reduce, vanish := b.reduce, b.vanish
		for p := range cfg.Prod(len(g.Prods)) {
			switch kind := event.Reduce(g, p); {
			case g.Prods[p].Len > 0:
				b.handlers[kind] = reduce
			case isShown(g, p):
				b.handlers[kind] = b.reduceEmpty
			default:
				b.handlers[kind] = vanish
			}
		}
		return b
	}
	return event.Plan[[]*chunk]{Wanted: wanted, New: newBuilder}
}

func (b *builder) Reserve(int) []event.Handler { return b.handlers }

func (b *builder) shift(e *event.Event) {
	flags := leafFlag
	if b.env.Altered&cfg.Only(cfg.Symbol(e.Kind)) != 0 {
		flags |= b.noteText(e)
	}
	b.records = append(b.records, record{slot: min(int32(e.Slot), b.empty), kind: kind(e.Kind) | flags})
	b.leaves = append(b.leaves, bounds{min(e.Start, e.End), e.End})
	b.empty = none
}

// noteText keeps the text of a token if that is not its bytes, and returns its flags.
func (b *builder) noteText(e *event.Event) kind {
	if b.env.Inserted {
		return insertedFlag
	}
	if text := b.env.Text(e); text != b.env.Source[min(e.Start, e.End):e.End] {
		if b.texts == nil {
			b.texts = map[int]string{}
		}
		b.texts[len(b.leaves)] = strings.Clone(text)
	}
	return 0
}

func (b *builder) reduce(e *event.Event) {
	if b.empty <= int32(e.Slot) { // it holds only helper rules that are empty
		b.reduceEmpty(e)
		return
	}
	b.records = append(b.records, record{slot: int32(e.Slot), kind: kind(e.Kind)})
	b.empty = none
}

// reduceEmpty puts its leaf at the end of the one before. The event may lie further on, past
// tokens that recovery has taken back, whose text must be in the Leading of the next token.
func (b *builder) reduceEmpty(e *event.Event) {
	end := b.start
	if len(b.leaves) > 0 {
		end = b.leaves[len(b.leaves)-1].end
	}
	b.records = append(b.records, record{slot: min(int32(e.Slot), b.empty), kind: kind(e.Kind) | leafFlag})
	b.leaves = append(b.leaves, bounds{end, end})
	b.empty = none
}

func (b *builder) vanish(e *event.Event) { b.empty = min(b.empty, int32(e.Slot)) }

// Drop takes back the records of the symbols from a slot upwards.
func (b *builder) Drop(slot int) {
	for b.empty > int32(slot) {
		last := b.records[len(b.records)-1]
		b.records = b.records[:len(b.records)-1]
		if last.isLeaf() {
			b.leaves = b.leaves[:len(b.leaves)-1]
			delete(b.texts, len(b.leaves))
			b.empty = last.slot
		}
	}
	if b.empty == int32(slot) {
		b.empty = none
	}
}

// cutAt ends a chunk at a mark.
func (b *builder) cutAt(m machine.Mark) {
	b.cuts = append(b.cuts, cut{
		records: len(b.records),
		leaves:  len(b.leaves),
		offset:  int32(m.Offset),
		reach:   int32(m.Reach),
		state:   string(m.Key),
	})
}

// Result returns the chunks.
func (b *builder) Result() []*chunk {
	if !b.stopped {
		end := int32(len(b.env.Source))
		b.cuts = append(b.cuts, cut{records: len(b.records), leaves: len(b.leaves), offset: end, reach: end + 1})
	}
	chunks := make([]*chunk, 0, len(b.cuts))
	from := cut{offset: b.start}
	for _, to := range b.cuts {
		for to.records-from.records > maxRecords {
			middle := b.halfway(from, to)
			chunks = append(chunks, b.chunk(from, middle))
			from = middle
		}
		chunks = append(chunks, b.chunk(from, to))
		from = to
	}
	return chunks
}

// halfway returns a cut between two that are too far apart, from which no parse can
// go on.
func (b *builder) halfway(from, to cut) cut {
	middle := cut{records: from.records + min(maxRecords, (to.records-from.records)/2), leaves: from.leaves}
	middle.offset = from.offset
	middle.reach = to.reach
	for _, r := range b.records[from.records:middle.records] {
		if r.isLeaf() {
			middle.offset = max(middle.offset, b.leaves[middle.leaves].end)
			middle.leaves++
		}
	}
	return middle
}

// chunk returns the chunk between two cuts.
func (b *builder) chunk(from, to cut) *chunk {
	c := &chunk{
		records: slices.Clone(b.records[from.records:to.records]),
		leaves:  make([]bounds, to.leaves-from.leaves),
		text:    b.env.Source[from.offset:to.offset],
		state:   to.state,
	}
	end := from.offset
	for i, leaf := range b.leaves[from.leaves:to.leaves] {
		start := max(end, leaf.start) // a token that has no text may lag behind
		end = max(start, leaf.end)
		c.leaves[i] = bounds{start - from.offset, end - from.offset}
	}
	for i := 0; len(b.texts) > 0 && i < len(c.leaves); i++ {
		if text, ok := b.texts[from.leaves+i]; ok {
			if c.texts == nil {
				c.texts = map[uint8]string{}
			}
			c.texts[uint8(i)] = text
		}
	}
	c.link()
	c.reach = to.reach - from.offset
	return c
}

// pooledRecords is room for about a megabyte of source code. Tools parse large and small
// files in turn, and growing the lists again took a fifth of their time.
const pooledRecords = 1 << 19

func (b *builder) Reset() {
	kept := builder{env: b.env, handlers: b.handlers, empty: none}
	if cap(b.records) <= pooledRecords || !event.Oversized(len(b.records), cap(b.records)) {
		clear(b.cuts)
		kept.records = b.records[:0]
		kept.leaves = b.leaves[:0]
		kept.cuts = b.cuts[:0]
	}
	*b = kept
}

// CopyTo is never called: it is for push parsers.
func (b *builder) CopyTo(event.Evaluator[[]*chunk]) {}
