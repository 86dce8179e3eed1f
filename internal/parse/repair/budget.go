package repair

// budget returns the steps that the next search may take, or 0 if it is not to
// be made.
//
// A search may run on to twice its budget to judge what it has found. It cannot
// stop within a token, though, and one token can be the rest of the input. What
// is overspent so is a debt, which later searches pay by not being made. So all
// of them together take no more than they were granted, and one such token.
func (p *Planner) budget() int {
	budget := min(stepsPerRepair, int(max(leastSteps, stepsPerParse-p.searched)))
	if p.Allowance != 0 {
		budget = p.Allowance
	}
	const overrun = 3 // twice, and a margin for tokens of ordinary length
	p.granted += overrun * int64(budget)
	if p.searched > p.granted {
		return 0
	}
	return budget
}
