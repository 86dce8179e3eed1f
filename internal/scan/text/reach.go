package text

import "strings"

// A reach records how much of a text has been looked at. The end of the input counts as
// one more byte.
type reach struct {
	latest  int // the end of what has been seen since Watch
	earlier int // and of all that was seen before

	// What a CR means depends on whether the text has an LF: see LineEnd. These are set
	// for a whole text that has a CR to fold.
	firstCR   int
	crSettled int // just past the first LF, or else past the end of the text
}

func (r *reach) noteLineEnds(input string) {
	r.firstCR = strings.IndexByte(input, '\r')
	r.crSettled = len(input) + 1
	if lf := strings.IndexByte(input, '\n'); lf >= 0 {
		r.crSettled = lf + 1
	}
}

// settled returns the end of all that decides the meaning of the bytes before end.
func (r *reach) settled(end int) int {
	if end > r.firstCR {
		return max(end, r.crSettled)
	}
	return end
}

// See notes that the bytes before end have been looked at. The other methods of Text
// do so by themselves; See is for a caller that reads Bytes.
func (t *Text) See(end int) { t.reach.latest = max(t.reach.latest, end) }

// Watch starts a new measurement of Reach, at an offset.
func (t *Text) Watch(offset int) {
	t.reach.earlier = max(t.reach.earlier, t.reach.latest)
	t.reach.latest = offset
}

// Reach returns the offset from which the text has had no effect since Watch. It is the
// length of the text plus one if its end has had one.
func (t *Text) Reach() int { return min(t.reach.settled(t.reach.latest), len(t.Bytes)+1) }

// Furthest is like Reach for all that has been looked at since the text was loaded.
func (t *Text) Furthest() int { return t.reach.settled(max(t.reach.earlier, t.reach.latest)) }
