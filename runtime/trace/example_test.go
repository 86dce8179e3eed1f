package trace_test

import (
	"os"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/table"
)

func Example() {
	b := grammar.New()
	b.Token("NUM", `[0-9]+`)
	b.Skip(`\s+`)
	b.Rule("sum").Is("sum '+' NUM").As("add").Or("NUM")
	g, _ := b.Build()
	a, _ := lr.Build(g, lr.LALR1)
	t, _ := table.Build(a)
	tr, _ := trace.Parse(t, "1 + 2")
	tr.WriteTable(os.Stdout)
	// Output:
	// read   unread      symbols        states   action
	// -----  ----------  -------------  -------  ---------------------
	//        1 + 2 $end                 0        s2
	// 1      + 2 $end    [NUM]          0 2      r2: sum → NUM
	// 1      + 2 $end    sum            0 1      s3
	// 1 +    2 $end      sum '+'        0 1 3    s4
	// 1 + 2  $end        [sum '+' NUM]  0 1 3 4  r1: sum → sum '+' NUM
	// 1 + 2  $end        sum            0 1      acc
}
