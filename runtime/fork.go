package runtime

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A forking takes over a parse with a GLR table where the driver comes to a fork,
// and hands it back when one reading is left.
type forking struct {
	p      *parse
	fork   glr.Fork
	scout  glr.Scout
	reader glr.Reader
	nodes  []glr.NodeID

	held []heldToken               // by the tag of a leaf, less one
	from lexer.Input               // of the fork's tokens
	tag  func(*lexer.Choice) int32 // hold, bound once

	longest lexer.Choice // the next token, here so as not to be allocated
	viable  lexer.Choice // the longest that a stack can take, if stops has needed it

	collector glr.Collector // if the whole forest is wanted
	careless  bool          // any reading will do, since no callback runs
	ambiguous *AmbiguityError
}

// A heldToken is what evaluators will need to know of a token that is not simply
// the scanner's, when the reading that has it wins.
type heldToken struct {
	token Token
	err   *SyntaxError // that was being recovered from
}

func newForking(p *parse) *forking {
	f := &forking{p: p}
	f.tag = f.hold
	f.fork.Init(p.lang.forkTable(), p.lang.lexer, p.driver.Probe())
	f.scout.Init(p.lang.table, p.driver.Stack(), &p.driver.Scanner)
	return f
}

// collect makes p fork from its start, and give its whole forest to c.
func (p *parse) collect(c glr.Collector) {
	if p.forking == nil {
		p.fork()
		p.driver.Scanner.Guide(p.lang.lexer, p.accepts, p.driver.Offers)
	}
	p.forking.careless = true // after a syntax error
	p.ownSettings().repair = false
	p.forking.collector = c
	p.forking.fork.Open()
}

// isOpen reports whether the parse is forked. The forking may be nil.
func (f *forking) isOpen() bool { return f != nil && f.fork.IsOpen() }

// isLong reports whether the parse has been forked for too long to be copied for each
// error. The forking may be nil.
func (f *forking) isLong() bool {
	const most = 20_000 // nodes, of which a token makes some ten
	return f.isOpen() && len(f.fork.Forest().Nodes) > most
}

// beCareless says whether any reading will do. The forking may be nil.
func (f *forking) beCareless(careless bool) {
	if f != nil {
		f.careless = careless
	}
}

// release readies f for another parse, and reports whether it is worth keeping.
func (f *forking) release() bool {
	f.forget()
	f.from = nil
	f.longest = lexer.Choice{}
	f.viable = lexer.Choice{}
	f.ambiguous = nil
	return f.fork.Release()
}

func (f *forking) forget() {
	clear(f.held)
	f.held = f.held[:0]
}

func (f *forking) copyTo(to *forking) {
	f.fork.CopyTo(&to.fork)
	to.held = slices.Clone(f.held)
	to.ambiguous = f.ambiguous
	if f.ambiguous != nil {
		to.p.driver.Mute()
	}
}

// decide gets past a token that the driver has rejected, if that was for a fork
// which the next few tokens settle. It reports whether the token is shifted, or
// else whether to feed it again, perhaps as another terminal.
func (f *forking) decide(token *lexer.Token) (shifted, again bool) {
	p := f.p
	if p.source.fed || p.lang.lexer.HearsParser() {
		return false, false
	}
	decision, ok := f.scout.Decide(*token)
	switch {
	case !ok || decision.Action == dense.Accept:
		return false, false
	case decision.Action == dense.Error:
		token.Symbol = decision.Terminal
		return false, true
	}
	noted := p.settings.trivia && p.source.note(*token)
	shifted, outcome := p.driver.Choose(*token, decision.Action)
	p.check(outcome, token.Start)
	if shifted {
		p.recovery.noteShift()
	} else if noted {
		p.source.unnote(token.Start)
	}
	return shifted, !shifted
}

// read parses on from a cursor with every reading, until one is left or the parse
// is over. It returns false, with the cursor of the stacks that have come
// furthest, if those have no token to take or stop says to stop before the longest.
func (f *forking) read(in lexer.Input, at lexer.Cursor, stop func(*lexer.Choice) bool) (lexer.Cursor, bool) {
	p := f.p
	opened := f.open()
	f.from = in
	for !f.isOver() {
		f.longest = in.Choose(at, nil)
		if queue, fed := in.(*tokenQueue); fed {
			queue.reach(at.Offset)
		}
		ok := false
		if !p.log.over && !f.stops(in, stop) {
			var next lexer.Cursor
			next, ok = f.fork.Read(in, &f.longest, f.tag)
			if ok {
				at = next
			}
		}
		if !ok {
			if opened {
				f.fork.Close()
			}
			return at, false
		}
		opened = false
		if f.advanced() || f.p.isComplete() {
			break
		}
	}
	return at, true
}

// stops reports whether to stop before the longest token. If that is a line break
// which no stack takes, it is the token after it that counts.
func (f *forking) stops(in lexer.Input, stop func(*lexer.Choice) bool) bool {
	if stop(&f.longest) {
		return true
	}
	if f.longest.Start < f.longest.End || f.longest.Sole {
		return false
	}
	f.viable = in.Choose(f.longest.At, f.p.accepts)
	return stop(&f.viable)
}

// feed is read for one token, which is the source's current one if it is not the
// scanner's. It reports whether the token could come next.
func (f *forking) feed(token lexer.Token) bool {
	if f.isOver() || !f.fork.Takes(token.Symbol) {
		return false
	}
	f.open()
	f.from = nil
	f.fork.Feed(token, f.hold(&lexer.Choice{Token: token}))
	f.advanced()
	return true
}

// open opens a fork unless one is open, and reports whether it has.
func (f *forking) open() bool {
	if f.fork.IsOpen() {
		return false
	}
	f.fork.Open()
	return true
}

