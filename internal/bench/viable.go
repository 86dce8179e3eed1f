package bench

import (
	"strconv"

	"github.com/viable-go/viable"
)

// Calc returns the grammar of integer arithmetic.
func Calc() viable.Sym[int] { return calc(digits) }

func calc(convert func(string) (int, error)) viable.Sym[int] {
	g := viable.New()
	g.Skip(`\s+`)
	g.Left("+", "-")
	g.Left("*")
	g.Right("NEG")
	expr := viable.Rule[int](g, "expression")
	return expr.Is(
		viable.Seq2(expr.Then("+"), expr, func(a, b int) int { return a + b }),
		viable.Seq2(expr.Then("-"), expr, func(a, b int) int { return a - b }),
		viable.Seq2(expr.Then("*"), expr, func(a, b int) int { return a * b }),
		viable.Seq1(expr.After("-"), func(a int) int { return -a }).Prec("NEG"),
		expr.Between("(", ")"),
		viable.Token(g, "number", `[0-9]+`, convert),
	)
}

// JSON returns the grammar of JSON, written as in examples/json.
func JSON() viable.Sym[any] {
	g := viable.New()
	g.Skip(`[ \t\r\n]+`)
	str := viable.Token(g, "string", `"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`, unquote)
	value := viable.Rule[any](g, "value")
	members := viable.Rule[map[string]any](g, "members")
	members.Is(
		viable.Seq2(str.Then(":"), value, firstMember),
		viable.Seq3(members.Then(","), str.Then(":"), value, addMember),
	)
	return value.Is(
		viable.Seq1(viable.Optional(members, nil).Between("{", "}"), object),
		viable.Seq1(viable.SepBy(value, ",").Between("[", "]"), array),
		viable.Seq1(str, func(s string) any { return s }),
		viable.Token(g, "number", `-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?`, parseNumber),
		viable.Const[any](true, "true"),
		viable.Const[any](false, "false"),
		viable.Const[any](nil, "null"),
	)
}

func firstMember(key string, value any) map[string]any { return map[string]any{key: value} }

func addMember(members map[string]any, key string, value any) map[string]any {
	members[key] = value
	return members
}

// object and array never return a nil map or slice, as encoding/json does not.
func object(members map[string]any) any {
	if members == nil {
		return map[string]any{}
	}
	return members
}

func array(items []any) any {
	if items == nil {
		return []any{}
	}
	return items
}

func parseNumber(s string) (any, error) { return strconv.ParseFloat(s, 64) }

// Query returns the grammar of a filter, which it evaluates.
func Query() viable.Sym[bool] {
	g := viable.New()
	g.Skip(`\s+`)
	g.Left("or")
	g.Left("and")
	g.Right("not")
	value := viable.Rule[int](g, "value").Is(
		viable.Token(g, "name", `[a-z_]+`, func(s string) (int, error) { return field(s), nil }),
		viable.Token(g, "number", `[0-9]+`, digits),
	)
	cond := viable.Rule[bool](g, "condition")
	return cond.Is(
		viable.Seq2(cond.Then("or"), cond, func(a, b bool) bool { return a || b }),
		viable.Seq2(cond.Then("and"), cond, func(a, b bool) bool { return a && b }),
		viable.Seq1(cond.After("not"), func(a bool) bool { return !a }),
		cond.Between("(", ")"),
		viable.Seq3(value, viable.OneOf("=", "<", ">", ">="), value, compare),
	)
}
