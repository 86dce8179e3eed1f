package machine

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/diagnose"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A recovery reports the syntax errors of a parse, and carries out the plan that package
// repair makes for each. It decides nothing.
type recovery struct {
	m        *Machine
	tokens   lexer.Tokens
	reporter diagnose.Reporter
	planner  repair.Planner

	last    *fault.Syntax
	madeUp  source.Token // the one that is being shifted
	quiet   int          // tokens to shift before an error is no longer taken for an echo of the last
	echoes  int          // errors that were not reported for that reason
	resumed bool         // by an error production
}

// recovering returns the recovery of m.
func (m *Machine) recovering() *recovery {
	if m.recovery != nil {
		return m.recovery
	}
	lang := m.lang
	r := &recovery{m: m, tokens: m.input.Tokens()}
	r.reporter = diagnose.Reporter{
		Automaton: lang.table.A, First: lang.first, Lexer: lang.lexer, Span: m.input.Span, Repaired: m.log.touches,
	}
	r.planner = repair.Planner{
		Automaton: lang.table.A, Conventions: lang.conventions, Invalid: lang.lexer.Invalid,
		Repairs: m.settings.Repair, Tokens: r.tokens, Cancelled: m.log.isOver,
	}
	if m.scans() {
		r.reporter.Scanner = &m.scanner
	}
	if m.scans() && lang.lexer.UsesState() {
		r.planner.Lenient = m.scanner.Leniently()
	}
	if m.settings.Meter != nil {
		r.planner.Allowance = m.settings.Meter.Allowance
	}
	m.recovery = r
	return r
}

// isQuiet reports whether an error now would be taken for an echo. The recovery may be nil.
func (r *recovery) isQuiet() bool { return r != nil && r.quiet > 0 }

// noteShift counts a token that has been shifted. The recovery may be nil.
func (r *recovery) noteShift() {
	if r.isQuiet() {
		r.quiet--
	}
}

// surroundings say what lies around a parse that is of a part of its input.
type surroundings struct {
	isList   bool         // another part may follow this one,
	initial  stack.Copy   // from this stack
	expected []cfg.Symbol // if not nil, what could have come, for want of a stack that knows
	mayStop  bool         // the part ends at any wrong token where it can
}

// extend returns a view that also knows what may follow the part.
func (s surroundings) extend(view stack.View) stack.View {
	if s.isList {
		return stack.List{View: view, Initial: s.initial}
	}
	return view
}

// planningView returns the view on which the planner works.
func planningView(m *Machine) stack.View {
	if !m.settings.Repair {
		return m.view()
	}
	return m.driver.Probe().Skipping(m.lang.repairTable(), m.view())
}

// recover reports that m.next cannot come next. It then ends the parse, or changes it so
// that the next token can be shifted.
func (r *recovery) recover(around surroundings) {
	m := r.m
	if r.isQuiet() {
		m.settle() // the action of an error production may end the quiet
	}
	if m.log.state.over || !r.report(around) || m.scanner.Text.WideEncoding() != "" {
		r.giveUp()
		return
	}
	s := repair.Situation{At: m.at, Wrong: m.next.Token, MayStop: around.mayStop}
	s.Guess = repair.Guess{Meant: r.last.Meant, Back: r.last.Back}
	for done := false; !done && !m.log.state.over; {
		s.View = around.extend(planningView(m))
		s.UnwindForError = nil
		if m.forks.isOpen() {
			s.UnwindForError = m.forks.fork.UnwindForError
		}
		plan := r.planner.Plan(&s)
		r.last.Fallback = m.settings.Repair && plan.Kind != repair.MakeEdits
		done = m.log.state.over || r.carryOut(&plan)
	}
}

// giveUp ends the parse. It does not end in silence, even if its one error was an echo.
func (r *recovery) giveUp() {
	if len(r.m.log.state.errs) == 0 {
		r.m.log.fail(r.last)
	}
	r.m.log.state.over = true
}

// echoesPerError is how many unreported errors count as one towards MaxErrors,
// so that input which is nothing but errors is soon given up.
const echoesPerError = 100

