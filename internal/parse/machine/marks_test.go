package machine_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/testkit"
)

type mark struct {
	offset, reach int
	key           string
	events        int // before it
}

// parsePart parses a text from a mark, and returns all the later marks and whether it has a value.
func (r *recorder) parsePart(text string, from mark) (marks []mark, accepted bool) {
	part := machine.Part{Text: text, Size: len(text), Offset: from.offset, Key: from.key, Next: from.offset + 1}
	part.Mark = func(m machine.Mark) bool {
		marks = append(marks, mark{m.Offset, m.Reach, string(m.Key), len(r.events)})
		part.Next = m.Offset + 1
		return true
	}
	machine.ParsePart(r.reset(), &part)
	accepted, _ = r.Finish()
	return marks, accepted
}

// since returns events with their bounds counted from an offset, and cut off there.
func since(offset int, events []event.Event) (moved []event.Event) {
	for _, e := range events {
		e.Start = max(0, e.Start-int32(offset))
		e.End -= int32(offset)
		moved = append(moved, e)
	}
	return moved
}

func TestParseGoesOnFromAKey(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	m := statements(t).recorder()
	resumed := 0
	for range testkit.Rounds(40) {
		text := statement(r) + statement(r)
		machine.ParseText(m.reset(), text)
		whole := m.events
		marks, accepted := m.parsePart(text, mark{})
		if !accepted || !slices.Equal(m.events, whole) {
			t.Fatalf("%s: with marks it is accepted (%t) by\n%v, want\n%v", text, accepted, m.events, whole)
		}
		for i, from := range marks {
			// Only one character is kept of the text before the mark.
			later, accepted := m.parsePart(text[from.offset-1:], mark{offset: 1, key: from.key})
			got, want := since(1, m.events), since(from.offset, whole[from.events:])
			sameKey := func(a, b mark) bool { return a.key == b.key }
			if !accepted || !slices.Equal(got, want) || !slices.EqualFunc(later, marks[i+1:], sameKey) {
				t.Fatalf("%s from %d: accepted %t, %d marks and\n%v, want\n%v",
					text, from.offset, accepted, len(later), got, want)
			}
			resumed++
		}
	}
	if resumed < 200 {
		t.Errorf("there were only %d marks", resumed)
	}
}

func TestMarkDoesNotDependOnTextPastItsReach(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	m := statements(t).recorder()
	for range testkit.Rounds(40) {
		text := statement(r) + statement(r) + "   "
		marks, _ := m.parsePart(text, mark{})
		whole := m.events
		for _, want := range marks {
			if want.reach > len(text) {
				continue
			}
			other := text[:want.reach] + []string{"", "5", "x", ".5", "!", ";"}[r.IntN(6)]
			got, _ := m.parsePart(other, mark{})
			same := func(m mark) bool { return m.offset == want.offset && m.key == want.key && m.events == want.events }
			if !slices.ContainsFunc(got, same) || !slices.Equal(m.events[:want.events], whole[:want.events]) {
				t.Fatalf("%q has the mark %v, but %q has %v", text, want, other, got)
			}
		}
	}
}

func TestPartEnds(t *testing.T) {
	m := statements(t).recorder()
	text := strings.Repeat("{}", 10)
	for name, c := range map[string]struct {
		text     string
		change   func(*machine.Settings)
		accepted bool
		end      int32 // of the last event
	}{
		"at a mark":                {text, func(*machine.Settings) {}, true, 7},
		"at an error, with Repair": {"{}}" + text, func(s *machine.Settings) { s.Repair = true }, false, 2},
		"if the input is too long": {text, func(s *machine.Settings) { s.MaxBytes = 99 }, false, 0},
	} {
		c.change(m.reset().Settings())
		stop := func(machine.Mark) bool { return false }
		machine.ParsePart(&m.Machine, &machine.Part{Text: c.text, Size: 100, Next: 7, Mark: stop})
		var end int32
		for _, e := range m.events {
			end = e.End
		}
		if accepted, _ := m.Finish(); accepted != c.accepted || end != c.end {
			t.Errorf("%s: accepted %t, up to %d", name, accepted, end)
		}
	}
}
