package runtime

import (
	"math"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A rehearsal runs ahead of a parse that has Repair, with no actions, to find the
// next error while there is still time to mend its cause. See repair.Detour.
type rehearsal struct {
	ahead parse
	taken int // detours
}

const (
	maxDetours   = 8    // in one parse, since each has the rest of the text rehearsed again
	maxRehearsed = 1000 // symbols on the stack, which has to be copied
)

func newRehearsal(lang *language) *rehearsal {
	r := new(rehearsal)
	r.ahead.init(lang)
	r.ahead.driver.EmitTo(event.NewUniform(lang.g, func(*event.Event) {}))
	r.ahead.forking.beCareless(true)
	return r
}

// readRehearsed is read for a text, under Repair.
func (p *parse) readRehearsed() {
	if p.rehearsal == nil {
		p.rehearsal = newRehearsal(p.lang)
	}
	r := p.rehearsal
	in := &p.driver.Scanner
	r.begin(p)
	for at := in.Cursor(); !p.cancelled(); in.Seek(at) {
		detour, stop := r.plan(p, at)
		var wrong obstacle
		switch {
		case p.readToError(in, stop, &wrong):
			at = p.recover(in, wrong.before, wrong.Choice)
		case !p.log.over:
			r.taken++
			at = p.recovering(in).takeDetour(detour)
		}
	}
	if !r.ahead.release() {
		p.rehearsal = nil
	}
}

func (r *rehearsal) begin(p *parse) {
	r.taken = 0
	r.ahead.begin(p.settings, nil)
	r.ahead.ownSettings().trivia = false
	r.ahead.source.load(p.driver.Env.Source)
	if p.source.whole != nil {
		r.ahead.source.divide(p.source.whole)
	}
}

// plan looks for a detour between a cursor, where p stands, and the next error.
// It returns the offset at which to take it, or math.MaxInt if there is none.
func (r *rehearsal) plan(p *parse, at lexer.Cursor) (repair.Detour, int) {
	if r.taken == maxDetours || p.forking.isLong() || p.driver.Depth() > maxRehearsed {
		return repair.Detour{}, math.MaxInt
	}
	r.rewind(p)
	ahead := &r.ahead.driver.Scanner
	ahead.Seek(at)
	var wrong obstacle
	if !r.ahead.readToError(ahead, math.MaxInt, &wrong) || r.ahead.driver.Depth() > maxRehearsed {
		return repair.Detour{}, math.MaxInt
	}
	in := &p.driver.Scanner
	mender := &p.recovering(in).mender
	if !mender.MayDetour(r, in.Source, wrong.Token) {
		return repair.Detour{}, math.MaxInt
	}
	r.rewind(p)
	detour, found := mender.FindDetour(r, in.Source, at, wrong.Token)
	if !found {
		return repair.Detour{}, math.MaxInt
	}
	return detour, detour.At.Offset
}

// rewind gives the rehearsal the stack of p.
func (r *rehearsal) rewind(p *parse) {
	r.ahead.log = errorLog{}
	p.driver.CopyTo(&r.ahead.driver)
	if r.ahead.forking != nil {
		p.forking.copyTo(r.ahead.forking)
	}
}

func (r *rehearsal) View() stack.View         { return r.ahead.view() }
func (r *rehearsal) Shift(t lexer.Token) bool { return r.ahead.shift(t) }

// takeDetour reports and makes a repair that a rehearsal has found, and returns
// the cursor after it.
func (r *recovery) takeDetour(d repair.Detour) lexer.Cursor {
	p := r.p
	at := d.At
	if d.Shortened != (lexer.Choice{}) {
		if d.Shortened.Symbol != cfg.End {
			p.shift(d.Shortened.Token)
		}
		at = d.Shortened.After
	}
	next := r.in.Choose(at, p.accepts)
	r.last = p.missingCloser(d, p.source.chosen(r.in, at, next.Token))
	if !p.report(r.last, next.Start) {
		return at
	}
	return r.apply(at, d.Edits)
}
