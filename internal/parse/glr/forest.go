// Package glr parses where a table has more than one action, by following them
// all until the input has decided.
//
// The driver runs as usual until it comes to a fork in the table. A Decider then
// tries to settle that by the next few tokens. If it cannot, a Fork takes over:
// it shares all the stacks in one graph, and records all the readings in one
// Forest, until a single stack is left. A Reader takes the winning reading from
// the forest as steps, which the driver makes after all. So no evaluator knows of
// any of this.
package glr

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A Forest holds the readings of a text, with all that they have in common shared.
//
// It is binarised: a reading of a rule is a production and a list of nodes, and
// the tails of such lists are nodes too, with readings of their own. That keeps
// its size cubic in the length of the text. See Scott, Johnstone and
// Economopoulos, "BRNGLR: a cubic Tomita-style GLR parsing algorithm" (2007).
type Forest struct {
	Nodes []Node // but for the first, which is unused

	// Packs are many, so they are kept in blocks: a list that grew by copying would
	// touch four times the memory, and that took most of the time. The first is unused.
	blocks [][]Pack
}

type (
	// A NodeID indexes Forest.Nodes. The empty list is 0.
	NodeID int32
	// A PackID names a Pack, or is 0 for none.
	PackID int32
)

// A Node is a token, a rule or the tail of a production, over some text.
type Node struct {
	Symbol     cfg.Symbol // None for a tail
	Start, End int32      // as in an event; a tail has only Start
	First      PackID     // 0 for a leaf

	// Tag is the caller's own for a token, and OnStack for a symbol that was
	// complete before the fork. For a rule, it is the leaf of the token after.
	Tag int32
}

// OnStack is the Tag of a leaf that the driver has on its stack.
const OnStack = -1

// A Pack is one reading of a Node. That of a rule is Prod with the list Tail; that
// of a tail is Head and then the list Tail.
type Pack struct {
	Prod cfg.Prod
	Head NodeID
	Tail NodeID
	Next PackID // of the same node
}

func (f *Forest) reset() {
	f.Nodes = append(f.Nodes[:0], Node{})
	if f.blocks == nil {
		f.blocks = make([][]Pack, 1)
	}
	clear(f.blocks[1:])
	f.blocks = f.blocks[:1]
	f.blocks[0] = append(f.blocks[0][:0], Pack{})
}

func (f *Forest) add(n Node) NodeID {
	f.Nodes = append(f.Nodes, n)
	return NodeID(len(f.Nodes) - 1)
}

// pack gives a node one more reading.
func (f *Forest) pack(id NodeID, p Pack) {
	n := &f.Nodes[id]
	p.Next = n.First
	last := len(f.blocks) - 1
	if len(f.blocks[last]) == blockSize {
		f.blocks = append(f.blocks, make([]Pack, 0, blockSize))
		last++
	}
	n.First = PackID(last*blockSize + len(f.blocks[last]))
	f.blocks[last] = append(f.blocks[last], p)
}

const blockSize = 1 << 14

// Pack returns a pack of f.
func (f *Forest) Pack(id PackID) *Pack { return &f.blocks[uint(id)/blockSize][uint(id)%blockSize] }

// clone returns a forest that can grow independently of f.
func (f *Forest) clone() Forest {
	c := Forest{Nodes: slices.Clone(f.Nodes), blocks: slices.Clone(f.blocks)}
	for i, block := range c.blocks {
		c.blocks[i] = slices.Clone(block)
	}
	return c
}

// grown returns list with room for one more. Left to append, a long list would be
// copied five times over.
func grown[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return append(make([]T, 0, 2*len(list)+16), list...)
}
