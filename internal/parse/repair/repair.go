// Package repair decides how a parse goes on after a syntax error.
//
// It has one way in, [Planner.Plan]. That sees the stack through a view and looks at the
// tokens, changes neither, and returns a plan for the caller to carry out.
package repair

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Planner makes the plans of one parse.
type Planner struct {
	Automaton   *automaton.Automaton
	Conventions func() *Conventions
	Invalid     cfg.Symbol // of text that is no token

	// Repairs says that the input may be edited. Otherwise there are only error productions.
	Repairs bool

	// Tokens are those of the input. Lenient, if not nil, are the same as read ahead of the
	// actions that they depend on, so that some choices may be Doubtful.
	Tokens, Lenient lexer.Tokens

	// Cancelled reports whether the parse has been given up.
	Cancelled func() bool

	// Completes, if not nil, says that the input is still being typed. It reports whether a
	// token could become one that is viable. A repair that gets so far has done all that it can.
	Completes func(c *lexer.Choice, viable lexer.Viable) bool

	// Allowance, if not 0, is the budget of every search, in place of the usual. If it is
	// negative, there are no searches.
	Allowance int

	// For the plan that is being made.
	view        stack.View
	tokens      measured
	mayStop     bool
	conventions *Conventions

	// These keep the time of a whole parse linear.
	spent   budget
	closers int // placed by layout
	absent  absence

	doubtedAt int // the offset of the last search, plus one
}

// measured are tokens that record how far they have been looked at.
type measured struct {
	lexer.Tokens
	reach int
}

func (m *measured) Choose(at lexer.Cursor, viable lexer.Viable) lexer.Choice {
	c := m.Tokens.Choose(at, viable)
	m.reach = max(m.reach, c.Reach)
	return c
}

// A Situation is a parse that needs a plan.
type Situation struct {
	View stack.View
	At   lexer.Cursor

	// Wrong is the token at that cursor, which cannot come next.
	Wrong lexer.Token
	Guess Guess
	// MayStop says that the input ends at any wrong token where it can.
	MayStop bool
	// UnwindForError is not nil if the parse is forked. See glr.Fork.UnwindForError.
	UnwindForError func(offset int32, closed func(automaton.State) int32) (stack.Unwinding, bool)

	// Rehearsal, if not nil, says that the parse has come to no wrong token yet. The plan is
	// then for a mistake in Text that lies before the next wrong token, if there is one.
	Rehearsal Rehearsal
	Text      string

	// What the earlier plans for the same wrong token have done.
	searched bool
	growth   int // of the stack by default reductions, from the lowest that it has been
	idle     int // default reductions since then
}

// A Plan says what to do. Its Kind says which other fields count.
type Plan struct {
	Kind   Kind
	Edits  []Edit
	Cut    Cut
	Next   lexer.Token // at which the input goes on after the cut
	Closer Closer
	Symbol cfg.Symbol
	Prod   cfg.Prod

	// Reach is how far the planner has looked: given the same Situation, no change to the text
	// from this offset onwards can change the plan.
	Reach int
}

// A Kind is a kind of Plan.
type Kind uint8

const (
	None         Kind = iota // there is no way to go on or, after a rehearsal, nothing to do
	MakeEdits                // make Edits
	InsertCloser             // parse on up to Closer, and make its edits
	ShiftError               // make Cut, and shift the terminal error for it
	SkipInput                // make Cut, and then any Edits
	SkipAndStop              // make Cut, after which there is no way to go on

	// These only prepare the stack, and the same Situation then needs another plan.
	Reduce       // reduce by Prod
	KeepOneStack // end the fork with the stack on which Symbol can come soonest, or any if that is End
)

// Plan returns what to do in a situation. It prefers the fewest edits, then an error
// production, and then to skip input.
func (p *Planner) Plan(s *Situation) Plan {
	p.view = s.View
	p.mayStop = s.MayStop
	p.tokens = measured{Tokens: p.Tokens}
	plan := p.plan(s)
	plan.Reach = p.tokens.reach
	return plan
}

func (p *Planner) plan(s *Situation) Plan {
	if s.Rehearsal != nil {
		if closer, ok := p.placeCloser(s.Rehearsal, s.Text, s.At); ok {
			return Plan{Kind: InsertCloser, Closer: closer}
		}
		return Plan{}
	}
	if p.Repairs && !s.searched {
		s.searched = true
		p.conventions = p.Conventions()
		if edits := p.searchWithDoubt(s); edits != nil {
			return Plan{Kind: MakeEdits, Edits: edits}
		}
	}
	if p.Automaton.G.Symbols[cfg.Error].Reachable {
		if plan := p.useErrorProduction(s); plan.Kind != None {
			return plan
		}
	}
	switch {
	case !p.Repairs:
		return Plan{}
	case s.UnwindForError != nil:
		return Plan{Kind: KeepOneStack, Symbol: cfg.End}
	}
	return p.skipInput(s.At)
}

