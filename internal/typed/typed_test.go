package typed

import (
	"errors"
	"slices"
	"strconv"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/testkit"
)

// These tests send events by hand, with no table and no driver.

var nowhere cfg.Site

// A rig is an evaluator for a T, and the means to send it events.
type rig[T any] struct {
	t    *testing.T
	g    *cfg.Grammar
	plan event.Plan[T]
	env  *event.Env
	ev   *evaluatorOf[T]
}

func newRig[T any](t *testing.T, start *Node, source string) *rig[T] {
	t.Helper()
	snapshot := Freeze(nowhere, start)
	built := testkit.Must(snapshot.Builder.Build())(t)
	r := &rig[T]{t: t, g: hidden.Open(built), plan: NewPlan[T](snapshot, built)}
	r.env = &event.Env{Source: source}
	r.ev = r.plan.New(r.env).(*evaluatorOf[T])
	return r
}

// reduction returns the kind of event for the one production with these symbols.
func (r *rig[T]) reduction(rhs ...string) event.Kind {
	r.t.Helper()
	hasName := func(x cfg.Symbol, name string) bool { return r.g.Symbols[x].Name == name }
	for p := range cfg.Prod(len(r.g.Prods)) {
		if !r.g.IsStart(p) && slices.EqualFunc(r.g.RHS(p), rhs, hasName) {
			return event.Reduce(r.g, p)
		}
	}
	r.t.Fatalf("no production has the symbols %q", rhs)
	return 0
}

func (r *rig[T]) send(kind event.Kind, slot int, start, end int32) {
	handlers := r.ev.Reserve(slot + 1)
	if r.plan.Wanted[kind] {
		handlers[kind](&event.Event{Kind: kind, Slot: uint32(slot), Start: start, End: end})
	}
}

// shiftDigit sends the shift of the digit at an offset in the source.
func (r *rig[T]) shiftDigit(slot int, offset int32) {
	r.send(event.Shift(r.g.ByName["digit"]), slot, offset, offset+1)
}

func newDigit(g *Grammar) *Node {
	decl := cfg.TokenDecl{Mention: cfg.Mention{Name: "digit"}, Kind: cfg.Patterned, Pattern: `[0-9]`}
	return Token(g, decl, strconv.Atoi, []grammar.TokenOption{})
}

func subtract(a, b int) int { return a - b }

func TestActionReadsPastLiteralsAndConstants(t *testing.T) {
	digit := newDigit(new(Grammar))
	second := Optional(nowhere, Surround[int](nowhere, []string{"-"}, digit, nil), 100)
	r := newRig[int](t, Seq2(nowhere, subtract, digit, second), "7-2")

	r.shiftDigit(0, 0)
	r.shiftDigit(2, 2)
	r.send(r.reduction("digit", "'-'", "digit"), 0, 0, 3)
	if got := r.ev.Result(); got != 5 {
		t.Errorf("7-2 is %d, want 5", got)
	}

	r.shiftDigit(0, 0)
	r.send(r.reduction("digit"), 0, 0, 1)
	if got := r.ev.Result(); got != -93 {
		t.Errorf("7 less an absent 100 is %d, want -93", got)
	}
}

func TestOnlyEventsThatComputeAreWanted(t *testing.T) {
	digit := newDigit(new(Grammar))
	inPlace := Surround[int](nowhere, nil, digit, []string{";"})
	moved := Surround[int](nowhere, []string{"#"}, digit, nil)
	r := newRig[int](t, Choice[int](nowhere, []*Node{inPlace, moved}), "")

	var got []event.Kind
	for kind, wanted := range r.plan.Wanted {
		if wanted {
			got = append(got, event.Kind(kind))
		}
	}
	want := []event.Kind{event.Shift(r.g.ByName["digit"]), r.reduction("'#'", "digit")}
	if !slices.Equal(got, want) {
		t.Errorf("the wanted kinds are %v, want %v", got, want)
	}
}

func TestNestedContextHasItsOwnSpan(t *testing.T) {
	digit := newDigit(new(Grammar))
	inner := Seq2(nowhere, func(c Context, _ int) extent { return c.span }, Here[Context](nowhere), digit)
	both := func(_ int, inner extent, c Context) [2]extent { return [2]extent{inner, c.span} }
	r := newRig[[2]extent](t, Seq3(nowhere, both, digit, inner, Here[Context](nowhere)), "1  2")

	r.shiftDigit(0, 0)
	r.shiftDigit(1, 3)
	r.send(r.reduction("digit", "digit"), 0, 0, 4)
	want := [2]extent{{3, 4}, {0, 4}}
	if got := r.ev.Result(); got != want {
		t.Errorf("the spans are %v, want %v", got, want)
	}
}

func TestFailureStopsTheChain(t *testing.T) {
	digit := newDigit(new(Grammar))
	var r *rig[int]
	inner := Seq1(nowhere, func(n int) int {
		r.env.Err = errors.New("no")
		return n
	}, digit)
	outer := Seq1(nowhere, func(n int) int {
		t.Error("the outer action ran after the inner one failed")
		return n
	}, inner)
	r = newRig[int](t, outer, "1")

	r.shiftDigit(0, 0)
	r.send(r.reduction("digit"), 0, 0, 1)
	if r.env.Err == nil {
		t.Error("the failure is lost")
	}
}

func TestDeepSlotsGrowOnlyTheColumnsInUse(t *testing.T) {
	r := newRig[string](t, Seq1(nowhere, strconv.Itoa, newDigit(new(Grammar))), "8")

	const slot = 4 * shallow
	r.shiftDigit(slot, 0)
	if n := len(r.ev.result.values); n > shallow {
		t.Errorf("a shift of an int made room for %d strings", n)
	}
	r.send(r.reduction("digit"), slot, 0, 1)
	if got := r.ev.result.values[slot]; got != "8" {
		t.Errorf("the value is %q, want 8", got)
	}
}

func TestResetDropsValuesThatHoldMemory(t *testing.T) {
	r := newRig[string](t, Seq1(nowhere, strconv.Itoa, newDigit(new(Grammar))), "8")
	r.shiftDigit(0, 0)
	r.send(r.reduction("digit"), 0, 0, 1)

	clone := r.plan.New(new(event.Env))
	r.ev.CopyTo(clone)
	r.ev.Reset()
	if got := r.ev.Result(); got != "" {
		t.Errorf("Reset left %q", got)
	}
	if got := clone.Result(); got != "8" {
		t.Errorf("the copy has %q, want 8", got)
	}
}

func TestSnapshotsShareNoStartRule(t *testing.T) {
	g := new(Grammar)
	digit := newDigit(g)
	rule := Rule[int](nowhere, g, "input")
	Is[int](nowhere, rule, []*Node{digit, digit, digit}) // three leave spare capacity

	starts := []*Node{List[int](nowhere, cfg.Star, rule), List[int](nowhere, cfg.Plus, rule)}
	snapshots := []*Snapshot{Freeze(nowhere, starts[0]), Freeze(nowhere, starts[1])}
	for i, s := range snapshots {
		last := hidden.Open(s.Builder).Alts[3]
		if last.Rule != "whole input" || last.Expr != &starts[i].expr || s.alts[3] != starts[i] {
			t.Errorf("snapshot %d starts with %s: %v", i, last.Rule, last.Expr)
		}
	}
}