// report sets r.last to the error at m.next, and reports whether the parse may go on.
func (r *recovery) report(around surroundings) bool {
	m := r.m
	mistake := diagnose.Mistake{Before: m.at, Wrong: m.next, Found: r.describeNext()}
	if r.isQuiet() {
		r.last = r.reporter.Echo(&mistake)
		r.echoes++
		if r.echoes/echoesPerError >= m.settings.MaxErrors {
			m.log.exceed("MaxErrors", m.settings.MaxErrors, m.next.Start)
		}
		return !m.log.state.over
	}
	mistake.View = around.extend(m.view())
	mistake.Expected = around.expected
	if mistake.Expected == nil {
		mistake.Expected = stack.Expected(mistake.View, m.lang.g)
	}
	mistake.Hurried = len(m.log.state.errs) > Defaults.MaxErrors
	r.last = r.reporter.Report(&mistake)
	m.at = mistake.Before
	return m.log.report(m.log.reworded(r.last), m.next.Start)
}

// describeNext returns the token that the machine has chosen, as users see it.
func (r *recovery) describeNext() source.Token {
	m := r.m
	c := &m.next
	if m.given != nil {
		return *m.given
	}
	token := source.Token{Symbol: c.Symbol, Text: m.scanner.TextOf(c.Token)}
	token.Span = m.input.Span(c.Start, max(c.Start, c.End))
	if c.Symbol == m.lang.lexer.Invalid {
		token.Symbol = cfg.Error
	}
	return token
}

// carryOut does what a plan says. It returns false if the error needs another plan.
func (r *recovery) carryOut(plan *repair.Plan) (done bool) {
	m := r.m
	switch plan.Kind {
	case repair.Reduce:
		m.check(m.driver.Reduce(plan.Prod, m.next.Start), m.next.Token)
		return false
	case repair.KeepOneStack:
		m.forks.collapse(plan.Symbol)
		return false
	case repair.MakeEdits:
		r.edit(plan.Edits)
	case repair.ShiftError:
		r.cut(plan.Cut)
		r.resumed = true
		token := lexer.Token{Symbol: cfg.Error, Start: plan.Cut.Start, End: plan.Cut.End}
		seen := source.Token{Symbol: cfg.Error, Text: r.last.Skipped.Text(), Span: r.last.Skipped}
		if m.scans() {
			seen.Text = m.scanner.TextOf(token)
		}
		r.shift(token, seen)
		r.quiet = repair.Echo
	case repair.SkipInput:
		r.cut(plan.Cut)
		r.edit(plan.Edits)
		if plan.Next.Symbol != cfg.End {
			r.last.Remedy = "skip to " + m.input.Span(plan.Next.Start, plan.Next.Start).Pos().SeenFrom(r.last.Pos)
		} else if r.last.Skipped.Start < r.last.Skipped.End && r.planner.Completes == nil {
			r.last.Remedy = "skip the rest"
		}
	case repair.SkipAndStop:
		r.cut(plan.Cut)
		r.giveUp()
	default:
		r.giveUp()
	}
	return true
}

// insertCloser reports and makes a repair that a rehearsal has found.
func (r *recovery) insertCloser(c repair.Closer) {
	m := r.m
	if c.Shortened != (lexer.Choice{}) {
		if c.Shortened.Symbol != cfg.End {
			m.shift(c.Shortened.Token)
		}
		m.at = c.Shortened.After
	}
	m.choose(m.accepts)
	mistake := diagnose.Mistake{Found: r.describeNext(), Expected: stack.Expected(m.view(), m.lang.g)}
	r.last = r.reporter.MissingCloser(&mistake, c.Edits[0].Symbol, c.Start, c.SameLine)
	r.last.Incomplete = c.AtEnd
	if m.log.report(m.log.reworded(r.last), m.next.Start) {
		r.edit(c.Edits)
	}
}

// cut gives up the top of the stacks and some input, and records that their text is lost.
func (r *recovery) cut(cut repair.Cut) {
	m := r.m
	if m.forks.isOpen() {
		m.forks.fork.KeepOnly(cut.Keep)
	} else if m.driver.Cut(cut.Keep) {
		m.forget(cut.Start)
	}
	m.at = cut.From
	r.last.Skipped = m.input.Span(cut.Start, cut.End)
	m.log.state.damage.add(cut.Start, cut.End)
}

