package dense

import "github.com/viable-go/viable/internal/model/cfg"

// A Cache keeps the cells that one driver has lately had made, of a table that stores
// none. However large a grammar is, a text meets few of its cells, again and again.
type Cache [1 << cacheBits]cached

const cacheBits = 13

type cached struct {
	row    Row
	symbol cfg.Symbol
	cell   Cell
}

// slot returns where the cell of r for x would be kept.
func (c *Cache) slot(r Row, x cfg.Symbol) *cached {
	const stride = 1237 // an odd number, so that the rows start at different slots
	return &c[(uint32(r)*stride+uint32(x))%(1<<cacheBits)]
}

// Find returns the cell of r for x, or Error if c does not have it. It is small enough
// to be inlined, which it would not be if it called Make.
func (c *Cache) Find(r Row, x cfg.Symbol) Cell {
	slot := c.slot(r, x)
	if slot.row != r || slot.symbol != x {
		return Error
	}
	return slot.cell
}

// Make is [Table.Make], and keeps the cell.
func (c *Cache) Make(t *Table, r Row, x cfg.Symbol) Cell {
	cell := t.Make(r, x)
	*c.slot(r, x) = cached{row: r, symbol: x, cell: cell}
	return cell
}
