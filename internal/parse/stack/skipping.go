package stack

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
)

// A table skips the unit rules that its evaluator does not want, so parsers of one grammar
// have different states on top of their stacks, and take different numbers of steps. A repair
// must not depend on that. So it is planned on a view that skips all such rules.

// Skipping returns view as it would be for a table that skips every unit rule. The view
// is p, or one that tries single stacks on p. From then on p tries tokens on that table,
// which gives the same answers.
func (p *Probe) Skipping(table *dense.Table, view View) View {
	p.table = table
	current := view.Current()
	if current == p.Current() && current.Under > 0 {
		if lhs := table.Shortcut(current.Top); lhs != cfg.End {
			current.Top = table.At(p.pop(current).Top, lhs).Row()
		}
	}
	return skipping{View: view, current: current}
}

type skipping struct {
	View
	current Copy
}

func (s skipping) Current() Copy { return s.current }
