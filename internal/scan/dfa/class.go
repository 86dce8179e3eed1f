package dfa

import "slices"

// classify divides the characters into classes that no set tells apart, and
// returns the classes in each set.
func (d *DFA) classify(sets [][]rune) [][]Class {
	d.findBounds(sets)
	made := d.splitClasses(sets)
	d.renumberClasses(made)
	for c := range d.ascii {
		d.ascii[c] = d.search(rune(c))
	}
	members := make([][]Class, len(sets))
	latest := make([]int, d.NumClasses) // the last set that has each class, plus one
	for i, set := range sets {
		d.eachInterval(set, func(j int) {
			if class := d.classes[j]; latest[class] != i+1 {
				latest[class] = i + 1
				members[i] = append(members[i], class)
			}
		})
		slices.Sort(members[i])
	}
	return members
}

// findBounds cuts the characters into intervals at both ends of every range.
func (d *DFA) findBounds(sets [][]rune) {
	d.bounds = []rune{0}
	for _, set := range sets {
		for i := 0; i < len(set); i += 2 {
			d.bounds = append(d.bounds, set[i], set[i+1]+1)
		}
	}
	slices.Sort(d.bounds)
	d.bounds = slices.Compact(d.bounds)
}

// eachInterval calls visit with the index of each interval in set.
func (d *DFA) eachInterval(set []rune, visit func(interval int)) {
	j := 0
	for i := 0; i < len(set); i += 2 {
		lo, hi := set[i], set[i+1]
		if near := min(j+1, len(d.bounds)-1); d.bounds[near] == lo { // as it mostly is in a set like \pL
			j = near
		} else {
			j, _ = slices.BinarySearch(d.bounds, lo)
		}
		for ; d.bounds[j] <= hi; j++ {
			visit(j)
		}
	}
}

// splitClasses starts with one class, and lets each set move its intervals out
// of their classes into new ones. It returns how many classes it made, some of
// which are left empty.
func (d *DFA) splitClasses(sets [][]rune) int {
	d.classes = make([]Class, len(d.bounds))
	movedTo := []Class{0}
	for _, set := range sets {
		first := Class(len(movedTo))
		d.eachInterval(set, func(j int) {
			old := d.classes[j]
			if movedTo[old] < first {
				movedTo[old] = Class(len(movedTo))
				movedTo = append(movedTo, 0)
			}
			d.classes[j] = movedTo[old]
		})
	}
	return len(movedTo)
}

// renumberClasses numbers from 0 those of the classes made that are not empty.
func (d *DFA) renumberClasses(made int) {
	number := make([]Class, made) // plus one, or 0 if it has none yet
	for j, old := range d.classes {
		if number[old] == 0 {
			d.NumClasses++
			number[old] = Class(d.NumClasses)
		}
		d.classes[j] = number[old] - 1
	}
}
