package event_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/testkit"
)

// The model keeps a list of values for each slot. A reduction to a helper rule joins the lists of its slots, and any
// other reduction replaces them with one value.
func TestValuesAgreeWithListOfLists(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, "S: 'a'+"))
	helper := event.Reduce(g, g.Symbols[g.ByName["'a'+"]].Prods[0])
	r := rand.New(rand.NewPCG(1, 0))
	values := new(event.Values[int])
	var model [][]int
	rounds := testkit.Rounds(5000)
	var spliced, hollow int
	for value := range rounds {
		next := &event.Event{Slot: uint32(len(model))}
		slot := max(0, len(model)-1-r.IntN(3))
		operands := slices.Concat(model[slot:]...)
		switch choice := r.IntN(30); {
		case choice < 14 || len(model) == 0:
			values.Push(next, value)
			model = append(model, []int{value})
		case choice < 18: // An empty production of a helper rule is reduced.
			handlers := make([]event.Handler, event.NumKinds(g))
			values.Bind(g, handlers, nil, nil)
			handlers[helper](next)
			model = append(model, nil)
		case choice < 22: // Another production of a helper rule is reduced, which needs no event.
			model = append(model[:slot], operands)
		case choice < 26:
			values.Replace(&event.Event{Slot: uint32(slot)}, value)
			if len(operands) > len(model)-slot {
				spliced++
			}
			if len(operands) == 0 {
				hollow++
			}
			model = append(model[:slot], []int{value})
		case choice < 28:
			values.Drop(slot)
			model = model[:slot]
		case choice < 29:
			original := values
			values = new(event.Values[int])
			values.CopyFrom(original)
			original.Reset()
		default:
			values.Reset()
			model = nil
		}
		checkValues(t, values, model)
	}
	if min(spliced, hollow) < rounds/1000 {
		t.Errorf("only %d reductions had more values than slots, and %d had none", spliced, hollow)
	}
}

// checkValues also checks that no slice has room to spare, since a callback that appends to it would write there.
func checkValues(t *testing.T, values *event.Values[int], model [][]int) {
	for slot := range model {
		got := values.Operands(&event.Event{Slot: uint32(slot)})
		if want := slices.Concat(model[slot:]...); !slices.Equal(got, want) || cap(got) != len(got) {
			t.Fatalf("slot %d of %v has the operands %v, with capacity %d", slot, model, got, cap(got))
		}
	}
	if all := slices.Concat(model...); len(all) > 0 && values.Result() != all[0] {
		t.Fatalf("the result of %v is %d", model, values.Result())
	}
	if none := values.None(); cap(none) != 0 {
		t.Fatalf("None has the capacity %d", cap(none))
	}
}

func TestBindTellsProductionsApart(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, "S: 'a'+ | ε"))
	var values event.Values[int]
	var called string
	handlers := make([]event.Handler, event.NumKinds(g))
	values.Bind(g, handlers, func(*event.Event) { called = "reduce" }, func(*event.Event) { called = "reduceEmpty" })
	want := map[string]string{"S' → S": "reduce", "S → 'a'+": "reduce", "S → ε": "reduceEmpty"}
	for p := range cfg.Prod(len(g.Prods)) {
		called = ""
		handlers[event.Reduce(g, p)](new(event.Event))
		if name := g.ProdString(p); called != want[name] || event.Splices(g, p) != (called == "") {
			t.Errorf("%s calls %q, and Splices is %t", name, called, event.Splices(g, p))
		}
	}
}

// fill pushes n values on an empty stack, and returns the storage that holds them.
func fill(values *event.Values[int], n int) []int {
	for slot := range uint32(n) {
		values.Push(&event.Event{Slot: slot}, 1)
	}
	return values.Operands(new(event.Event))
}

// A value that stayed behind could keep a user's whole tree from being collected.
func TestResetClearsValuesThatWerePopped(t *testing.T) {
	var values event.Values[int]
	storage := fill(&values, 10)
	values.Replace(new(event.Event), 2)
	values.Reset()
	if !slices.Equal(storage, make([]int, 10)) {
		t.Errorf("the storage still holds %v", storage)
	}
}

func TestLargeStorageIsKeptOnlyWhileItIsUsed(t *testing.T) {
	const large = 100_000
	var values event.Values[int]
	first := &fill(&values, large)[0]
	for i, c := range []struct {
		size int
		kept bool
	}{{large, true}, {1, true}, {1, false}} {
		values.Reset()
		if kept := first == &fill(&values, c.size)[0]; kept != c.kept {
			t.Errorf("that parse %d has the first one's storage is %t", i+2, kept)
		}
	}
}
