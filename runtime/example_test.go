package runtime_test

import (
	"fmt"
	"strconv"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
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
	p, _ := runtime.NewParser(t, runtime.Actions[int]{
		Token: func(t runtime.Token) (int, error) {
			if g.Name(t.Symbol) != "NUM" {
				return 0, nil
			}
			return strconv.Atoi(t.Text)
		},
		Labels: map[string]func(runtime.Reduction[int]) (int, error){
			"add": func(r runtime.Reduction[int]) (int, error) { return r.Values[0] + r.Values[2], nil },
		},
	})
	fmt.Println(p.Parse("1 + 2 + 3"))
	fmt.Println(p.Parse("1 + +"))
	// Output:
	// 6 <nil>
	// 0 1:5: unexpected "+", expected NUM
}
