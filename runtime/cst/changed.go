package cst

// changed returns the range of the new tree in which it may differ from the old. The
// two have so many chunks in common at their start and at their end.
func (s splice) changed(now *Tree, atStart, atEnd int32) Range {
	was := stretchOf(s.old, atStart, atEnd)
	is := stretchOf(now, atStart, atEnd)
	for was.size > 0 && is.size > 0 && s.isSameBefore(was.first, is.first) {
		was.dropFirst()
		is.dropFirst()
	}
	for was.size > 0 && is.size > 0 && s.isSameAfter(was.last, is.last) {
		was.dropLast()
		is.dropLast()
	}

	// No record that differs reaches further back than to a leaf of the lowest slot among
	// them, and no later one is led by them to reach further.
	changed := Range{Start: int(s.start), End: int(s.start) + len(s.text)}
	lowest := min(was.lowest(), is.lowest())
	if lowest == none {
		return changed
	}
	first := is.first
	if !was.startsAt(lowest) || !is.startsAt(lowest) {
		first = is.before.leafUpTo(lowest)
	}
	switch {
	case !first.Exists():
		changed.Start = 0
	case first.record().isLeaf():
		changed.Start = min(changed.Start, int(first.bounds().start))
	}
	if is.last.Exists() {
		_, end := is.last.extent()
		changed.End = max(changed.End, int(end))
	}
	return changed
}

// isSameBefore reports whether two records are alike, and come before the edit.
func (s splice) isSameBefore(was, is Node) bool {
	if !isAlike(was, is) {
		return false
	}
	return !was.record().isLeaf() || was.bounds() == is.bounds() && was.bounds().end <= s.start
}

// isSameAfter reports whether two records are alike, and come after the edit.
func (s splice) isSameAfter(was, is Node) bool {
	if !isAlike(was, is) || !was.record().isLeaf() {
		return isAlike(was, is)
	}
	b := was.bounds()
	if b.start == b.end { // wherever the token before has come to end
		return is.bounds().start == is.bounds().end
	}
	return b.start >= s.end && is.bounds() == bounds{b.start + s.growth(), b.end + s.growth()}
}

func isAlike(a, b Node) bool {
	return a.record().slot == b.record().slot && a.record().kind == b.record().kind
}

// A stretch is some records in a row.
type stretch struct {
	before      Node // the record before them, if any
	first, last Node // if there are none, last is before
	size        int
}

// stretchOf returns the records of a tree but for those of so many chunks at each end.
func stretchOf(t *Tree, atStart, atEnd int32) stretch {
	end := t.chunks.count - atEnd
	s := stretch{
		before: t.lastOf(t.chunks.number(atStart - 1)),
		first:  t.firstOf(t.chunks.number(atStart)),
		last:   t.lastOf(t.chunks.number(end - 1)),
	}
	for number := atStart; number < end; number++ {
		s.size += len(t.chunks.number(number).chunk.records)
	}
	return s
}

func (s *stretch) dropFirst() {
	s.before = s.first
	s.first = s.first.next()
	s.size--
}

func (s *stretch) dropLast() {
	s.last = s.last.previous()
	s.size--
}

// lowest returns the lowest slot of the records, or none.
func (s *stretch) lowest() int32 {
	lowest := int32(none)
	n := s.first
	for range s.size {
		lowest = min(lowest, n.record().slot)
		n = n.next()
	}
	return lowest
}

// startsAt reports whether the first of the records is a leaf with a slot.
func (s *stretch) startsAt(slot int32) bool {
	return s.size > 0 && s.first.record().isLeaf() && s.first.record().slot == slot
}
