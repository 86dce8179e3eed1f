package glr

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/stack"
)

// A graph is a graph-structured stack: each path from a vertex to the bottom is a
// stack of states. Its lowest vertices are those of a single stack, and are made
// only when a reduction comes to them.
type graph struct {
	table  *dense.Table // that skips no reduction
	probe  *stack.Probe
	forest Forest

	vertices []vertex   // but for the first, which is unused
	edges    []edge     // likewise
	opened   []vertexID // those of the single stack that have been given their edge

	phase phase
	steps int64
}

type (
	vertexID int32
	edgeID   int32
)

// A vertex is a state on one or more stacks.
type vertex struct {
	row   dense.Row
	edges edgeID // the latest
	alone bool   // only one stack goes through it

	// A vertex of the single stack stands for that stack up to there.
	inSingle bool
	single   stack.Copy
	end      int32 // of its symbol, or where the next starts

	// The reductions that have come down to it, if phase is the current one.
	phase  int64
	visits visitID
}

// An edge leads from a vertex to the one below, over the symbol between them.
type edge struct {
	to    vertexID
	label NodeID
	next  edgeID // the one before, from the same vertex
}

func (g *graph) reset() {
	g.forest.reset()
	g.vertices = append(g.vertices[:0], vertex{})
	g.edges = append(g.edges[:0], edge{})
	g.opened = g.opened[:0]
}

func (g *graph) addVertex(v vertex) vertexID {
	g.vertices = append(grown(g.vertices), v)
	return vertexID(len(g.vertices) - 1)
}

// addSingle returns a vertex for a single stack, whose last token ends at end.
func (g *graph) addSingle(s stack.Copy, end int32) vertexID {
	return g.addVertex(vertex{row: s.Top, alone: true, inSingle: true, single: s, end: end})
}

func (g *graph) addEdge(from, to vertexID, label NodeID) edgeID {
	v := &g.vertices[from]
	g.edges = append(grown(g.edges), edge{to: to, label: label, next: v.edges})
	v.edges = edgeID(len(g.edges) - 1)
	return v.edges
}

// edgesOf returns the latest edge from v, or 0 at the bottom.
func (g *graph) edgesOf(v vertexID) edgeID {
	if vertex := &g.vertices[v]; vertex.edges != 0 || !vertex.inSingle {
		return vertex.edges
	}
	return g.open(v)
}

// open gives a vertex of the single stack its edge.
func (g *graph) open(v vertexID) edgeID {
	s := g.vertices[v].single
	below, ok := g.probe.Pop(s)
	if !ok {
		return 0
	}
	start := g.probe.Start(s)
	symbol := g.table.A.Symbol[g.table.State(s.Top)]
	label := g.forest.add(Node{Symbol: symbol, Start: start, End: g.vertices[v].end, Tag: OnStack})
	g.opened = append(g.opened, v)
	return g.addEdge(v, g.addSingle(below, min(start, g.vertices[v].end)), label)
}

// oldestEdge returns the edge that v was made with. To follow those is never to
// go round in a circle.
func (g *graph) oldestEdge(v vertexID) edgeID {
	e := g.edgesOf(v)
	for g.edges[e].next != 0 {
		g.steps++
		e = g.edges[e].next
	}
	return e
}

// A mark is the size of a graph.
type mark struct{ vertices, edges, opened, nodes int }

func (g *graph) mark() mark {
	return mark{len(g.vertices), len(g.edges), len(g.opened), len(g.forest.Nodes)}
}

// rewind takes back what has been tried since m, with no reading recorded.
func (g *graph) rewind(m mark) {
	for _, v := range g.opened[m.opened:] {
		g.vertices[v].edges = 0
	}
	g.vertices = g.vertices[:m.vertices]
	g.edges = g.edges[:m.edges]
	g.opened = g.opened[:m.opened]
	g.forest.Nodes = g.forest.Nodes[:m.nodes]
}

// shift adds to heads, which have shifted a token to one place, the shifts of the
// last phase over the given leaf. It returns the new heads.
func (g *graph) shift(heads []vertexID, leaf NodeID) []vertexID {
	for _, s := range g.phase.shifts {
		i := slices.IndexFunc(heads, func(v vertexID) bool { return g.vertices[v].row == s.to })
		if i < 0 {
			i = len(heads)
			heads = append(heads, g.addVertex(vertex{row: s.to, alone: g.vertices[s.from].alone}))
		} else {
			g.vertices[heads[i]].alone = false
		}
		g.addEdge(heads[i], s.from, leaf)
	}
	return heads
}

// try makes the reductions that t calls for after heads, and records no reading.
// It reports whether t can come next.
func (g *graph) try(heads []vertexID, t cfg.Symbol) bool {
	g.reduce(heads, t, 0, 0)
	return g.phase.fits()
}

// copyTo makes to a copy of g, over another probe.
func (g *graph) copyTo(to *graph) {
	to.forest = g.forest.clone()
	to.vertices = slices.Clone(g.vertices)
	to.edges = slices.Clone(g.edges)
	to.opened = slices.Clone(g.opened)
	to.phase.number = max(to.phase.number, g.phase.number)
}