// searchWithDoubt searches for the fewest edits. It reads ahead of the actions that tokens
// may depend on, so it gives those the benefit of the doubt, but not again where that has
// proved wrong.
func (p *Planner) searchWithDoubt(s *Situation) []Edit {
	if p.Lenient != nil && p.doubtedAt != s.At.Offset+1 {
		p.tokens.Tokens = p.Lenient
	}
	p.doubtedAt = s.At.Offset + 1
	edits := p.search(s.At, s.Guess)
	p.tokens.Tokens = p.Tokens
	return edits
}

// useErrorProduction plans the recovery that yacc makes.
func (p *Planner) useErrorProduction(s *Situation) Plan {
	if s.UnwindForError != nil {
		return p.useErrorProductionForked(s)
	}
	// By now yacc would have made its default reductions. Without them, popping would reopen
	// a block that is already closed. Empty ones could go on for ever.
	prod, reduces := p.defaultReduction(p.view.State(p.view.Current()))
	if reduces && s.idle < len(p.Automaton.States) && !stack.Accepts(p.view, cfg.Error) {
		s.idle++
		s.growth += 1 - int(p.Automaton.G.Prods[prod].Len)
		if s.growth < 0 {
			s.growth = 0
			s.idle = 0
		}
		return Plan{Kind: Reduce, Prod: prod}
	}
	if cut, ok := p.popForError(s.At, s.Wrong); ok {
		return Plan{Kind: ShiftError, Cut: cut}
	}
	return Plan{}
}

// useErrorProductionForked lets all the stacks go on that can take the terminal error at
// one place, since only later input can tell which is right.
func (p *Planner) useErrorProductionForked(s *Situation) Plan {
	unwound, several := s.UnwindForError(s.Wrong.Start, func(state automaton.State) int32 {
		if prod, ok := p.defaultReduction(state); ok {
			return p.Automaton.G.Prods[prod].Len
		}
		return 0
	})
	pop := func() Cut {
		from := p.tokens.Popped(s.At, unwound.Popped)
		return Cut{Keep: unwound.Keep, From: from, Start: unwound.Start, End: p.view.End()}
	}
	if several {
		if cut, ok := p.skipForError(unwound.Keep, s.Wrong, pop); ok {
			return Plan{Kind: ShiftError, Cut: cut}
		}
	}
	return Plan{Kind: KeepOneStack, Symbol: cfg.Error}
}

// skipInput plans to skip input, and at its end to close whatever is open.
func (p *Planner) skipInput(at lexer.Cursor) Plan {
	plan := Plan{Kind: SkipInput}
	plan.Cut, plan.Next = p.skip(at)
	if plan.Next.Symbol != cfg.End || p.Completes != nil {
		return plan
	}
	var ok bool
	plan.Edits, ok = p.ending()
	if !ok {
		plan.Kind = SkipAndStop
	}
	return plan
}

// Echo is how many tokens must be shifted after a recovery for it to count as
// a success. The number is yacc's.
const Echo = 3

// An Edit is one step of a repair.
type Edit struct {
	Kind   EditKind
	Symbol cfg.Symbol
}

// An EditKind says what an Edit does with its token.
type EditKind uint8

const (
	Insert  EditKind = iota // makes it up
	Delete                  // passes over it
	Keep                    // shifts it, on the way to a later edit
	Unshift                 // takes back the last token that was shifted, whatever Symbol is
)

// A Cut gives up the top of the stack and the next tokens of the input.
type Cut struct {
	Keep       stack.Copy   // what stays of the stack
	From       lexer.Cursor // where the input goes on
	Start, End int32        // the text that is lost; if there is none, Start may be past End
}

// after returns a function that reports whether a terminal can come after s.
func (p *Planner) after(s stack.Copy) lexer.Viable {
	return func(t cfg.Symbol) bool { return p.view.Allows(s, t) }
}

// completes calls Completes, if there is one, for a token after s.
func (p *Planner) completes(s stack.Copy, c *lexer.Choice) bool {
	return p.Completes != nil && p.Completes(c, p.after(s))
}

// stops reports whether the input may end after s, in place of a wrong token.
func (p *Planner) stops(s stack.Copy) bool { return p.mayStop && p.view.Allows(s, cfg.End) }
