package glr

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
)

// A phase is all the reductions that one token calls for.
//
// Tomita's algorithm finds every path of a reduction's length at once. That takes
// more than cubic time, and with empty rules it misses paths over edges that are
// added later. Here a reduction goes down one edge at a time, as an item whose dot
// moves to the left. Each vertex remembers the items that have come to it, so two
// that meet there go on as one, and all go on over an edge that is added later.
type phase struct {
	number   int64
	terminal cfg.Symbol
	leaf     NodeID // of the token, or 0 if no reading is to be recorded
	end      int32  // of the token before

	made    []vertexID             // by this phase, in order
	visits  []visit                // but for the first, which is unused
	visited visitID                // the last that has been taken further
	acted   int                    // how many of made have had their actions
	edgeTo  map[[2]vertexID]edgeID // for a vertex with many edges

	shifts  []shift
	accepts []vertexID
	stuck   []dense.Row // the states that have no action
	merged  bool        // some reduction has had several ways down
}

type visitID int32

// A visit is a reduction that has come down to a vertex.
type visit struct {
	at   vertexID
	item cfg.Item // the symbols after its dot have been popped
	tail NodeID   // and these are they
	next visitID  // the one before at the same vertex
}

type shift struct {
	from vertexID
	to   dense.Row
}

// fits reports whether the token can come next.
func (p *phase) fits() bool { return len(p.shifts) > 0 || len(p.accepts) > 0 }

// fitsEverywhere reports whether it is sure to on each stack.
func (p *phase) fitsEverywhere() bool { return p.fits() && (len(p.stuck) == 0 || !p.merged) }

// reduce runs the phase for terminal after heads, whose last token ends at end.
func (g *graph) reduce(heads []vertexID, terminal cfg.Symbol, leaf NodeID, end int32) {
	p := &g.phase
	*p = phase{
		number:   p.number + 1,
		terminal: terminal,
		leaf:     leaf,
		end:      end,
		made:     p.made[:0],
		visits:   append(p.visits[:0], visit{}),
		shifts:   p.shifts[:0],
		accepts:  p.accepts[:0],
		stuck:    p.stuck[:0],
	}
	for _, v := range heads {
		g.act(v)
	}
	for {
		switch {
		case int(p.visited)+1 < len(p.visits):
			p.visited++
			g.descend(p.visits[p.visited])
		case p.acted < len(p.made):
			p.acted++
			g.act(p.made[p.acted-1])
		default:
			g.markAlone()
			return
		}
	}
}

// act starts the actions of v.
func (g *graph) act(v vertexID) {
	g.steps++
	cell := g.table.At(g.vertices[v].row, g.phase.terminal)
	if !cell.IsFork() {
		g.take(v, cell)
		return
	}
	for _, cell := range g.table.Fork(cell).Cells {
		g.take(v, cell)
	}
}

func (g *graph) take(v vertexID, cell dense.Cell) {
	p := &g.phase
	switch {
	case cell&dense.Shifts != 0:
		p.shifts = append(p.shifts, shift{from: v, to: cell.Row()})
	case cell&dense.Reduces != 0:
		_, kind, _ := g.table.Reduction(cell)
		prod, _ := kind.Production(g.table.G)
		g.addVisit(v, g.table.G.Last(prod), 0)
	case cell == dense.Accept:
		p.accepts = append(p.accepts, v)
	default:
		p.stuck = append(p.stuck, g.vertices[v].row)
	}
}

// visitsOf returns the latest visit to v in this phase.
func (g *graph) visitsOf(v vertexID) visitID {
	if vertex := &g.vertices[v]; vertex.phase == g.phase.number {
		return vertex.visits
	}
	return 0
}

func (g *graph) addVisit(v vertexID, item cfg.Item, tail NodeID) {
	p := &g.phase
	p.visits = append(p.visits, visit{at: v, item: item, tail: tail, next: g.visitsOf(v)})
	g.vertices[v].phase = p.number
	g.vertices[v].visits = visitID(len(p.visits) - 1)
}

