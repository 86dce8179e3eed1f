package report_test

import (
	"os"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table/report"
)

func Example() {
	b := grammar.New()
	b.Token("NUM", `[0-9]+`)
	b.Skip(`\s+`)
	b.Rule("sum").Is("sum '+' NUM").As("add").Or("NUM")
	g, _ := b.Build()
	a, _ := lr.Build(g, lr.LALR1)
	report.Table(os.Stdout, a)
	// Output:
	// state  NUM  '+'  $end  sum
	// -----  ---  ---  ----  ---
	// 0      s2              1
	// 1           s3   acc
	// 2           r2   r2
	// 3      s4
	// 4           r1   r1
}