// isOver ends the parse if its forks have taken too long, and reports whether it is
// over.
func (f *forking) isOver() bool {
	p := f.p
	if f.fork.Excess() > int64(p.settings.maxForkSteps) {
		p.exceed("MaxForkSteps", p.settings.maxForkSteps, p.end())
	}
	return p.cancelled()
}

// hold returns the tag for a token, and keeps what it takes to shift that later.
func (f *forking) hold(c *lexer.Choice) int32 {
	p := f.p
	held := heldToken{token: p.source.current}
	switch {
	case f.from != nil && p.source.fed:
		held.token = p.source.chosen(f.from, c.At, c.Token)
	case c.Symbol == cfg.Error:
		held.err = p.recovery.last
	case !p.source.fed && !p.driver.Env.Inserted:
		return 0
	}
	f.held = append(f.held, held)
	return int32(len(f.held))
}

// advanced ends the fork if the token that has been read decides it, and reports
// whether it has.
func (f *forking) advanced() bool {
	p := f.p
	p.recovery.noteShift()
	root := f.fork.Root()
	switch {
	case !f.fork.IsDecided(), f.collector != nil && root == 0:
		return false
	case f.collector != nil:
		f.collector.Collect(f.fork.TakeForest(), root)
		p.log.over = true
		p.accepted = true
	default:
		f.nodes = f.fork.AppendStack(f.nodes[:0])
		f.close()
	}
	return true
}

// collapse ends the fork, if one is open, for a recovery that needs a single stack.
// It keeps that on which t can come soonest, or if t is End that which the view pops.
func (f *forking) collapse(t cfg.Symbol) {
	if !f.isOpen() {
		return
	}
	if t == cfg.End {
		f.nodes = f.fork.AppendStack(f.nodes[:0])
	} else {
		f.nodes = f.fork.AppendStackFor(f.nodes[:0], t)
	}
	f.close()
}

// close ends the fork, and has the driver make the steps of f.nodes.
func (f *forking) close() {
	p := f.p
	forest := f.fork.Forest()
	f.reader.Judge = nil
	if choose := p.settings.disambiguate; choose != nil && !f.careless && f.ambiguous == nil {
		f.reader.Judge = func(a, b glr.Reading) int {
			return choose(p.source.reading(forest, a), p.source.reading(forest, b), p.settings.state)
		}
	}
	f.reader.Begin(p.lang.g, forest, f.nodes)
	var noted glr.NodeID
	for step, ok := f.reader.Next(); ok && !p.log.over; step, ok = f.reader.Next() {
		if f.reader.Tied && !f.careless && !p.recovers() && !p.watched {
			p.driver.Mute()
		}
		leaf := &forest.Nodes[step.Token]
		token := lexer.Token{Symbol: leaf.Symbol, Start: leaf.Start, End: leaf.End}
		if p.settings.trivia && step.Token != noted {
			p.source.note(token)
			noted = step.Token
		}
		switch {
		case step.Shifts:
			f.shift(token, leaf.Tag)
		case p.lang.g.IsStart(step.Prod):
			p.accepted = true
		default:
			p.driver.Place(token.Start)
			p.check(p.driver.Reduce(step.Prod, token.Start), token.Start)
		}
	}
	if f.reader.Tied && !f.careless && !p.log.over {
		f.noteAmbiguity()
	}
	p.log.over = p.log.over || p.accepted
	f.fork.Close()
	f.forget()
}

// shift has the driver shift a token with a tag.
func (f *forking) shift(token lexer.Token, tag int32) {
	p := f.p
	env := &p.driver.Env
	inserted, altered, current := env.Inserted, env.Altered, p.source.current
	env.Inserted = false
	var err *SyntaxError
	if tag > 0 {
		held := &f.held[tag-1]
		env.Inserted = held.token.Inserted
		env.Altered = cfg.AllSymbols
		p.source.hold(held.token)
		if !f.careless {
			err = held.err
		}
	}
	if err != nil {
		err, p.recovery.last = p.recovery.last, err
	}
	p.driver.Place(token.Start)
	p.check(p.driver.Shift(token), token.Start)
	if err != nil {
		p.recovery.last = err
	}
	env.Inserted = inserted
	env.Altered = altered
	p.source.hold(current)
}

// recovers reports whether p has Repair, or has used an error production.
func (p *parse) recovers() bool { return p.settings.repair || p.recovery != nil && p.recovery.resumed }

// noteAmbiguity deals with the tie that the reader has met. Unless the parse recovers,
// it is reported only if the rest of the input has no error, since an input that is
// not in the language has no readings at all.
func (f *forking) noteAmbiguity() {
	p := f.p
	f.reader.SmallestTie(f.nodes)
	e := p.source.ambiguity(f.fork.Forest(), f.reader.Tie)
	n := &f.fork.Forest().Nodes[f.reader.Tie[0].Node]
	switch {
	case p.recovers() && p.log.damage.touches(min(n.Start, n.End), n.End): // the recovery's doing
	case p.recovers():
		p.report(e, n.Start)
	case p.lang.lexer.HearsParser(): // and so cannot go on without callbacks
		p.accepted = false
		p.log.fail(e)
	case f.ambiguous == nil || e.Span.End-e.Span.Start < f.ambiguous.Span.End-f.ambiguous.Span.Start:
		f.ambiguous = e
	}
}

// finish reports the ambiguity, if any, of a parse that has accepted its input.
func (f *forking) finish() {
	if f != nil && f.ambiguous != nil && f.p.accepted {
		f.p.accepted = false
		f.p.log.errs = append(f.p.log.errs, f.ambiguous)
	}
}