// edit makes the edits, and records them in r.last. It stops at one that no longer fits:
// that is for the next item of a stream, or actions have changed what a token is.
func (r *recovery) edit(edits []repair.Edit) {
	m := r.m
	r.last.Repair = slices.Grow(r.last.Repair, len(edits))
	var start int32 // of the token after a run of insertions
	for i, fits := 0, true; fits && i < len(edits); i++ {
		switch edits[i].Kind {
		case repair.Insert:
			if i == 0 || edits[i-1].Kind != repair.Insert {
				start = r.startAfter(edits[i:])
			}
			fits = r.insert(edits[i].Symbol, start)
		case repair.Delete:
			m.choose(nil)
			r.record(r.describeNext(), m.next.Start, max(m.next.Start, m.next.End))
			m.at = r.tokens.Deleted(m.next)
		case repair.Keep:
			fits = r.keep()
		case repair.Unshift:
			r.unshift()
		}
	}
	r.last.Remedy = diagnose.DescribeRepair(m.lang.g, r.last.Repair)
}

// startAfter returns where the token starts that follows the insertions with
// which edits begin. If they open a string, it may be in what was to be skipped.
func (r *recovery) startAfter(edits []repair.Edit) int32 {
	at := r.m.at
	for _, edit := range edits {
		if edit.Kind != repair.Insert {
			break
		}
		at = r.tokens.Inserted(at, edit.Symbol)
	}
	return r.tokens.Choose(at, nil).Start
}

// insert shifts a token that is made up, if it can come next. The next real one starts at start.
func (r *recovery) insert(t cfg.Symbol, start int32) bool {
	m := r.m
	if !m.accepts(t) {
		return false
	}
	end := m.end()
	token := source.Token{Symbol: t, Text: m.lang.g.Symbols[t].Text, Span: m.input.Span(end, end), Inserted: true}
	r.record(token, end, end)
	r.shift(lexer.Token{Symbol: t, Start: min(r.tokens.Choose(m.at, nil).Start, start), End: end}, token)
	m.at = r.tokens.Inserted(m.at, t)
	return true
}

// keep shifts the next token, if it can come next.
func (r *recovery) keep() bool {
	m := r.m
	if r.planner.Lenient != nil {
		m.settle()
	}
	if !m.choose(m.accepts) || !m.shift(m.next.Token) {
		return false
	}
	m.at = m.next.After
	return true
}

// unshift takes back the word that was shifted last.
func (r *recovery) unshift() {
	m := r.m
	m.forks.collapse(cfg.End)
	view := m.view()
	top := view.Current()
	start := view.Start(top)
	word := source.Token{Symbol: m.lang.table.A.Symbol[view.State(top)], Span: m.input.Span(start, view.End())}
	word.Text = word.Span.Text()
	if matching := m.lang.lexer.Matching(word.Text); len(matching) > 0 && matching[0] != cfg.None {
		word.Symbol = matching[0] // the stack may have a rule that passes it on
	}
	below, _ := view.Pop(top)
	m.driver.Cut(below)
	m.forget(start)
	r.record(word, start, view.End())
}

// record notes that a token has been inserted or deleted at the given bounds.
func (r *recovery) record(token source.Token, start, end int32) {
	r.last.Repair = append(r.last.Repair, token)
	r.m.log.state.damage.add(start, end)
}

// shift shifts a token that is made up, which evaluators are to see as the given one.
func (r *recovery) shift(t lexer.Token, seen source.Token) {
	r.madeUp = seen
	before := r.m.pretend(&r.madeUp)
	r.m.shift(t)
	r.m.pretend(before)
}

// pretend makes evaluators see a token in place of the one that is shifted, unless that is
// nil. It returns the one that they saw before.
func (m *Machine) pretend(token *source.Token) (before *source.Token) {
	env := &m.driver.Env
	before, m.given = m.given, token
	env.Inserted = token != nil && token.Inserted
	if env.Inserted || !m.scans() {
		env.Altered = cfg.AllSymbols
	} else {
		env.Altered = m.scanner.Altered()
	}
	return before
}
