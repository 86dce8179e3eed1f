package shadow

import (
	"iter"
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file searches for sentences that the lexer loses.

const (
	maxSteps    = 20_000_000 // for all searches of a Finder, which share them equally
	searchSteps = 300_000    // for one, at most
	maxForks    = 100        // pairs of stacks, from one place
)

// A Loss is a sentence of the grammar that its parser rejects as text.
type Loss struct {
	Start cfg.Symbol
	Text  string
	Site  cfg.Site // of the alternative or the pattern to skip that takes the token's text
}

// begin readies f for a search, and reports whether there are steps left for it.
func (f *Finder) begin() bool {
	if f.reader == nil {
		f.reader = newReader(f.g)
		f.before = f.a.Predecessors()
		f.shortest = f.g.ShortestWith(f.unwritable())
		f.findRoutes()
		f.share = min(searchSteps, maxSteps/(len(f.Ties())+1))
	}
	f.limit = min(f.steps+f.share, maxSteps)
	return !f.spent()
}

// places yields prefixes after which all the terminals can come, with their
// stacks. What can come depends on more than the top state, so it tries a second
// round with every way into each state.
func (f *Finder) places(terminals ...cfg.Symbol) iter.Seq2[prefix, *stack] {
	return func(yield func(prefix, *stack) bool) {
		try := func(p prefix) bool {
			s := f.run(p)
			fits := !slices.ContainsFunc(terminals, func(t cfg.Symbol) bool { return f.read(s, t) == nil })
			return !f.spent() && (!fits || yield(p, s))
		}
		states := f.statesFor(terminals)
		for _, s := range states {
			if !try(f.prefixOf(s)) {
				return
			}
		}
		for _, s := range states {
			for _, from := range f.before(s) {
				length := f.routes[from].length + f.shortest.Len(f.a.Symbol[s])
				if from == f.routes[s].from || length > longest {
					continue
				}
				if !try(f.prefixOf(from).with(f.shortest.Append(nil, f.a.Symbol[s])...)) {
					return
				}
			}
		}
	}
}

// statesFor returns the states that have an action on each of the terminals, the
// nearest first.
func (f *Finder) statesFor(terminals []cfg.Symbol) (states []automaton.State) {
	f.steps += len(f.routes) / 8 // a look at a state is cheaper than a step
	for s := range automaton.State(len(f.routes)) {
		refuses := func(t cfg.Symbol) bool { return f.a.Action(s, t).Kind == automaton.Error }
		if f.routes[s].length <= longest && !slices.ContainsFunc(terminals, refuses) {
			states = append(states, s)
		}
	}
	slices.SortStableFunc(states, func(a, b automaton.State) int { return f.routes[a].length - f.routes[b].length })
	return states
}

// Losses yields sentences that are rejected once the winner of a tie is read in
// place of the loser: one for each alternative that reads the winner so.
func (f *Finder) Losses(tie Tie) iter.Seq[Loss] {
	return func(yield func(Loss) bool) {
		if !f.begin() {
			return
		}
		done := map[int]bool{}
		tried := map[[2]position]bool{}
		for p, s := range f.places(tie.Winner.Symbol, tie.Loser.Symbol) {
			first := fork{
				prefix: p.with(tie.Loser.Symbol),
				meant:  f.read(s, tie.Loser.Symbol),
				read:   f.read(s, tie.Winner.Symbol),
			}
			if f.spent() {
				return
			}
			taker := f.g.ProdOf[f.a.States[first.read.top].Kernel[0]]
			if done[f.g.Prods[taker].Alt] || tried[first.key()] {
				continue
			}
			tried[first.key()] = true
			text, ok := f.lose(tie, first)
			if !ok {
				continue
			}
			done[f.g.Prods[taker].Alt] = true
			if !yield(Loss{Start: f.g.StartSymbol(int(p.start)), Text: text, Site: f.g.Site(taker)}) {
				return
			}
		}
	}
}

// A fork is a prefix with the loser of a tie in it, the stack after that, and
// the stack if the winner is read instead.
type fork struct {
	prefix      prefix
	meant, read *stack
}

// A position is the top states of a stack. The search takes stacks that have the
// same for alike.
type position [3]automaton.State

func (k fork) key() (key [2]position) {
	for i, s := range []*stack{k.meant, k.read} {
		for j := 0; j < len(key[i]) && s != nil; j++ {
			key[i][j] = s.top + 1
			s = s.below
		}
	}
	return key
}

// lose searches breadth first for a way to go on from first that suits only what
// was meant, and returns the text of the sentence.
func (f *Finder) lose(tie Tie, first fork) (string, bool) {
	marked := len(first.prefix.terminals) - 1
	seen := map[[2]position]bool{}
	forks := []fork{first}
	for i := 0; i < len(forks) && !f.spent(); i++ {
		k := forks[i]
		if k.meant.equal(k.read) {
			continue
		}
		if text, ok := f.showLoss(tie, k.prefix, marked); ok {
			return text, true
		}
		if k.read == nil || i >= maxForks {
			continue
		}
		for t := cfg.Error; f.g.IsTerminal(t); t++ {
			meant := f.read(k.meant, t)
			if meant == nil || f.shortest.Len(t) > longest {
				continue
			}
			next := fork{prefix: k.prefix.with(t), meant: meant, read: f.read(k.read, t)}
			if !seen[next.key()] {
				seen[next.key()] = true
				forks = append(forks, next)
			}
		}
	}
	return "", false
}

// showLoss finishes p, whose marked terminal is the loser of a tie, and returns
// its text if the tie makes the parser reject it.
func (f *Finder) showLoss(tie Tie, p prefix, marked int) (string, bool) {
	p, ok := f.finish(p)
	if !ok {
		return "", false
	}
	misread := p.with(cfg.End)
	misread.terminals[marked] = tie.Winner.Symbol
	if f.run(misread) != nil {
		return "", false
	}
	for _, gap := range f.gaps() {
		s, ok := f.spell(p.terminals, marked, tie.Text, gap)
		if !ok {
			break
		}
		tokens, sure := f.rejects(p.start, s.text)
		if !sure || !readsAs(tokens, misread.terminals[:marked+1]) {
			continue
		}
		if int(tokens[marked].Start) == s.start && int(tokens[marked].End) == s.end {
			return s.text, true
		}
	}
	return "", false
}

// Swallowed returns a sentence that is rejected, with spaces between its tokens
// or without, because a longer text to skip begins with the token of r.
func (f *Finder) Swallowed(r *cfg.LexRule) (Loss, bool) {
	if !f.beginsSkip(r) || !f.begin() {
		return Loss{}, false
	}
	word := f.words[r.Modes[0]][r.Symbol]
	for p := range f.places(r.Symbol) {
		marked := len(p.terminals)
		p, ok := f.finish(p.with(r.Symbol))
		if !ok {
			continue
		}
		text, skip := f.swallower(p, marked, word)
		if skip == nil {
			continue
		}
		tight, _ := f.spell(p.terminals, marked, word, "")
		if _, sure := f.rejects(p.start, tight.text); sure {
			return Loss{Start: f.g.StartSymbol(int(p.start)), Text: text, Site: skip.Site}, true
		}
	}
	return Loss{}, false
}

// beginsSkip reports whether some text of r could go on as text to skip.
func (f *Finder) beginsSkip(r *cfg.LexRule) bool {
	return slices.ContainsFunc(f.examples[r.Modes[0]], func(e dfa.Example) bool {
		matches := slices.ContainsFunc(f.dfa.Accepts[e.State], func(i dfa.Rule) bool { return f.rule(i) == r })
		return matches && slices.ContainsFunc(f.plain(f.dfa.Alive[e.State]), skips)
	})
}

// swallower spells p. If the parser rejects that text, having skipped the marked
// token, it returns the rule that did so.
func (f *Finder) swallower(p prefix, marked int, word string) (string, *cfg.LexRule) {
	s, ok := f.spell(p.terminals, marked, word, " ")
	if !ok {
		return "", nil
	}
	tokens, sure := f.rejects(p.start, s.text)
	if !sure || !readsAs(tokens, p.terminals[:marked]) || int(tokens[marked].Start) < s.end {
		return "", nil
	}
	if marked > 0 && int(tokens[marked-1].End) > s.start {
		return "", nil
	}
	for end := int(tokens[marked].Start); end > s.end; end-- {
		rules := f.plain(f.dfa.Matches(s.text[s.start:end], s.mode))
		if i := slices.IndexFunc(rules, skips); i >= 0 {
			return s.text, rules[i]
		}
	}
	return "", nil
}
