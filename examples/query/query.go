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
	number := viable.Token(g, "number", `-?[0-9]+(\.[0-9]+)?`, parseFloat)
	text := viable.Token(g, "string", `'([^']|'')*'`, unquote)

	value := viable.Rule[operand](g, "value").Is(
		viable.Seq1(column, field),
		viable.Seq1(number, constant[float64]),
		viable.Seq1(text, constant[string]),
		viable.Const(constant(true), "true"),
		viable.Const(constant(false), "false"),
	)
	wanted := viable.Optional(viable.Const(false, "not"), true)
	operator := viable.OneOf("=", "!=", "<", "<=", ">", ">=")
	set := viable.SepBy1(value, ",").Between("(", ")")
	cond := viable.Rule[condition](g, "condition")
	cond.Is(
		viable.Seq2(cond.Then("or"), cond, or),
		viable.Seq2(cond.Then("and"), cond, and),
		viable.Seq1(cond.After("not"), not),
		cond.Between("(", ")"),
		viable.Seq3(value, operator, value, comparison),
		viable.Seq3(value, wanted.Then("in"), set, in),
		viable.Seq2(value.Then("is"), wanted.Then("null"), isNull),
	)

	columns := viable.Choice(viable.Const[[]string](nil, "*"), viable.SepBy1(column, ","))
	where := viable.Optional(cond.After("where"), func(record) bool { return true })
	limit := viable.Optional(number.After("limit"), math.Inf(1))
	return viable.Rule[query](g, "query").Is(
		viable.Seq3(columns.After("select"), where, limit, newQuery),
	)
}

func parseFloat(s string) (float64, error) { return strconv.ParseFloat(s, 64) }

func unquote(s string) (string, error) {
	return strings.ReplaceAll(s[1:len(s)-1], "''", "'"), nil
}

func newQuery(columns []string, where condition, limit float64) query {
	return query{columns: columns, where: where, limit: limit}
}

func field(name string) operand {
	return func(r record) any { return r[name] }
}

func constant[T any](v T) operand {
	return func(record) any { return v }
}

func or(a, b condition) condition {
	return func(r record) bool { return a(r) || b(r) }
}

func and(a, b condition) condition {
	return func(r record) bool { return a(r) && b(r) }
}

func not(a condition) condition {
	return func(r record) bool { return !a(r) }
}

func comparison(a operand, op string, b operand) condition {
	return func(r record) bool { return holds(a(r), op, b(r)) }
}

func in(a operand, want bool, set []operand) condition {
	return func(r record) bool {
		found := slices.ContainsFunc(set, func(b operand) bool { return holds(a(r), "=", b(r)) })
		return found == want
	}
}

func isNull(a operand, want bool) condition {
	return func(r record) bool {
		null := a(r) == nil
		return null == want
	}
}

// holds compares two numbers, strings or booleans. For anything else, no
// comparison holds.
func holds(a any, op string, b any) bool {
	order, ok := compare(a, b)
	if !ok {
		return false
	}
	switch op {
	case "=":
		return order == 0
	case "!=":
		return order != 0
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	default:
		return order >= 0
	}
}

// compare orders two values, if they are of one type that has an order.
func compare(a, b any) (order int, ok bool) {
	switch a := a.(type) {
	case float64:
		b, ok := b.(float64)
		return cmp.Compare(a, b), ok
	case string:
		b, ok := b.(string)
		return cmp.Compare(a, b), ok
	case bool:
		b, ok := b.(bool)
		return cmp.Compare(strconv.FormatBool(a), strconv.FormatBool(b)), ok // false comes first
	}
	return 0, false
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
