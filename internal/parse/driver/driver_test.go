package driver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/model/compact"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// begin returns a driver of t that appends every event to a list.
func begin(t *compact.Table, stored bool, maxDepth int) (*driver.Driver, *[]event.Event) {
	g := t.A.G
	kinds := event.NumKinds(g)
	if !stored {
		kinds += 1 << 12 // too many for a cell
	}
	d := new(driver.Driver)
	events := new([]event.Event)
	d.Init(dense.New(t, slices.Repeat([]bool{true}, kinds), nil), func(*event.Event) bool { return true })
	d.EmitTo(event.NewUniform(g, func(e *event.Event) { *events = append(*events, *e) }))
	d.Begin(0, 0, maxDepth)
	return d, events
}

// feed feeds terminals that are one byte each, up to one that is not shifted.
func feed(d *driver.Driver, terminals []cfg.Symbol) (outcome driver.Outcome) {
	for i, t := range terminals {
		outcome = d.Feed(lexer.Token{Symbol: t, Start: int32(i), End: int32(i + 1)})
		if outcome != driver.Done {
			break
		}
	}
	return outcome
}

// textbookEvents returns the events for the textbook's steps, less the reductions
// that lead to an error.
func textbookEvents(t *compact.Table, terminals []cfg.Symbol) (events []event.Event, accepted bool) {
	g := t.A.G
	var starts []int32
	sure := 0
	for step := range driver.Textbook(t.A.G, t, 0, terminals) {
		here := int32(step.Read)
		slot := len(step.Symbols)
		switch step.Action.Kind {
		case automaton.Shift:
			starts = append(starts[:slot], here)
			kind := event.Shift(terminals[here])
			events = append(events, event.Event{Kind: kind, Slot: uint32(slot), Start: here, End: here + 1})
			sure = len(events)
		case automaton.Reduce:
			starts = append(starts[:slot], here)
			slot -= int(g.Prods[step.Action.Prod].Len)
			kind := event.Reduce(g, step.Action.Prod)
			events = append(events, event.Event{Kind: kind, Slot: uint32(slot), Start: starts[slot], End: here})
		case automaton.Accept:
			return events, true
		}
	}
	return events[:sure], false
}

// wander returns terminals that mostly can come one after another, and then End.
func wander(t *compact.Table, r *rand.Rand) []cfg.Symbol {
	g := t.A.G
	d, _ := begin(t, true, 1<<20)
	var terminals []cfg.Symbol
	for range r.IntN(60) {
		next := cfg.Error + 1 + cfg.Symbol(r.IntN(g.NumTerminals-2))
		if expected := stack.Expected(d.View(), g); len(expected) > 0 && r.IntN(40) > 0 {
			next = expected[r.IntN(len(expected))]
		}
		if next == cfg.End {
			break
		}
		terminals = append(terminals, next)
		d.Feed(lexer.Token{Symbol: next})
	}
	return append(terminals, cfg.End)
}

func TestTunedLoopAgreesWithTextbook(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range testkit.Rounds(300) {
		g := testkit.Random(seed, seed%2 == 0).Grammar(t)
		a := testkit.Must(lr.Build(g, testkit.Methods[seed%len(testkit.Methods)]))(t)
		built, err := table.Build(a, table.AllowConflicts())
		if err != nil { // it could reduce forever
			continue
		}
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		for round := range 10 {
			terminals := wander(hidden.Open(built), r)
			want, accepted := textbookEvents(hidden.Open(built), terminals)
			d, got := begin(hidden.Open(built), round%2 == 0, 1<<20)
			outcome := feed(d, terminals)
			if !slices.Equal(*got, want) || accepted != (outcome == driver.Accepted) {
				t.Fatalf("seed %d, %v: outcome %d and\n%v, want\n%v", seed, terminals, outcome, *got, want)
			}
			verdicts[accepted]++
		}
	}
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("the inputs were too one-sided: %v", verdicts)
	}
}

func TestMoreReductionsThanTheLogHolds(t *testing.T) {
	built := testkit.Table(t, testkit.Builder("s: l 'y' | 'z' l 'z'; l: 'x' l | 'x'"), lr.LALR1)
	symbols := cfg.Convert[cfg.Symbol](testkit.Symbols(t, built.Grammar(), "'x' 'y' 'z'"))
	list := slices.Repeat(symbols[:1], 1000)
	for _, last := range symbols[1:] {
		terminals := slices.Concat(list, []cfg.Symbol{last, cfg.End})
		want, _ := textbookEvents(hidden.Open(built), terminals)
		d, got := begin(hidden.Open(built), true, 1<<20)
		feed(d, terminals)
		if !slices.Equal(*got, want) {
			t.Errorf("before %d: %d events, want %d", last, len(*got), len(want))
		}
	}
	d, _ := begin(hidden.Open(built), true, 999)
	if outcome := feed(d, list); outcome != driver.TooDeep {
		t.Errorf("1000 symbols in room for 999: outcome %d", outcome)
	}
}
