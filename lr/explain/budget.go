package explain

// A budget counts the steps that the searches of one kind take, for all the conflicts of an automaton.
type budget struct {
	steps int // This is the bound that MaxSteps sets.
	spent int
}

// allowance returns how many steps the next search may take.
func (b *budget) allowance() int {
	if b.spent/10 > b.steps {
		return b.steps / 50
	}
	return b.steps
}

// exhausted reports whether all the searches together have reached the bound.
func (b *budget) exhausted() bool { return b.spent >= b.steps }
