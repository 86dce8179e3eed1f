package cst

// A rope is a list of chunks, as a balanced tree that lists can share parts of. It is
// immutable, and nil is the empty list. Its functions recurse only as deep as it is
// high, which is logarithmic.
type rope struct {
	summary
	height      int32
	left, right *rope
	chunk       *chunk // if it has no parts
}

func (r *rope) total() summary {
	if r == nil {
		return nothing
	}
	return r.summary
}

// ropeOf returns the rope of some chunks.
func ropeOf(chunks []*chunk) *rope {
	switch len(chunks) {
	case 0:
		return nil
	case 1:
		return &rope{summary: chunks[0].summary, chunk: chunks[0]}
	}
	half := len(chunks) / 2
	return pair(ropeOf(chunks[:half]), ropeOf(chunks[half:]))
}

func pair(left, right *rope) *rope {
	height := max(left.height, right.height) + 1
	return &rope{summary: left.then(right.summary), height: height, left: left, right: right}
}

// join returns the chunks of a followed by those of b. As in an AVL tree, the heights
// of the two parts of a rope differ by at most one.
func join(a, b *rope) *rope {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case a.height > b.height+1:
		return balance(a.left, join(a.right, b))
	case b.height > a.height+1:
		return balance(join(a, b.left), b.right)
	}
	return pair(a, b)
}

// balance is pair for ropes whose heights may differ by two.
func balance(a, b *rope) *rope {
	switch {
	case a.height > b.height+1 && a.left.height >= a.right.height:
		return pair(a.left, pair(a.right, b))
	case a.height > b.height+1:
		return pair(pair(a.left, a.right.left), pair(a.right.right, b))
	case b.height > a.height+1 && b.right.height >= b.left.height:
		return pair(pair(a, b.left), b.right)
	case b.height > a.height+1:
		return pair(pair(a, b.left.left), pair(b.left.right, b.right))
	}
	return pair(a, b)
}

// slice returns the chunks from number from up to number to.
func (r *rope) slice(from, to int32) *rope {
	switch {
	case r == nil || to <= 0 || from >= r.count:
		return nil
	case from <= 0 && to >= r.count:
		return r
	}
	return join(r.left.slice(from, to), r.right.slice(from-r.left.count, to-r.left.count))
}

// A place is a chunk in a rope.
type place struct {
	chunk  *chunk // nil for no place
	number int32
	offset int32 // of its text
}

func (p place) end() int32 { return p.offset + p.chunk.size }

// descend returns the chunk that it comes to by going left wherever isLeft says so of
// the left part, given the number and offset at which that starts.
func (r *rope) descend(isLeft func(left *summary, number, offset int32) bool) place {
	var p place
	for r.chunk == nil {
		if isLeft(&r.left.summary, p.number, p.offset) {
			r = r.left
		} else {
			p.number += r.left.count
			p.offset += r.left.size
			r = r.right
		}
	}
	p.chunk = r.chunk
	return p
}

// number returns the chunk with a number, if there is one.
func (r *rope) number(n int32) place {
	if n < 0 || n >= r.count {
		return place{}
	}
	return r.descend(func(left *summary, number, _ int32) bool { return n < number+left.count })
}

// around returns the chunk that has the byte at an offset, or else the last.
func (r *rope) around(at int32) place {
	return r.descend(func(left *summary, _, offset int32) bool { return at < offset+left.size })
}

// reaching returns the first chunk for which the lexer looked at the byte at an
// offset, or else the last.
func (r *rope) reaching(at int32) place {
	return r.descend(func(left *summary, _, offset int32) bool { return at-offset < left.reach })
}

// before returns the summary of the first n chunks.
func (r *rope) before(n int32) summary {
	s := nothing
	r.descend(func(left *summary, number, _ int32) bool {
		if n < number+left.count {
			return true
		}
		s = s.then(*left)
		return false
	})
	return s
}

// lastWithLeaf returns the number of the last of the first n chunks that has a leaf
// whose slot is at most the given one, or -1.
func (r *rope) lastWithLeaf(n, slot int32) int32 {
	switch {
	case n <= 0 || r.lowestLeaf > slot:
		return -1
	case r.chunk != nil:
		return 0
	}
	if i := r.right.lastWithLeaf(n-r.left.count, slot); i >= 0 {
		return r.left.count + i
	}
	return r.left.lastWithLeaf(n, slot)
}

// firstWithRule returns the number of the first chunk, from number n onwards, that
// has a rule whose slot is lower than the given one and than those of all leaves
// since, or -1. It also returns the lowest of those slots before that chunk.
func (r *rope) firstWithRule(n, slot int32) (number, lowest int32) {
	switch {
	case n >= r.count:
		return -1, slot
	case n <= 0 && r.lowestOpen >= slot:
		return -1, min(slot, r.lowestLeaf)
	case r.chunk != nil:
		return 0, slot
	}
	number, slot = r.left.firstWithRule(n, slot)
	if number >= 0 {
		return number, slot
	}
	number, slot = r.right.firstWithRule(n-r.left.count, slot)
	if number >= 0 {
		number += r.left.count
	}
	return number, slot
}
