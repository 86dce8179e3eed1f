package grammar

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
)

// AdjacentTerminals returns the sets that the check of modes works with.
func AdjacentTerminals(g *Grammar) (begin, after bitset.Matrix) {
	return adjacentTerminals(hidden.Open(g))
}
