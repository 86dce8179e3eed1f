package runtime

import "slices"

// An errorLog is what has gone wrong in a parse.
type errorLog struct {
	errs   ErrorList
	over   bool // the parse has ended, well or badly
	damage damage
}

// fail ends the parse with err.
func (l *errorLog) fail(err error) {
	if !l.over {
		l.errs = append(l.errs, err)
		l.over = true
	}
}

// err returns the errors so far, or nil.
func (l *errorLog) err() error {
	if len(l.errs) == 0 {
		return nil
	}
	return l.errs
}

// damage lists in order the places whose value is not simply that of their
// text, because the input was changed there or a callback failed.
type damage []bounds

// add adds the bounds of an event or token, which take in the places that start
// within them.
func (d *damage) add(from, to int32) {
	list := *d
	place := bounds{min(from, to), to}
	first, _ := slices.BinarySearchFunc(list, place.start, bounds.compareStart)
	end := first
	for ; end < len(list) && list[end].start <= place.end; end++ {
		place.end = max(place.end, list[end].end)
	}
	// Right recursion adds places from the last to the first, and to make room
	// for each would be quadratic. So many later ones become one.
	const many = 64
	if last := len(list) - 1; last-end > many {
		list = append(list[:end], bounds{list[end].start, list[last].end})
	}
	*d = slices.Replace(list, first, end, place)
}

// touches reports whether some place is within the bounds or at their edges.
func (d damage) touches(start, end int32) bool {
	i, _ := slices.BinarySearchFunc(d, start, bounds.compareEnd)
	return i < len(d) && d[i].start <= end
}
