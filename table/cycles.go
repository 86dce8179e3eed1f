package table

import (
	"fmt"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
)

// checkCycles returns an error if a rule can derive itself and nothing else. Some
// inputs then have infinitely many readings.
func checkCycles(g *grammar.Grammar) error {
	data := hidden.Open(g)
	cycle := data.Cycle()
	if cycle == nil {
		return nil
	}
	var steps []string
	for _, p := range cycle {
		steps = append(steps, data.ProdString(p))
	}
	const format = "some inputs would have infinitely many readings, since %s can derive itself " +
		"and nothing else: %s; change the rules so that it cannot"
	name := data.Name(data.Prods[cycle[0]].LHS)
	return grammar.Diagnostic{
		Location: g.Location(grammar.Production(cycle[0])),
		Message:  fmt.Sprintf(format, name, strings.Join(steps, ", then ")),
	}
}
