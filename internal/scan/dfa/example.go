package dfa

import "unicode/utf8"

// An Example is a shortest text that leads to a state in which some rule matches.
type Example struct {
	Text  string
	State State
}

// Examples returns an Example for each state of a mode that has one, the
// shortest first. Their characters are easy to read where there is a choice.
func (d *DFA) Examples(mode int) (examples []Example) {
	alphabet := d.alphabet()
	seen := map[State]bool{Dead: true, d.Starts[mode]: true}
	for queue := []Example{{State: d.Starts[mode]}}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		if len(d.Accepts[from.State]) > 0 {
			examples = append(examples, from)
		}
		for _, c := range alphabet {
			if to := d.Next(from.State, d.Class(c)); !seen[to] {
				seen[to] = true
				queue = append(queue, Example{Text: from.Text + string(c), State: to})
			}
		}
	}
	return examples
}

// Reach returns the given states and all that they lead to, each once.
func (d *DFA) Reach(from []State) (states []State) {
	seen := make([]bool, len(d.Accepts))
	add := func(s State) {
		if !seen[s] {
			seen[s] = true
			states = append(states, s)
		}
	}
	for _, s := range from {
		add(s)
	}
	for i := 0; i < len(states); i++ {
		for c := range Class(d.NumClasses) {
			add(d.Next(states[i], c))
		}
	}
	return states
}

// alphabet returns a character of each class, the easiest to read first.
func (d *DFA) alphabet() (alphabet []rune) {
	const easy = "xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW" +
		"_+-*/=<>.,:;!?#$%&@^|~()[]{}'`\"\\ \n\t"
	seen := make([]bool, d.NumClasses)
	for _, c := range append([]rune(easy), d.bounds...) {
		if utf8.ValidRune(c) && !seen[d.Class(c)] {
			seen[d.Class(c)] = true
			alphabet = append(alphabet, c)
		}
	}
	return alphabet
}
