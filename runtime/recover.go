package runtime

import (
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/diagnose"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A recovery reports the syntax errors of a parse, asks package repair how to go
// on after each, and does so.
type recovery struct {
	p      *parse
	in     lexer.Input
	mender repair.Mender

	last    *SyntaxError
	quiet   int // tokens to shift before an error is no longer taken for an echo of the last
	echoes  int // errors that were not reported for that reason
	scanned int // bytes read ahead to check hints

	searchedAt int  // the offset of the last search, plus one
	resumed    bool // by an error production
}

// scansForHints is how many times the text may be read to check hints.
const scansForHints = 4

// echoesPerError is how many unreported errors count as one towards MaxErrors,
// so that input which is nothing but errors is soon given up.
const echoesPerError = 100

// recover reports that the token chosen at a cursor cannot come next, and
// returns where to go on from unless it ends the parse. It always makes
// progress: the token there can be shifted.
func (p *parse) recover(in lexer.Input, at lexer.Cursor, found lexer.Choice) lexer.Cursor {
	next, ok := p.recovering(in).recover(at, found)
	if !ok {
		p.log.over = true
	}
	return next
}

// recovering returns the recovery of p, whose input is in.
func (p *parse) recovering(in lexer.Input) *recovery {
	if p.recovery == nil {
		p.recovery = newRecovery(p, in)
	}
	return p.recovery
}

func newRecovery(p *parse, in lexer.Input) *recovery {
	r := &recovery{p: p, in: in}
	r.mender = repair.Mender{
		Automaton: p.lang.table.A,
		Input:     in,
		Invalid:   p.lang.lexer.Invalid,
		Doubts:    p.lang.lexer.HearsParser(),
		Cancelled: p.cancelled,
	}
	if meter, ok := p.settings.ctx.(*driver.Meter); ok {
		r.mender.Allowance = meter.Allowance
	}
	if p.item != nil {
		r.in = &p.driver.Scanner
		r.mender.Input = r.in
		r.mender.MayStop = !p.item.isList
	}
	if p.settings.repair {
		r.mender.Habits = p.lang.habits()
	}
	if !p.source.fed && p.driver.Scanner.Unfinished {
		r.mender.Completes = typing{&p.driver.Scanner}.completes
	}
	return r
}

// isQuiet reports whether an error now would be taken for an echo. The recovery
// may be nil.
func (r *recovery) isQuiet() bool { return r != nil && r.quiet > 0 }

// noteShift counts a token that has been shifted. The recovery may be nil.
func (r *recovery) noteShift() {
	if r.isQuiet() {
		r.quiet--
	}
}

func (r *recovery) recover(at lexer.Cursor, found lexer.Choice) (lexer.Cursor, bool) {
	p := r.p
	if r.isQuiet() {
		p.settle() // the action of an error production may end the quiet
	}
	if p.log.over || !r.report(at, found) {
		return at, false
	}
	if !p.source.fed && p.driver.Scanner.Encoding() != nil {
		return at, false
	}
	r.mender.View = p.view()
	if p.settings.repair {
		if edits := r.search(at); edits != nil {
			return r.apply(at, edits), true
		}
		r.last.Fallback = true
	}
	if p.forking != nil && p.forking.collector != nil {
		return at, false
	}
	if p.lang.g.Symbols[cfg.Error].Reachable {
		if next, ok := r.shiftErrorForked(at, found.Start); ok {
			return next, true
		}
		p.forking.collapse(cfg.Error)
		if next, ok := r.shiftError(at, found.Start); ok {
			return next, true
		}
	}
	if p.settings.repair {
		p.forking.collapse(cfg.End)
		return r.skip(at)
	}
	return at, false
}

// search returns the best repair of the last error, which is at a cursor, or nil.
func (r *recovery) search(at lexer.Cursor) []repair.Edit {
	// The search reads ahead of the actions that tokens may depend on, so it gives
	// those the benefit of the doubt; but not again where that has proved wrong.
	scanner := &r.p.driver.Scanner
	lenient := scanner.Lenient
	scanner.Lenient = lenient || r.searchedAt != at.Offset+1
	r.searchedAt = at.Offset + 1
	edits := r.mender.Search(at, r.last.guess)
	scanner.Lenient = lenient
	return edits
}

// report sets r.last to the error at a cursor, and reports whether the parse may
// go on.
func (r *recovery) report(at lexer.Cursor, found lexer.Choice) bool {
	p := r.p
	token := p.source.chosen(r.in, at, found.Token)
	if !r.isQuiet() {
		r.last = p.syntaxError(token, found.Fault, r.closedAfter(at))
		return p.report(r.last, found.Start)
	}
	// Only an error production's action will see it.
	r.last = &SyntaxError{
		Pos:     token.Span.Pos(),
		Message: "unexpected " + describeToken(p.lang.g, token),
		Found:   token,
		Lexical: found.Fault != nil,
	}
	r.echoes++
	if r.echoes/echoesPerError >= p.settings.maxErrors {
		p.exceed("MaxErrors", p.settings.maxErrors, found.Start)
		return false
	}
	return true
}

// shiftError recovers by an error production, if there is one. The wrong token
// starts at offset.
func (r *recovery) shiftError(at lexer.Cursor, offset int32) (lexer.Cursor, bool) {
	p := r.p
	if !p.settings.repair { // which needs the stack as it is, should this fail
		r.reduceByDefault(offset)
	}
	cut, ok := r.mender.Resync(at, offset)
	if !ok {
		return at, false
	}
	r.giveUp(cut)
	return r.resume(cut), true
}

// shiftErrorForked is shiftError for a fork in which several stacks can take the
// terminal error. All go on, since only later input can tell which is right.
func (r *recovery) shiftErrorForked(at lexer.Cursor, offset int32) (lexer.Cursor, bool) {
	p := r.p
	if !p.forking.isOpen() {
		return at, false
	}
	fork := &p.forking.fork
	unwound, ok := fork.Unwind(offset, func(s automaton.State) int32 {
		if prod, ok := repair.DefaultReduction(p.lang.table.A, s); ok && !p.settings.repair {
			return p.lang.g.Prods[prod].Len
		}
		return 0
	})
	if !ok {
		return at, false
	}
	fork.Exchange(&unwound)
	cut, ok := r.mender.Resync(r.in.Popped(at, unwound.Popped), unwound.Start)
	if !ok {
		fork.Exchange(&unwound)
		return at, false
	}
	r.lose(cut)
	return r.resume(cut), true
}

// resume shifts the terminal error for a cut, and returns the cursor after that.
func (r *recovery) resume(cut repair.Cut) lexer.Cursor {
	p := r.p
	r.resumed = true
	p.source.hold(Token{Symbol: grammar.Error, Text: r.last.Skipped.Text(), Span: r.last.Skipped})
	p.shift(lexer.Token{Symbol: cfg.Error, Start: cut.Start, End: cut.End})
	r.quiet = repair.Echo
	return cut.From
}

// reduceByDefault makes the default reductions that yacc would have made by now.
// Without them, popping would reopen a block that is already closed.
func (r *recovery) reduceByDefault(offset int32) {
	p := r.p
	a := p.lang.table.A
	lowest := p.driver.Depth()
	for idle := 0; idle < len(a.States); idle++ { // empty reductions could go on for ever
		if p.log.over || p.accepts(cfg.Error) {
			return
		}
		view := p.view()
		prod, ok := repair.DefaultReduction(a, view.State(view.Current()))
		if !ok {
			return
		}
		p.check(p.driver.Reduce(prod, offset), offset)
		if p.driver.Depth() < lowest {
			lowest = p.driver.Depth()
			idle = 0
		}
	}
}

// giveUp cuts the stack, and records that the text of the cut is lost.
func (r *recovery) giveUp(cut repair.Cut) {
	p := r.p
	if p.driver.Cut(cut.Keep) {
		p.source.unnote(cut.Start)
	}
	r.lose(cut)
}

// lose records that the text of a cut is lost.
func (r *recovery) lose(cut repair.Cut) {
	r.last.Skipped = r.p.source.span(cut.Start, cut.End)
	r.p.log.damage.add(cut.Start, cut.End)
}

// skip is the fallback of Repair. It skips input, and at its end closes whatever
// is open.
func (r *recovery) skip(at lexer.Cursor) (lexer.Cursor, bool) {
	cut, next := r.mender.Skip(at)
	if r.p.log.over {
		return at, false
	}
	r.giveUp(cut)
	if next.Symbol != cfg.End {
		r.last.remedy = "skip to " + r.p.source.span(next.Start, next.Start).Pos().seenFrom(r.last.Pos)
		return cut.From, true
	}
	if r.mender.Completes != nil { // the text is not meant to be whole
		return cut.From, true
	}
	edits, ok := r.mender.Ending()
	if !ok {
		return at, false
	}
	at = r.apply(cut.From, edits)
	if r.last.Skipped.Start < r.last.Skipped.End {
		r.last.remedy = "skip the rest"
	}
	return at, true
}

// apply makes the edits, records them in r.last, and returns the cursor after them.
func (r *recovery) apply(at lexer.Cursor, edits []repair.Edit) lexer.Cursor {
	r.last.Repair = slices.Grow(r.last.Repair, len(edits))
	at = r.edit(at, edits)
	r.last.remedy = describeRepair(r.p.lang.g, r.last.Repair)
	return at
}

func (r *recovery) edit(at lexer.Cursor, edits []repair.Edit) lexer.Cursor {
	var start int32
	for i, edit := range edits {
		switch edit.Kind {
		case repair.Insert:
			if r.p.item != nil && !r.p.accepts(edit.Symbol) { // it is for the next item
				return at
			}
			if i == 0 || edits[i-1].Kind != repair.Insert {
				start = r.startAfter(at, edits[i:])
			}
			at = r.insert(at, edit.Symbol, start)
		case repair.Delete:
			next := r.in.Choose(at, nil)
			r.record(r.p.source.chosen(r.in, at, next.Token), next.Start, max(next.Start, next.End))
			at = r.in.Deleted(next)
		case repair.Keep:
			r.p.catchUp()
			next := r.in.Choose(at, r.p.accepts)
			if !r.p.accepts(next.Symbol) { // the actions have made it another token than was thought
				return at
			}
			r.shift(r.p.source.chosen(r.in, at, next.Token), next.Token)
			at = next.After
		case repair.Unshift:
			r.unshift()
		}
	}
	return at
}

// unshift takes back the word that was shifted last.
func (r *recovery) unshift() {
	p := r.p
	p.forking.collapse(cfg.End)
	view := p.view()
	start := view.Start(view.Current())
	word := Token{Symbol: grammar.Symbol(p.lang.table.A.Symbol[view.State(view.Current())])}
	word.Span = p.source.span(start, view.End())
	word.Text = word.Span.Text()
	if matching := p.lang.lexer.Matching(word.Text); len(matching) > 0 && matching[0] != cfg.None {
		word.Symbol = grammar.Symbol(matching[0]) // the stack may have a rule that passes it on
	}
	below, _ := view.Pop(view.Current())
	p.driver.Cut(below)
	p.source.unnote(start)
	r.record(word, start, view.End())
}

// closedAfter returns a function that reports whether the input from a cursor may
// hold the closer of something that is open there.
func (r *recovery) closedAfter(at lexer.Cursor) func(open diagnose.Opener) bool {
	return func(open diagnose.Opener) bool {
		p := r.p
		if p.source.fed || p.driver.Scanner.Unfinished || p.item != nil {
			return true // it is not ours to read, or not all there
		}
		budget := scansForHints*len(p.driver.Env.Source) - r.scanned
		closed, read := open.ClosedIn(&p.driver.Scanner, at, budget)
		r.scanned += read
		return closed
	}
}

// startAfter returns where the token starts that follows the insertions with
// which edits begin. If they open a string, it may be in what was to be skipped.
func (r *recovery) startAfter(at lexer.Cursor, edits []repair.Edit) int32 {
	for _, edit := range edits {
		if edit.Kind != repair.Insert {
			break
		}
		at = r.in.Inserted(at, edit.Symbol)
	}
	return r.in.Choose(at, nil).Start
}

// insert shifts a token that is made up. The next real one starts at start.
func (r *recovery) insert(at lexer.Cursor, t cfg.Symbol, start int32) lexer.Cursor {
	p := r.p
	end := p.end()
	token := Token{
		Symbol:   grammar.Symbol(t),
		Text:     p.lang.g.Symbols[t].Text,
		Span:     p.source.span(end, end),
		Inserted: true,
	}
	r.record(token, end, end)
	r.shift(token, lexer.Token{Symbol: t, Start: min(r.in.Choose(at, nil).Start, start), End: end})
	return r.in.Inserted(at, t)
}

// record notes that a token has been inserted or deleted at the given bounds.
func (r *recovery) record(token Token, start, end int32) {
	r.last.Repair = append(r.last.Repair, token)
	r.p.log.damage.add(start, end)
}

// shift shifts t, which evaluators are to see as token.
func (r *recovery) shift(token Token, t lexer.Token) {
	env := &r.p.driver.Env
	altered := env.Altered
	env.Inserted = token.Inserted
	env.Altered = cfg.AllSymbols
	r.p.source.hold(token)
	r.p.shift(t)
	env.Inserted = false
	env.Altered = altered
}
