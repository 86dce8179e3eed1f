package cfg

// Derivers returns which symbols derive a sequence, perhaps empty, of the
// symbols that are given. Given none, they are the nullable symbols.
func (g *Grammar) Derivers(given func(Symbol) bool) []bool {
	derives := make([]bool, len(g.Symbols))
	missing := make([]int32, len(g.Prods)) // symbols of each production not yet known to derive one
	lastUse, earlierUse := g.uses()
	var queue []Symbol
	mark := func(s Symbol) {
		if !derives[s] {
			derives[s] = true
			queue = append(queue, s)
		}
	}
	for s := range g.Symbols {
		if given(Symbol(s)) {
			mark(Symbol(s))
		}
	}
	for p := range g.Prods {
		missing[p] = g.Prods[p].Len
		if missing[p] == 0 {
			mark(g.Prods[p].LHS)
		}
	}
	for i := 0; i < len(queue); i++ {
		for use := lastUse[queue[i]]; use != 0; use = earlierUse[use-1] {
			p := g.ProdOf[use-1]
			missing[p]--
			if missing[p] == 0 {
				mark(g.Prods[p].LHS)
			}
		}
	}
	return derives
}

// uses returns a linked list, for each symbol, of the items that have it after
// the dot. A link is an item plus one, and 0 ends the list.
func (g *Grammar) uses() (last, earlier []Item) {
	last = make([]Item, len(g.Symbols))
	earlier = make([]Item, len(g.After))
	for i, s := range g.After {
		if s != None {
			earlier[i] = last[s]
			last[s] = Item(i + 1)
		}
	}
	return last, earlier
}

// NullableRests reports for each item whether all after its dot is nullable.
func (g *Grammar) NullableRests() []bool {
	rest := make([]bool, len(g.After))
	for i := len(rest) - 1; i >= 0; i-- {
		s := g.After[i]
		rest[i] = s == None || g.Symbols[s].Nullable && rest[i+1]
	}
	return rest
}
