package forest

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/glr"
)

// A merged forest has one node for each symbol and stretch of text, where the parser's
// has one for each stack below it and each token after it. It is for showing: its
// trees may be more than the table allows, so they are not what is counted.
type merged struct {
	nodes []node // but for the first, which stands for the empty list
}

// A node is a token, a rule, or the tail of a production.
type node struct {
	identity
	leaf  glr.NodeID // for a token, one of the parser's nodes
	packs []pack
}

// An identity is what the parser's nodes have in common if they are merged.
type identity struct {
	symbol     cfg.Symbol // None for a tail
	item       cfg.Item   // for a tail, whose dot is before it
	start, end int32
	blanks     int32 // its tokens that have no text, such as a dedent, which its bounds do not show
}

// A pack is a glr.Pack of merged nodes.
type pack struct {
	prod       cfg.Prod
	head, tail int32
}

func (p pack) compare(q pack) int {
	return cmp.Or(cmp.Compare(p.prod, q.prod), cmp.Compare(p.head, q.head), cmp.Compare(p.tail, q.tail))
}

// merge returns the merged forest.
func (f *Forest) merge() *merged {
	f.mergeOnce.Do(func() { f.merged = f.newMerged() })
	return f.merged
}

func (f *Forest) newMerged() *merged {
	order := f.bottomUp()
	identities := f.identities(order)
	m := &merged{nodes: []node{{}}}
	byIdentity := map[identity]int32{}
	mergedInto := make([]int32, len(identities))
	for _, id := range slices.Backward(order) {
		key := identities[id]
		if byIdentity[key] == 0 {
			byIdentity[key] = int32(len(m.nodes))
			m.nodes = append(m.nodes, node{identity: key, leaf: id})
		}
		mergedInto[id] = byIdentity[key]
	}
	for _, id := range order {
		n := &m.nodes[mergedInto[id]]
		for p := f.parsed.Nodes[id].First; p != 0; p = f.parsed.Pack(p).Next {
			from := f.parsed.Pack(p)
			n.packs = append(n.packs, pack{prod: from.Prod, head: mergedInto[from.Head], tail: mergedInto[from.Tail]})
		}
	}
	for i := range m.nodes {
		n := &m.nodes[i]
		slices.SortFunc(n.packs, pack.compare)
		n.packs = slices.Compact(n.packs)
	}
	return m
}

// identities returns that of each of the parser's nodes, which are given bottom up.
func (f *Forest) identities(order []glr.NodeID) []identity {
	nodes := f.parsed.Nodes
	all := make([]identity, len(nodes))
	for _, id := range order {
		n := &nodes[id]
		first := f.parsed.Pack(n.First)
		all[id] = identity{symbol: n.Symbol, end: n.End, blanks: all[first.Head].blanks + all[first.Tail].blanks}
		if n.First == 0 && n.Start >= n.End {
			all[id].blanks = 1
		}
	}
	// A tail learns its item and its end from above.
	for _, id := range slices.Backward(order) {
		own := &all[id]
		own.start = min(nodes[id].Start, own.end)
		for p := nodes[id].First; p != 0; p = f.parsed.Pack(p).Next {
			tail := &all[f.parsed.Pack(p).Tail]
			tail.end = own.end
			tail.item = own.item + 1
			if own.symbol != cfg.None {
				tail.item = f.g.Prods[f.parsed.Pack(p).Prod].First
			}
		}
	}
	return all
}

// isRule reports whether n is a rule of the user's, or a helper of one.
func (n *node) isRule(g *cfg.Grammar) bool {
	return n.symbol != cfg.None && n.packs != nil && !g.IsStart(n.packs[0].prod)
}

// isAmbiguous reports whether a rule's node has several productions, or several ways
// to divide its text among the symbols of one.
func (m *merged) isAmbiguous(n *node) bool {
	for len(n.packs) == 1 {
		n = &m.nodes[n.packs[0].tail]
	}
	return len(n.packs) > 1
}
