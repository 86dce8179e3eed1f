package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// SetsK writes FIRST_k and FOLLOW_k of each nonterminal, with ε for the empty sequence.
// If [first.Sets.FirstK] or [first.Sets.FollowK] fails, it writes nothing.
func SetsK(w io.Writer, g *grammar.Grammar, k int, opts ...Option) error {
	sets := first.Build(g)
	data := hidden.Open(g)
	rows := [][]string{{"rule", fmt.Sprint("FIRST_", k), fmt.Sprint("FOLLOW_", k)}}
	for _, x := range cfg.Convert[grammar.Symbol](nonterminals(data)) {
		begin, err := sets.FirstK(k, x)
		if err != nil {
			return err
		}
		follow, err := sets.FollowK(k, x)
		if err != nil {
			return err
		}
		rows = append(rows, []string{g.Name(x), sequencesText(data, begin), sequencesText(data, follow)})
	}
	return prose.WriteGrid(w, slices.Values(rows), settle(opts).markdown)
}

func sequencesText(g *cfg.Grammar, sequences [][]grammar.Symbol) string {
	texts := make([]string, len(sequences))
	for i, sequence := range sequences {
		texts[i] = "ε"
		if len(sequence) > 0 {
			texts[i] = strings.Join(g.Names(cfg.Convert[cfg.Symbol](sequence)), " ")
		}
	}
	return strings.Join(texts, ", ")
}
