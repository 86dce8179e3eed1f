package explain

import (
	"encoding/binary"
	"slices"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// This file searches for a sentence that a remedy loses: one that the automaton
// accepts by some choice at its conflicts, and the mended one by none.
//
// Both read the same tokens, breadth first, from the start of the input and from
// each conflict. On the way, each prefix is tried with its shortest endings, which
// reaches sentences far longer than the search is deep.

const (
	maxSentence = 200 // tokens before a conflict, and in an ending
	maxEndings  = 4   // tried for one prefix
)

// A lossFinder looks for a sentence that each remedy loses, within one budget for them all.
type lossFinder struct {
	a        *automaton.Automaton // This is the automaton before any remedy.
	shortest *cfg.Shortest
	budget   budget
}

// An opening is the first tokens of an input, and the state in which it starts.
type opening struct {
	start  automaton.State
	tokens []cfg.Symbol
}

// openings returns a shortest input up to each finding, with its lookahead.
func (l *lossFinder) openings(findings []finding) []opening {
	var list []opening
	for _, f := range findings {
		var symbols []cfg.Symbol
		for _, s := range f.prefix[1:] {
			symbols = append(symbols, l.a.Symbol[s])
		}
		if l.shortest.Len(symbols...) <= maxSentence {
			list = append(list, opening{f.prefix[0], append(l.shortest.Append(nil, symbols...), f.lookahead)})
		}
	}
	slices.SortStableFunc(list, func(a, b opening) int { return len(a.tokens) - len(b.tokens) })
	return list
}

// A probe is an opening as both machines have read it.
type probe struct {
	opening
	before, after reading
}

// A comparison is one search for a lost sentence.
type comparison struct {
	before, after *machine
	shortest      *cfg.Shortest
	allowance     int
	queue         []probe
	seen          map[string]bool
	lost          []cfg.Symbol // with End
}

// lostSentence returns a sentence, with End, that mended loses, or nil if it finds none.
func (l *lossFinder) lostSentence(mended *automaton.Automaton, findings []finding) []cfg.Symbol {
	openings := l.openings(findings)

	// Stacks that grow by empty productions would use up the steps, so at first
	// they may grow only a little.
	for _, maxRise := range []int{1, 2, maxStacks} {
		c := l.newComparison(mended)
		c.before.maxRise = maxRise
		c.run(openings)
		l.budget.spent += c.before.steps + c.after.steps
		if c.lost != nil || !c.before.cut {
			return c.lost
		}
	}
	return nil
}

func (l *lossFinder) newComparison(mended *automaton.Automaton) *comparison {
	return &comparison{
		before:    newMachine(l.a),
		after:     newMachine(mended),
		shortest:  l.shortest,
		allowance: l.budget.allowance(),
		seen:      map[string]bool{},
	}
}

func (c *comparison) run(openings []opening) {
	g := c.before.G
	for i, o := range openings {
		if i == 0 || !c.done() {
			c.visit(c.begin(o.start), o.tokens...)
		}
	}
	for start := range automaton.State(len(g.Starts)) {
		c.visit(c.begin(start))
	}
	for ; len(c.queue) > 0 && !c.done(); c.queue = c.queue[1:] {
		for t := cfg.Error + 1; g.IsTerminal(t) && !c.done(); t++ {
			c.visit(c.queue[0], t)
		}
	}
}

func (c *comparison) done() bool { return c.lost != nil || c.before.steps+c.after.steps > c.allowance }

func (c *comparison) begin(start automaton.State) probe {
	return probe{opening: opening{start: start}, before: c.before.begin(start), after: c.after.begin(start)}
}

// visit queues p with more tokens, unless that is nothing new, and tries its endings.
func (c *comparison) visit(p probe, tokens ...cfg.Symbol) {
	if slices.Contains(tokens, cfg.End) {
		c.try(p, tokens)
		return
	}
	p.before = c.before.read(p.before, tokens...)
	if len(p.before.stacks) == 0 {
		return
	}
	p.after = c.after.read(p.after, tokens...)
	key := p.key()
	if c.seen[key] {
		return
	}
	c.seen[key] = true
	p.tokens = slices.Concat(p.tokens, tokens)
	c.queue = append(c.queue, p)
	c.try(p, []cfg.Symbol{cfg.End})
	for _, s := range p.before.stacks[:min(len(p.before.stacks), maxEndings)] {
		if rest, ok := c.before.complete(s, c.shortest); ok && len(rest) > 0 {
			c.try(p, append(rest, cfg.End))
		}
	}
}

// try records the sentence that rest makes of p, if it is the shortest lost yet.
func (c *comparison) try(p probe, rest []cfg.Symbol) {
	if c.lost != nil && len(c.lost) <= len(p.tokens)+len(rest) {
		return
	}
	if c.after.read(p.after, rest...).rejected() && len(c.before.read(p.before, rest...).stacks) > 0 {
		c.lost = slices.Concat(p.tokens, rest)
	}
}

// key is equal for two probes that have the same stacks.
func (p *probe) key() string {
	key := binary.AppendVarint(nil, int64(len(p.before.stacks)))
	for _, s := range slices.Concat(p.before.stacks, p.after.stacks) {
		key = binary.AppendVarint(key, int64(s))
	}
	return string(key)
}
