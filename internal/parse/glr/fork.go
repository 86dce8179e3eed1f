package glr

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Fork is a parse from where its stack forks until one stack is left. The stack
// that it began with must stay as it is for so long.
type Fork struct {
	graph
	lexer *lexer.Lexer

	open   bool
	now    level   // the stacks that have come least far
	ahead  []level // the others, in order
	spare  [][]vertexID
	groups []group
	root   NodeID // once the input is accepted
	excess int64  // see Excess

	choices []lexer.Choice // of one head
	splits  int            // vertices that may yet be copied for this token

	view view
}

// A level is the stacks that have read up to one cursor. There is more than one
// only where they have taken tokens of different lengths.
type level struct {
	at    lexer.Cursor
	end   int32 // of the last token
	heads []vertexID
}

// A group is the heads that take one token.
type group struct {
	choice lexer.Choice
	heads  []vertexID
}

// Init makes f ready for the parses whose stack probe is a view of. The table
// skips no reduction.
func (f *Fork) Init(table *dense.Table, l *lexer.Lexer, probe *stack.Probe) {
	f.table = table
	f.lexer = l
	f.probe = probe
	f.view.Fork = f
	f.Close()
}

// Release readies f for another parse, and reports whether it is small enough to
// be worth keeping.
func (f *Fork) Release() bool {
	const large = 1 << 16
	f.Close()
	f.steps = 0
	f.excess = 0
	f.now.at = lexer.Cursor{}
	clear(f.ahead[:cap(f.ahead)])
	clear(f.groups[:cap(f.groups)])
	clear(f.choices[:cap(f.choices)])
	return cap(f.forest.Nodes) < large && cap(f.vertices) < large
}

// IsOpen reports whether the parse is forked.
func (f *Fork) IsOpen() bool { return f.open }

// Open starts a fork from the stack as it is.
func (f *Fork) Open() {
	f.Close()
	f.open = true
	f.now.end = f.probe.End()
	f.now.heads = append(f.now.heads, f.addSingle(f.probe.Current(), f.now.end))
}

// Close ends the fork, and drops its forest.
func (f *Fork) Close() {
	f.reset()
	f.open = false
	f.now.heads = f.now.heads[:0]
	f.ahead = f.ahead[:0]
	f.root = 0
	f.view.sets = f.view.sets[:0]
}

// CopyTo makes another Fork go on as f would, once its stack is as that of f.
func (f *Fork) CopyTo(to *Fork) {
	to.Close()
	to.excess = f.excess
	if !f.open {
		return
	}
	f.copyTo(&to.graph)
	to.open = true
	to.now = f.now.clone()
	for _, l := range f.ahead {
		to.ahead = append(to.ahead, l.clone())
	}
}

func (l level) clone() level {
	l.heads = slices.Clone(l.heads)
	return l
}

// IsStaggered reports whether some stacks have read further than others.
func (f *Fork) IsStaggered() bool { return len(f.ahead) > 0 }

// Forest returns the readings since the fork was opened.
func (f *Fork) Forest() *Forest { return &f.forest }

// TakeForest returns the forest for good, and closes the fork.
func (f *Fork) TakeForest() *Forest {
	forest := f.forest
	f.forest = Forest{}
	f.Close()
	return &forest
}

// Root returns the node for the whole input, or 0 if that has not been accepted.
func (f *Fork) Root() NodeID { return f.root }

// End returns the offset at which the last token ends.
func (f *Fork) End() int32 { return f.now.end }

// stepsPerToken is the work for each token that counts towards no limit, so that
// a long input whose forks are narrow meets none.
const stepsPerToken = 256

// Excess returns the steps that all forks of the parse have taken, beyond those
// that are free.
func (f *Fork) Excess() int64 { return f.excess }

// charge counts towards Excess the steps for one token, given those before it.
func (f *Fork) charge(before int64) { f.excess += f.steps - before - stepsPerToken }

// Steps returns all the steps that the forks of the parse have taken.
func (f *Fork) Steps() int64 { return f.steps }

// IsDecided reports whether the input is accepted, or a single stack is left.
func (f *Fork) IsDecided() bool {
	if len(f.ahead) > 0 {
		return false
	}
	if f.root != 0 {
		return len(f.now.heads) == 0
	}
	return len(f.now.heads) == 1 && f.vertices[f.now.heads[0]].alone
}

// Feed gives a token to all the stacks, or returns false if none can take it.
func (f *Fork) Feed(t lexer.Token, tag int32) bool {
	f.groups = append(f.groups[:0], group{choice: lexer.Choice{Token: t}, heads: f.now.heads})
	defer f.charge(f.steps)
	return f.advance(func(*lexer.Choice) int32 { return tag })
}

// Read lets each of the stacks that have come least far, which is up to a cursor, take the
// token that it reads there. It returns where the next stacks stand, or returns false and
// changes nothing if no stack can go on. The function tag returns the Tag for a token.
func (f *Fork) Read(in lexer.Tokens, at lexer.Cursor, tag func(*lexer.Choice) int32) (lexer.Cursor, bool) {
	defer f.charge(f.steps)
	f.now.at = at
	f.groups = f.groups[:0]
	if longest := in.Choose(at, nil); hasOneReading(in, at, &longest) {
		f.groups = append(f.groups, group{choice: longest, heads: f.now.heads})
	} else {
		f.splits = maxSplits
		for _, head := range f.now.heads {
			f.choose(in, at, head)
		}
	}
	ok := f.advance(tag)
	return f.now.at, ok
}

