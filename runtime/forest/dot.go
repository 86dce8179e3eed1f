package forest

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/base/dot"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

const dotHeader = `digraph {
	ordering=out
	node [shape=plaintext, fontname=monospace]
	edge [arrowhead=none]
`

// WriteDOT writes the forest as a Graphviz graph, in which each rule stands once for
// each text that it matches. An [Ambiguity] is a red box with a point below it for each
// way to begin. If the rest of a production has several ways too, it is a dashed box.
func (f *Forest) WriteDOT(w io.Writer) error {
	d := drawing{Forest: f, nodes: f.merge().nodes, out: bufio.NewWriter(w)}
	d.out.WriteString(dotHeader)
	d.drawn = make([]bool, len(d.nodes))
	for id := range d.nodes {
		n := &d.nodes[id]
		isToken := id > 0 && n.packs == nil
		if isToken || n.isRule(f.g) {
			d.draw(int32(id))
		}
	}
	for i := 0; i < len(d.tails); i++ {
		d.draw(d.tails[i])
	}
	d.out.WriteString("}\n")
	return d.out.Flush()
}

// A drawing is a forest being written as DOT.
type drawing struct {
	*Forest
	nodes []node
	out   *bufio.Writer
	tails []int32 // that need a box of their own
	drawn []bool  // by node, whether it is among those
}

// draw writes a node and the edges from it.
func (d *drawing) draw(id int32) {
	n := &d.nodes[id]
	name := fmt.Sprint("n", id)
	if n.packs == nil {
		fmt.Fprintf(d.out, "\t%s [label=%s]\n", name, dot.Quote(d.caption(n)))
		return
	}
	ways := d.ways(n)
	style := ""
	switch {
	case n.symbol == cfg.None:
		style = ", shape=box, style=dashed"
	case d.merged.isAmbiguous(n):
		style = ", shape=box, color=red"
	}
	fmt.Fprintf(d.out, "\t%s [label=%s%s]\n", name, dot.Quote(d.caption(n)), style)
	if len(ways) == 1 {
		d.link(name, ways[0])
		return
	}
	for i, way := range ways {
		point := fmt.Sprint(name, "_", i)
		label := ""
		if n.symbol != cfg.None {
			label = d.g.Label(way.prod)
		}
		fmt.Fprintf(d.out, "\t%s [shape=point]\n\t%s -> %s [label=%s]\n", point, name, point, dot.Quote(label))
		d.link(point, way)
	}
}

// caption returns the words for a rule, a tail or a token.
func (d *drawing) caption(n *node) string {
	text := prose.Excerpt(d.source[n.start:n.end])
	switch {
	case n.symbol == cfg.None:
		return strings.Join(d.g.Names(d.g.Rest(n.item)), " ") + " " + text
	case n.packs == nil && n.start == n.end:
		return d.g.Name(n.symbol)
	case n.packs == nil:
		return strconv.Quote(d.text(n.leaf))
	case len(d.ways(n)) == 1:
		return cmp.Or(d.g.Label(n.packs[0].prod), d.g.Name(n.symbol))
	}
	return d.g.Name(n.symbol) + " " + text
}

// ways returns the packs of a tail, or for a rule each production with each first part.
func (d *drawing) ways(n *node) []pack {
	if n.symbol == cfg.None {
		return n.packs
	}
	var ways []pack
	for _, p := range n.packs {
		if p.tail == 0 {
			ways = append(ways, p)
		}
		for _, first := range d.nodes[p.tail].packs {
			ways = append(ways, pack{prod: p.prod, head: first.head, tail: first.tail})
		}
	}
	return ways
}

// link writes the edges to the parts of a way, as far as there is no choice of them.
func (d *drawing) link(from string, way pack) {
	for way.head != 0 {
		fmt.Fprintf(d.out, "\t%s -> n%d\n", from, way.head)
		rest := d.nodes[way.tail].packs
		if len(rest) != 1 {
			break
		}
		way = rest[0]
	}
	if way.tail == 0 {
		return
	}
	fmt.Fprintf(d.out, "\t%s -> n%d\n", from, way.tail)
	if !d.drawn[way.tail] {
		d.drawn[way.tail] = true
		d.tails = append(d.tails, way.tail)
	}
}