// descend takes a visit over each edge of its vertex, or ends its reduction there.
func (g *graph) descend(v visit) {
	if g.table.G.Dot(v.item) == 0 {
		g.complete(v)
		return
	}
	for e := g.edgesOf(v.at); e != 0; e = g.edges[e].next {
		g.phase.merged = g.phase.merged || g.edges[e].next != 0
		g.cross(v, g.edges[e])
	}
}

// cross takes a visit over one edge.
func (g *graph) cross(v visit, e edge) {
	g.steps++
	p := &g.phase
	item := v.item - 1
	i := g.visitsOf(e.to)
	for i != 0 && p.visits[i].item != item {
		i = p.visits[i].next
	}
	tail := p.visits[i].tail
	if i == 0 {
		if p.leaf != 0 {
			tail = g.forest.add(Node{Symbol: cfg.None, Start: g.forest.Nodes[e.label].Start})
		}
		g.addVisit(e.to, item, tail)
	}
	if p.leaf != 0 {
		g.forest.pack(tail, Pack{Head: e.label, Tail: v.tail})
	}
}

// complete pushes the left-hand side of a reduction that has popped all its symbols.
func (g *graph) complete(v visit) {
	g.steps++
	p := &g.phase
	prod := g.table.G.ProdOf[v.item]
	lhs := g.table.G.Prods[prod].LHS
	top := g.vertexFor(g.table.At(g.vertices[v.at].row, lhs).Row())
	e := g.edgeBetween(top, v.at)
	if e == 0 {
		e = g.link(top, v, lhs)
	}
	if p.leaf != 0 {
		g.forest.pack(g.edges[e].label, Pack{Prod: prod, Tail: v.tail})
	}
}

// vertexFor returns the vertex of this phase for a row.
func (g *graph) vertexFor(row dense.Row) vertexID {
	p := &g.phase
	for _, v := range p.made {
		if g.vertices[v].row == row {
			return v
		}
	}
	v := g.addVertex(vertex{row: row})
	p.made = append(p.made, v)
	return v
}

// fewEdges is how many edges of a vertex are searched before it pays to look in a map.
const fewEdges = 8

// edgeBetween returns the edge from a vertex of this phase to another, or 0.
func (g *graph) edgeBetween(from, to vertexID) edgeID {
	e := g.vertices[from].edges
	for range fewEdges {
		if e == 0 || g.edges[e].to == to {
			return e
		}
		e = g.edges[e].next
	}
	// The edge that the last addition pushed out of those few.
	p := &g.phase
	if p.edgeTo == nil {
		p.edgeTo = map[[2]vertexID]edgeID{}
	}
	if e != 0 {
		p.edgeTo[[2]vertexID{from, g.edges[e].to}] = e
	}
	return p.edgeTo[[2]vertexID{from, to}]
}

// link adds the edge from top that a reduction to lhs ends in, and takes over it
// the visits that have already left top.
func (g *graph) link(top vertexID, v visit, lhs cfg.Symbol) edgeID {
	p := &g.phase
	var label NodeID
	if p.leaf != 0 {
		first := v.tail
		if first == 0 { // what is empty starts where the token does
			first = p.leaf
		}
		label = g.forest.add(Node{Symbol: lhs, Start: g.forest.Nodes[first].Start, End: p.end, Tag: int32(p.leaf)})
	}
	e := g.addEdge(top, v.at, label)
	for i := g.visitsOf(top); i != 0; i = p.visits[i].next {
		if earlier := p.visits[i]; i <= p.visited && g.table.G.Dot(earlier.item) > 0 {
			p.merged = true
			g.cross(earlier, g.edges[e])
		}
	}
	return e
}

// markAlone finds the vertices of this phase that only one stack goes through.
func (g *graph) markAlone() {
	for _, v := range g.phase.made {
		e := g.edges[g.vertices[v].edges]
		g.vertices[v].alone = e.next == 0 && g.vertices[e.to].alone
	}
}