// hasOneReading reports whether the text of a token is no other for any stack.
func hasOneReading(in lexer.Tokens, at lexer.Cursor, longest *lexer.Choice) bool {
	if longest.Sole || longest.Fault != nil || longest.Skippable { // to skip each of a run of those would be quadratic
		return longest.Sole
	}
	t := longest.Symbol
	return in.Choose(at, func(other cfg.Symbol) bool { return other != t }).Token == longest.Token
}

func (f *Fork) join(choice lexer.Choice, head vertexID) {
	for i := range f.groups {
		if g := &f.groups[i]; g.choice.Token == choice.Token && g.choice.After == choice.After {
			g.heads = append(g.heads, head)
			return
		}
	}
	f.groups = append(f.groups, group{choice: choice, heads: []vertexID{head}})
}

// advance lets each group take its token, and makes the next level the current one.
func (f *Fork) advance(tag func(*lexer.Choice) int32) bool {
	for i := range f.groups {
		g := &f.groups[i]
		c := &g.choice
		leaf := f.forest.add(Node{Symbol: c.Symbol, Start: c.Start, End: c.End})
		f.reduce(g.heads, c.Symbol, leaf, f.now.end)
		if !f.phase.fits() {
			if waits(f.now.at, c) {
				next := f.levelAt(c.At, f.now.end)
				next.heads = append(next.heads, g.heads...)
			}
			continue
		}
		f.forest.Nodes[leaf].Tag = tag(c)
		f.accept(leaf)
		if len(f.phase.shifts) > 0 {
			next := f.levelAt(c.After, c.End)
			next.heads = f.shift(next.heads, leaf)
		}
	}
	if len(f.ahead) == 0 {
		if f.root != 0 {
			f.now.heads = f.now.heads[:0]
		}
		return f.root != 0
	}
	f.NextLevel()
	return true
}

// NextLevel drops the stacks that have come least far, and returns where the next stand. The
// fork must be staggered.
func (f *Fork) NextLevel() lexer.Cursor {
	f.spare = append(f.spare, f.now.heads[:0])
	f.now = f.ahead[0]
	f.ahead = slices.Delete(f.ahead, 0, 1)
	return f.now.at
}

// levelAt returns the level ahead at a cursor, after a token that ends at end.
func (f *Fork) levelAt(at lexer.Cursor, end int32) *level {
	i := 0
	for ; i < len(f.ahead) && f.ahead[i].at.Offset <= at.Offset; i++ {
		if f.ahead[i].at == at {
			return &f.ahead[i]
		}
	}
	l := level{at: at, end: end}
	if last := len(f.spare) - 1; last >= 0 {
		l.heads = f.spare[last]
		f.spare = f.spare[:last]
	}
	f.ahead = slices.Insert(f.ahead, i, l)
	return &f.ahead[i]
}

// accept gives the root a reading for each stack that has accepted the leaf End.
func (f *Fork) accept(leaf NodeID) {
	g := f.table.G
	for _, v := range f.phase.accepts {
		whole := f.edges[f.edgesOf(v)].label
		node := f.forest.Nodes[whole]
		start := g.Starts[slices.IndexFunc(g.Starts, func(p cfg.Prod) bool { return g.RHS(p)[0] == node.Symbol })]
		if f.root == 0 {
			f.root = f.forest.add(Node{Symbol: g.Prods[start].LHS, Start: node.Start, End: node.End, Tag: int32(leaf)})
		}
		tail := f.forest.add(Node{Symbol: cfg.None, Start: node.Start})
		f.forest.pack(tail, Pack{Head: whole})
		f.forest.pack(f.root, Pack{Prod: start, Tail: tail})
	}
}

// AppendStack appends, from the top down, the symbols that one stack has gained
// since the fork was opened: the root, if there is one. That is the stack that is
// left, or else the one that the view pops.
func (f *Fork) AppendStack(nodes []NodeID) []NodeID {
	if f.root != 0 {
		return append(nodes, f.root)
	}
	return f.appendBelow(nodes, f.now.heads[0])
}

func (f *Fork) appendBelow(nodes []NodeID, v vertexID) []NodeID {
	for !f.vertices[v].inSingle {
		e := f.edges[f.oldestEdge(v)]
		nodes = append(nodes, e.label)
		v = e.to
	}
	return nodes
}

// AppendStackFor is AppendStack for the stack that has the fewest symbols to pop
// before t can come next.
func (f *Fork) AppendStackFor(nodes []NodeID, t cfg.Symbol) []NodeID {
	type way struct {
		to    vertexID
		label NodeID // of the edge by which it was reached
		from  int    // the way before, or -1
	}
	var ways []way
	for _, head := range f.now.heads {
		ways = append(ways, way{to: head, from: -1})
	}
	seen := map[vertexID]bool{}
	for i := 0; i < len(ways); i++ {
		v := ways[i].to
		if seen[v] || f.vertices[v].inSingle {
			continue
		}
		seen[v] = true
		if f.table.At(f.vertices[v].row, t) != dense.Error {
			above := len(nodes)
			for w := ways[i]; w.from >= 0; w = ways[w.from] {
				nodes = append(nodes, w.label)
			}
			slices.Reverse(nodes[above:])
			return f.appendBelow(nodes, v)
		}
		for e := f.vertices[v].edges; e != 0; e = f.edges[e].next {
			ways = append(ways, way{to: f.edges[e].to, label: f.edges[e].label, from: i})
		}
	}
	return f.AppendStack(nodes)
}
