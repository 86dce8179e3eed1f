package dense

import "github.com/viable-go/viable/internal/cfg"

// A Cache keeps the cells that one driver has lately had made, of a table that stores
// none. However large a grammar is, a text meets few of its cells, again and again.
type Cache [1 << cacheBits]cached

const cacheBits = 11

type cached struct {
	key  uint64 // 0 for none
	cell Cell
}

// slot returns where the cell of r for x would be kept, and its key.
func (c *Cache) slot(r Row, x cfg.Symbol) (*cached, uint64) {
	const stride = 1237 // an odd number, so that the rows start at different slots
	return &c[(uint32(r)*stride+uint32(x))%(1<<cacheBits)], uint64(r+1)<<32 | uint64(x)
}

// Find returns the cell of r for x, or Error if c does not have it. It is small enough
// to be inlined, which it would not be if it called Make.
func (c *Cache) Find(r Row, x cfg.Symbol) Cell {
	slot, key := c.slot(r, x)
	if slot.key != key {
		return Error
	}
	return slot.cell
}

// Make is [Table.Make], and keeps the cell.
func (c *Cache) Make(t *Table, r Row, x cfg.Symbol) Cell {
	slot, key := c.slot(r, x)
	*slot = cached{key: key, cell: t.Make(r, x)}
	return slot.cell
}
