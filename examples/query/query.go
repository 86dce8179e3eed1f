package main

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/viable-go/viable"
)

type (
	record    = map[string]any
	operand   func(record) any
	condition func(record) bool
)

type query struct {
	columns []string // nil for all
	where   condition
	limit   float64
}

var parser = viable.MustCompile(grammar())

func grammar() viable.Sym[query] {
	g := viable.New()
	g.Skip(`\s+`)
	g.Keywords(viable.IgnoreCase(), viable.Soft()) // so a column may be called select or limit
	g.Left("or")
	g.Left("and")
	g.Right("not")

	column := viable.Token(g, "column", `[\pL_][\pL\pN_]*`, viable.Text)
	number := viable.Token(g, "number", `-?[0-9]+(\.[0-9]+)?`, func(s string) (float64, error) { return strconv.ParseFloat(s, 64) })
	text := viable.Token(g, "string", `'([^']|'')*'`, func(s string) (string, error) {
		return strings.ReplaceAll(s[1:len(s)-1], "''", "'"), nil
	})

	value := viable.Rule[operand](g, "value").Is(
		viable.Seq1(column, func(name string) operand { return func(r record) any { return r[name] } }),
		viable.Seq1(number, constant[float64]),
		viable.Seq1(text, constant[string]),
		viable.Const(constant(true), "true"),
		viable.Const(constant(false), "false"),
	)
	wanted := viable.Optional(viable.Const(false, "not"), true)
	cond := viable.Rule[condition](g, "condition")
	cond.Is(
		viable.Seq2(cond.Then("or"), cond, func(a, b condition) condition { return func(r record) bool { return a(r) || b(r) } }),
		viable.Seq2(cond.Then("and"), cond, func(a, b condition) condition { return func(r record) bool { return a(r) && b(r) } }),
		viable.Seq1(cond.After("not"), func(a condition) condition { return func(r record) bool { return !a(r) } }),
		cond.Between("(", ")"),
		viable.Seq3(value, viable.OneOf("=", "!=", "<", "<=", ">", ">="), value, func(a operand, op string, b operand) condition {
			return func(r record) bool { return holds(a(r), op, b(r)) }
		}),
		viable.Seq3(value, wanted.Then("in"), viable.SepBy1(value, ",").Between("(", ")"), func(a operand, want bool, set []operand) condition {
			return func(r record) bool {
				return want == slices.ContainsFunc(set, func(b operand) bool { return holds(a(r), "=", b(r)) })
			}
		}),
		viable.Seq2(value.Then("is"), wanted.Then("null"), func(a operand, want bool) condition {
			return func(r record) bool { return want == (a(r) == nil) }
		}),
	)

	return viable.Rule[query](g, "query").Is(viable.Seq3(
		viable.Choice(viable.Const[[]string](nil, "*"), viable.SepBy1(column, ",")).After("select"),
		viable.Optional(cond.After("where"), func(record) bool { return true }),
		viable.Optional(number.After("limit"), math.Inf(1)),
		func(columns []string, where condition, limit float64) query { return query{columns, where, limit} },
	))
}

func constant[T any](v T) operand { return func(record) any { return v } }

// holds compares two numbers, strings or booleans. For anything else, no
// comparison holds.
func holds(a any, op string, b any) bool {
	order, ok := compare[float64](a, b)
	if !ok {
		order, ok = compare[string](a, b)
	}
	if (a == true || a == false) && (b == true || b == false) {
		order, ok = compare[string](strconv.FormatBool(a == true), strconv.FormatBool(b == true))
	}
	if op == "!=" {
		return ok && order != 0
	}
	return ok && strings.ContainsRune(op, rune("<=>"[order+1]))
}

func compare[T cmp.Ordered](a, b any) (order int, ok bool) {
	x, xOK := a.(T)
	y, yOK := b.(T)
	return cmp.Compare(x, y), xOK && yOK
}

func (q query) run(records []record) (rows []record) {
	for _, r := range records {
		if float64(len(rows)) >= q.limit || !q.where(r) {
			continue
		}
		row := r
		if q.columns != nil {
			row = record{}
			for _, name := range q.columns {
				row[name] = r[name]
			}
		}
		rows = append(rows, row)
	}
	return rows
}
