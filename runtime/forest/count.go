package forest

import (
	"cmp"
	"math/big"

	"github.com/viable-go/viable/internal/parse/glr"
)

// Count returns the number of readings, which is at least 1.
func (f *Forest) Count() *big.Int {
	order := f.bottomUp()
	size := len(f.parsed.Nodes)
	c := counter{forest: f.parsed, counts: make([]*big.Int, size), uses: make([]int32, size)}
	for _, id := range order {
		for p := f.parsed.Nodes[id].First; p != 0; p = f.parsed.Pack(p).Next {
			c.uses[f.parsed.Pack(p).Head]++
			c.uses[f.parsed.Pack(p).Tail]++
		}
	}
	for _, id := range order {
		c.counts[id] = c.count(id)
	}
	return c.orOne(c.counts[f.root])
}

// A counter counts the readings of each node from those of its parts.
//
// A count can have as many digits as its node has tokens, so to keep them all would take
// quadratic memory. Each is kept only until its last use, and its storage then serves another.
type counter struct {
	forest *glr.Forest
	counts []*big.Int // by node; nil stands for 1
	uses   []int32    // by node, those that are still to come
	spare  *big.Int   // the largest number that is no longer needed
}

// count returns the count of a node whose parts have theirs.
func (c *counter) count(id glr.NodeID) *big.Int {
	first := c.forest.Nodes[id].First
	if first == 0 {
		return nil
	}
	sum := c.product(c.forest.Pack(first))
	for p := c.forest.Pack(first).Next; p != 0; p = c.forest.Pack(p).Next {
		term := c.orOne(c.product(c.forest.Pack(p)))
		sum = c.orOne(sum)
		sum.Add(sum, term)
		c.recycle(term)
	}
	return sum
}

// product returns the count of one pack, which the caller may change.
func (c *counter) product(p *glr.Pack) *big.Int {
	if c.counts[p.Head] == nil {
		return c.take(p.Tail)
	}
	if c.counts[p.Tail] == nil {
		return c.take(p.Head)
	}
	product := c.fresh().Mul(c.counts[p.Head], c.counts[p.Tail])
	for _, part := range [...]glr.NodeID{p.Head, p.Tail} {
		c.recycle(c.use(part))
	}
	return product
}

// take uses the count of a node, and returns it as the caller's own.
func (c *counter) take(id glr.NodeID) *big.Int {
	if last := c.use(id); last != nil || c.counts[id] == nil {
		return last
	}
	return c.fresh().Set(c.counts[id])
}

// use notes one use of a node's count. If that is the last, it gives the count up and returns it.
func (c *counter) use(id glr.NodeID) (last *big.Int) {
	c.uses[id]--
	if c.uses[id] == 0 {
		last, c.counts[id] = c.counts[id], nil
	}
	return last
}

// recycle is given a number, or nil, that is no longer needed.
func (c *counter) recycle(n *big.Int) {
	if n != nil && (c.spare == nil || cap(n.Bits()) > cap(c.spare.Bits())) {
		c.spare = n
	}
}

// fresh returns a number to be overwritten.
func (c *counter) fresh() *big.Int {
	n := cmp.Or(c.spare, new(big.Int))
	c.spare = nil
	return n
}

func (c *counter) orOne(count *big.Int) *big.Int {
	if count == nil {
		return big.NewInt(1)
	}
	return count
}
