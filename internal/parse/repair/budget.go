package repair

// A budget keeps account of the searches of one parse.
type budget struct {
	searched int64 // the steps that they have spent
	granted  int64 // and that they may have spent
}

// next returns the steps that the next search may take, or 0 if it is not to
// be made. See Planner for the allowance.
//
// A search may run on to twice its budget to judge what it has found. It cannot
// stop within a token, though, and one token can be the rest of the input. What
// is overspent so is a debt, which later searches pay by not being made. So all
// of them together take no more than they were granted, and one such token.
func (b *budget) next(allowance int) int {
	steps := min(stepsPerRepair, int(max(leastSteps, stepsPerParse-b.searched)))
	if allowance != 0 {
		steps = allowance
	}
	const overrun = 3 // twice, and a margin for tokens of ordinary length
	b.granted += overrun * int64(steps)
	if b.searched > b.granted {
		return 0
	}
	return steps
}
