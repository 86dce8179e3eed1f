package glr_test

import (
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
)

// decide has a driver read text up to limit, with a Decider or without. It returns the events.
func (l *language) decide(text string, limit int, decides bool) (kinds []event.Kind, outcome driver.Outcome) {
	var s lexer.Scanner
	var at lexer.Cursor
	s.Init(l.lexer)
	s.Text.Load(text)
	s.Start(&at)
	d := &l.begin().driver
	d.EmitTo(event.NewUniform(l.g, func(e *event.Event) { kinds = append(kinds, e.Kind) }))
	d.Reader.Init(&s)
	d.Reader.Seek(&at)
	var decider driver.Decider
	if decides {
		short := new(glr.Decider)
		short.Init(l.table, d.Stack(), d.Reader.Peeker())
		decider = short
	}
	_, outcome = d.Read(limit, decider)
	return kinds, outcome
}

// Whatever a Decider settles must be common to all the readings that a Fork finds.
func TestDeciderAgreesWithFork(t *testing.T) {
	helped := 0
	for l, r := range randomLanguages(t, 400) {
		for length := range 8 {
			sentence, ok := l.wander(r, length)
			if !ok {
				continue
			}
			var text string
			for _, x := range sentence {
				text += l.g.Symbols[x].Text
			}
			p := l.begin()
			p.fork.Open()
			p.feed(append(sentence, cfg.End)...)
			if readings(p.fork.Forest(), p.fork.Root()) > 200 {
				continue
			}
			got, outcome := l.decide(text, len(text), true)
			all := l.events(p.fork.Forest(), p.fork.Root())
			for _, want := range all {
				want = want[:len(want)-1] // the driver accepts with no event
				if outcome != driver.Accepted {
					want = want[:min(len(got), len(want))]
				}
				if !slices.Equal(got, want) {
					t.Fatalf("%v\n%s: %v, but a reading has %v", l.grammar, text, got, want)
				}
			}
			if alone, _ := l.decide(text, len(text), false); len(got) > len(alone) {
				helped++
			}
		}
	}
	if helped < 100 {
		t.Errorf("the decider has helped with only %d sentences", helped)
	}
}

// events returns those of each reading of a node.
func (l *language) events(f *glr.Forest, id glr.NodeID) (all [][]event.Kind) {
	n := f.Nodes[id]
	switch {
	case id == 0:
		return [][]event.Kind{nil}
	case n.First == 0:
		return [][]event.Kind{{event.Shift(n.Symbol)}}
	}
	for p := n.First; p != 0; p = f.Pack(p).Next {
		var own []event.Kind
		if n.Symbol != cfg.None {
			own = append(own, event.Reduce(l.g, f.Pack(p).Prod))
		}
		for _, head := range l.events(f, f.Pack(p).Head) {
			for _, tail := range l.events(f, f.Pack(p).Tail) {
				all = append(all, slices.Concat(head, tail, own))
			}
		}
	}
	return all
}

func TestDeciderGivesUpWhereItIsUnsure(t *testing.T) {
	l := compile(t, testkit.Builder("s: a '.' '>' '>' '!' | b '.' '>>' '?' | b '.' '?'; a: 'n'; b: 'n'"))
	for _, c := range []struct {
		text  string
		limit int
		want  int // events
	}{
		{"n.?", 3, 5},
		{"n.?", 2, 1},   // the token that decides is past the limit
		{"n.>>!", 5, 1}, // the stack that cannot take the longest token reads a shorter one
		{"n.> >!", 6, 7},
	} {
		if got, _ := l.decide(c.text, c.limit, true); len(got) != c.want {
			t.Errorf("%s up to %d: %d events, want %d", c.text, c.limit, len(got), c.want)
		}
	}
}
