package machine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDamageTouchesWhatWasAdded(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var log errorLog
		var added []bounds
		for range 12 {
			start := r.Int32N(60)
			b := bounds{start, start + r.Int32N(6)}
			// No place starts within an earlier one, though it may take in others.
			if !slices.ContainsFunc(added, func(a bounds) bool { return a.start < b.start && b.start <= a.end }) {
				added = append(added, b)
				log.state.damage.add(b.start, b.end)
			}
		}
		for start := range int32(70) {
			end := start + r.Int32N(3)
			want := slices.ContainsFunc(added, func(b bounds) bool { return b.start <= end && start <= b.end })
			if got := log.touches(start, end); got != want {
				t.Fatalf("%v is kept as %v, and touches %d to %d: %t", added, log.state.damage, start, end, got)
			}
		}
	}
}

func TestDamageFromRightToLeftStaysShort(t *testing.T) {
	const last = 10_000
	var log errorLog
	for start := int32(last); start >= 0; start -= 10 {
		log.state.damage.add(start, start+1)
	}
	if n := len(log.state.damage); n > 100 || log.touches(5, 5) {
		t.Errorf("there are %d places, of which the first is %v", n, log.state.damage[0])
	}
	for start := int32(0); start <= last; start += 10 {
		if !log.touches(start+1, start+1) {
			t.Fatalf("the place at %d is lost", start)
		}
	}
}

func TestDamageWithinDamage(t *testing.T) {
	var log errorLog
	log.state.damage.add(0, 100)
	log.state.damage.add(10, 11)
	if !log.touches(50, 50) {
		t.Errorf("%v does not touch 50", log.state.damage)
	}
}
