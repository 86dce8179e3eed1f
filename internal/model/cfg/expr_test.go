package cfg_test

import (
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
)

func expr(op cfg.Op, kids ...*cfg.Expr) *cfg.Expr { return &cfg.Expr{Op: op, Kids: kids} }

func TestExprString(t *testing.T) {
	a := &cfg.Expr{Name: "a"}
	b := &cfg.Expr{Name: "b"}
	for _, c := range []struct {
		e             *cfg.Expr
		text, operand string
	}{
		{expr(cfg.Seq), "ε", "()"},
		{expr(cfg.Seq, expr(cfg.Choice, a)), "a", "a"},
		{expr(cfg.Seq, a, expr(cfg.Seq, b, a)), "a b a", "(a b a)"},
		{expr(cfg.Choice, a, expr(cfg.Seq, a, b)), "(a | a b)", "(a | a b)"},
		{expr(cfg.Opt, expr(cfg.Plus, a)), "(a+)?", "((a+)?)"},
		{expr(cfg.Plus, a, b), "a (b a)*", "(a (b a)*)"},
		{expr(cfg.Star, a, b), "(a (b a)*)?", "((a (b a)*)?)"},
		{&cfg.Expr{Name: "a", OrKeyword: true}, "<a or keyword>", "<a or keyword>"},
	} {
		if c.e.String() != c.text || c.e.Operand() != c.operand {
			t.Errorf("got %s and %s, want %s and %s", c.e, c.e.Operand(), c.text, c.operand)
		}
	}
}

// The list is made twice. An expression shares its key with its own copy unless it is Unique, and with no other.
func TestExprKeys(t *testing.T) {
	list := func() []*cfg.Expr {
		a := &cfg.Expr{Name: "a"}
		return []*cfg.Expr{
			a, {Name: "b"}, {Name: "a", OrKeyword: true}, {Name: "a", Prec: "b"}, {Name: "ab"}, {Name: "a", Prefer: 1},
			expr(cfg.Star, a), expr(cfg.Plus, a), expr(cfg.Plus, a, a), {Name: "a", Unique: true},
			expr(cfg.Seq, expr(cfg.Seq, a), a), expr(cfg.Seq, expr(cfg.Seq, a, a)),
		}
	}
	ids := map[*cfg.Expr]int{}
	key := func(e *cfg.Expr) string { return string(e.AppendKey(nil, ids)) }
	copies := list()
	for i, e := range list() {
		if first := key(e); key(e) != first {
			t.Errorf("the key of expression %d changes", i)
		}
		for j, other := range copies {
			if got := key(e) == key(other); got != (i == j && !e.Unique) {
				t.Errorf("that expressions %d and %d share a key is %t", i, j, got)
			}
		}
	}
}
