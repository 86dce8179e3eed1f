package cst

// This file finds records from one another, by the rules given with type record.

func (n Node) record() *record { return &n.chunk.records[n.index] }

// bounds returns those of a leaf in the whole text.
func (n Node) bounds() bounds {
	b := n.chunk.leaves[n.record().first]
	return bounds{n.offset + b.start, n.offset + b.end}
}

// lastOf returns the last record up to the end of a chunk, if there is one.
func (t *Tree) lastOf(p place) Node {
	for p.chunk != nil && len(p.chunk.records) == 0 {
		p = t.chunks.number(p.number - 1)
	}
	if p.chunk == nil {
		return Node{}
	}
	return Node{tree: t, place: p, index: uint8(len(p.chunk.records) - 1)}
}

// firstOf returns the first record from the start of a chunk, if there is one.
func (t *Tree) firstOf(p place) Node {
	for p.chunk != nil && len(p.chunk.records) == 0 {
		p = t.chunks.number(p.number + 1)
	}
	if p.chunk == nil {
		return Node{}
	}
	return Node{tree: t, place: p}
}

// previous returns the record before n, if there is one.
func (n Node) previous() Node {
	if n.index == 0 {
		return n.tree.lastOf(n.tree.chunks.number(n.number - 1))
	}
	n.index--
	return n
}

// next returns the record after n, if there is one.
func (n Node) next() Node {
	if int(n.index)+1 == len(n.chunk.records) {
		return n.tree.firstOf(n.tree.chunks.number(n.number + 1))
	}
	n.index++
	return n
}

// firstLeaf returns the first leaf under n, which may be n.
func (n Node) firstLeaf() Node {
	switch r := n.record(); {
	case r.isLeaf():
		return n
	case r.first != 0:
		n.index -= r.first
		return n
	default:
		rope := n.tree.chunks
		return n.tree.lastOf(rope.number(rope.lastWithLeaf(n.number, r.slot))).leafUpTo(r.slot)
	}
}

// leafUpTo returns the last leaf, up to n, whose slot is at most the given one.
func (n Node) leafUpTo(slot int32) Node {
	for n.Exists() && (!n.record().isLeaf() || n.record().slot > slot) {
		if n.index == 0 {
			rope := n.tree.chunks
			n = n.tree.lastOf(rope.number(rope.lastWithLeaf(n.number, slot)))
		} else {
			n.index--
		}
	}
	return n
}

// distantParent returns the parent of n, which is not in its chunk.
func (n Node) distantParent() Node {
	// The leaves of n itself are all higher than any rule that could be its parent.
	lowest := int32(none)
	for _, r := range n.chunk.records[n.index+1:] {
		if r.isLeaf() {
			lowest = min(lowest, r.slot)
		}
	}
	number, lowest := n.tree.chunks.firstWithRule(n.number+1, lowest)
	if number < 0 {
		return Node{}
	}
	parent := Node{tree: n.tree, place: n.tree.chunks.number(number)}
	for r := parent.record(); r.isLeaf() || r.slot >= lowest; r = parent.record() {
		if r.isLeaf() {
			lowest = min(lowest, r.slot)
		}
		parent.index++
	}
	return parent
}

// endBefore returns the end of the last leaf before the record n, or 0.
func (n Node) endBefore() int32 {
	for n.index > 0 {
		n.index--
		if n.record().isLeaf() {
			return n.bounds().end
		}
	}
	return n.offset
}

// extent returns the text from the first token of n that has any to the last. If
// there is none, it is empty at the end of n's last leaf.
func (n Node) extent() (start, end int32) {
	if n.record().isLeaf() {
		b := n.bounds()
		return b.start, b.end
	}
	end = n.endBefore()
	for leaf := n.firstLeaf(); leaf != n; leaf = leaf.next() {
		if !leaf.record().isLeaf() {
			continue
		}
		if b := leaf.bounds(); b.start < b.end || b.end == end {
			return b.start, end
		}
	}
	return end, end
}
