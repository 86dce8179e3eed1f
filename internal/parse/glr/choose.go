package glr

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file finds the tokens that the stacks of a fork read. Each stack takes the
// longest token that it can, as a single stack would, and a soft keyword both as that
// and as a name.

// maxSplits is how many vertices are copied for one token, to part the stacks that
// read it differently. There may be exponentially many stacks. Those that are not
// parted all try the tokens that any of them reads, so no reading is lost.
const maxSplits = 128

// choose adds the stacks of head to the groups of the tokens that they read at a cursor.
func (f *Fork) choose(in lexer.Tokens, at lexer.Cursor, head vertexID) {
	if alike := f.findChoices(in, at, head); !alike {
		if parts := f.split(head); parts != nil {
			for _, part := range parts {
				f.choose(in, at, part)
			}
			return
		}
	}
	for _, choice := range f.choices {
		f.join(choice, head)
	}
}

// findChoices sets f.choices to the tokens that the stacks of head may read at a
// cursor. It reports whether each stack is sure to read all of those that it can take.
func (f *Fork) findChoices(in lexer.Tokens, at lexer.Cursor, head vertexID) (alike bool) {
	f.choices = f.choices[:0]
	heads := []vertexID{head}
	everywhere := false
	viable := func(t cfg.Symbol) bool {
		if slices.ContainsFunc(f.choices, func(c lexer.Choice) bool { return c.Symbol == t }) {
			return false
		}
		m := f.mark()
		fits := f.try(heads, t)
		everywhere = f.vertices[head].alone || f.phase.fitsEverywhere()
		f.rewind(m)
		return fits
	}
	alike = true
	keywordEnd := int32(-1) // once a soft keyword has fitted everywhere
	for {
		choice := in.Choose(at, viable)
		fits := viable(choice.Symbol)
		if !fits && keywordEnd < 0 && waits(at, &choice) {
			f.choices = append(f.choices, choice)
			return len(f.choices) == 1
		}
		if !fits || keywordEnd >= 0 && choice.End != keywordEnd {
			return alike
		}
		if len(f.choices) > 0 {
			last := &f.choices[len(f.choices)-1]
			alike = alike && f.lexer.IsSoft(last.Symbol) && last.End == choice.End
		}
		f.choices = append(f.choices, choice)
		if everywhere && !f.lexer.IsSoft(choice.Symbol) {
			return alike
		}
		if everywhere {
			keywordEnd = choice.End
		}
	}
}

// waits reports whether stacks that cannot take a choice are kept after the text that they skip
// from a cursor, since what is typed there may yet fit.
func waits(at lexer.Cursor, c *lexer.Choice) bool { return c.BeingTyped && c.At.Offset > at.Offset }

// split returns heads that divide the stacks of one among them, by the highest edge in
// which those differ. It returns nil if that would take too many vertices.
func (f *Fork) split(head vertexID) []vertexID {
	shared := []vertexID{head} // from the top down
	for {
		v := &f.vertices[shared[len(shared)-1]]
		if v.alone || len(shared) > f.splits {
			return nil
		}
		if f.edges[v.edges].next != 0 {
			break
		}
		shared = append(shared, f.edges[v.edges].to)
	}
	var parts []vertexID
	for e := f.vertices[shared[len(shared)-1]].edges; e != 0; e = f.edges[e].next {
		f.splits -= len(shared)
		if f.splits < 0 {
			return nil
		}
		parts = append(parts, f.copyOver(shared, f.edges[e]))
	}
	slices.Reverse(parts) // the oldest first
	return parts
}

// copyOver copies a chain of vertices, of which the last keeps only the given edge, and
// returns the copy of the first.
func (f *Fork) copyOver(chain []vertexID, last edge) vertexID {
	below := last.to
	for i, v := range slices.Backward(chain) {
		f.steps++
		label := last.label
		if i < len(chain)-1 {
			label = f.edges[f.vertices[v].edges].label
		}
		above := f.addVertex(vertex{row: f.vertices[v].row, alone: f.vertices[below].alone})
		f.addEdge(above, below, label)
		below = above
	}
	return below
}
