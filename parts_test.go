package viable_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable"
)

func TestLists(t *testing.T) {
	_, w := words()
	check(t, viable.Many(w), map[string]string{"": "[]", "a b c": "[a b c]"})
	check(t, viable.Many1(w), map[string]string{"": "1:1: unexpected end of input, expected word", "a": "[a]"})
	check(t, viable.SepBy(w, ",", ";"), map[string]string{
		"":        "[]",
		"a, b; c": "[a b c]",
		"a,":      "1:3: unexpected end of input, expected word",
	})
	check(t, viable.SepBy1(viable.Optional(w, "_"), ","), map[string]string{"": "[_]", "a,,b,": "[a _ b _]"})
	check(t, viable.SepEndBy(w, ","), map[string]string{
		"":      "[]",
		"a, b":  "[a b]",
		"a, b,": "[a b]",
		",":     `1:1: unexpected ",", expected word or end of input`,
	})
	check(t, viable.SepEndBy1(w, ",").Between("[", "]"), map[string]string{"[a,]": "[a]"})
	check(t, viable.SepBy(viable.Many1(w), ";"), map[string]string{"a b; c; d e f": "[[a b] [c] [d e f]]"})
	g, _ := words()
	// Lists that read alike share a rule, and so do not conflict.
	exclaimed := viable.Many(viable.OneOf("1", "2")).Then("!")
	asked := viable.Many1(viable.OneOf("1", "2")).Then("?")
	list := viable.Rule[[]string](g, "list").Is(exclaimed, asked)
	check(t, list, map[string]string{"1 2 ?": "[1 2]", "!": "[]"})
}

// Lists of one type wait on one stack, side by side and within one another.
func TestNestedListsReprint(t *testing.T) {
	g, w := words()
	item := viable.Rule[string](g, "item")
	before := viable.Many(item).Between("(", "|")
	after := viable.SepBy(item, ",").Then(")")
	item.Is(w, viable.Seq2(before, after, func(a, b []string) string {
		return "(" + strings.Join(a, " ") + "|" + strings.Join(b, ",") + ")"
	}))
	r := rand.New(rand.NewPCG(1, 2))
	var random func(depth int) string
	random = func(depth int) string {
		if depth == 0 || r.IntN(3) == 0 {
			return string(rune('a' + r.IntN(26)))
		}
		var halves [2][]string
		for range r.IntN(7) {
			half := &halves[r.IntN(2)]
			*half = append(*half, random(depth-1))
		}
		return "(" + strings.Join(halves[0], " ") + "|" + strings.Join(halves[1], ",") + ")"
	}
	cases := map[string]string{}
	for range 200 {
		text := random(5)
		cases[text] = text
	}
	check(t, item, cases)
}

// Sixteen parts of three ways each are too many to multiply out, so some get
// rules of their own. The values must not show it.
func TestManyParts(t *testing.T) {
	group := func(first int) viable.Sym[string] {
		p := func(i int) viable.Sym[string] {
			return viable.Optional(viable.OneOf(fmt.Sprint("+", first+i), fmt.Sprint("-", first+i)), "_")
		}
		join := func(a, b, c, d, e, f, g, h string) string { return a + b + c + d + e + f + g + h }
		return viable.Seq8(p(0), p(1), p(2), p(3), p(4), p(5), p(6), p(7), join)
	}
	r := rand.New(rand.NewPCG(3, 4))
	cases := map[string]string{"": strings.Repeat("_", 16)}
	for range 200 {
		var want string
		for i := 10; i < 26; i++ {
			want += []string{"_", fmt.Sprint("+", i), fmt.Sprint("-", i)}[r.IntN(3)]
		}
		cases[strings.ReplaceAll(want, "_", "")] = want
	}
	check(t, viable.Seq2(group(10), group(18), func(a, b string) string { return a + b }), cases)
}

func TestEveryLength(t *testing.T) {
	_, w := words()
	type s = string
	check(t, viable.Choice(
		viable.Seq4(w, w, w, w, func(a, b, c, d s) s { return a + b + c + d }),
		viable.Seq5(w, w, w, w, w, func(a, b, c, d, e s) s { return a + b + c + d + e }),
		viable.Seq6(w, w, w, w, w, w, func(a, b, c, d, e, f s) s { return a + b + c + d + e + f }),
		viable.Seq7(w, w, w, w, w, w, w, func(a, b, c, d, e, f, g s) s { return a + b + c + d + e + f + g }),
		viable.Const("none"),
	), map[string]string{
		"":              "none",
		"a b c d":       "abcd",
		"a b c d e":     "abcde",
		"a b c d e f":   "abcdef",
		"a b c d e f g": "abcdefg",
	})
}

func spanOf[T any](s viable.Sym[T]) viable.Sym[string] {
	return viable.Seq2(viable.Here(), s, func(c viable.Context, _ T) string {
		return fmt.Sprint(c.Span().Start, "-", c.Span().End)
	})
}

func TestSpansOfParts(t *testing.T) {
	g, w := words()
	empty := viable.Rule[int](g, "empty").Is(viable.Const(0))
	padded := viable.Seq3(empty, viable.OneOf("go"), empty, func(int, string, int) int { return 0 })
	join := func(a, b, c string) string { return strings.Join([]string{a, b, c}, " ") }
	spans := viable.Seq3(spanOf(w), spanOf(viable.Many(w)).Then(":"), spanOf(padded), join)
	check(t, spans.Between("[", "]"), map[string]string{
		"[ a  b c : go   ]": "2-3 5-8 11-13",
		"[ a : go ]":        "2-3 3-3 6-8",
	})
	check(t, viable.SepBy(spanOf(w.After("@")), ","), map[string]string{" @a, @ bc": "[1-3 5-9]"})
	keyword := viable.Seq1(viable.Here().After("nil"), func(c viable.Context) string {
		return c.Span().Leading() + c.Span().Text()
	})
	second := viable.Seq2(w, keyword, func(_, s string) string { return s })
	check(t, second, map[string]string{"a \t nil": " \t nil"}, viable.KeepTrivia())
}
