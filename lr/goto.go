package lr

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
)

// Goto returns the closure of those items that have x after the dot, with the
// dot moved over it.
func Goto(g *grammar.Grammar, items []Item, x grammar.Symbol) []Item {
	data := hidden.Open(g)
	var kernel []Item
	for _, item := range items {
		if data.After[item.index(data)] == cfg.Symbol(x) {
			item.Dot++
			kernel = append(kernel, item)
		}
	}
	slices.SortFunc(kernel, func(a, b Item) int {
		return cmp.Compare(a.index(data), b.index(data))
	})
	return Closure(g, kernel...)
}
