package runtime

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A parse is one parse in progress. It takes tokens from an input to the driver,
// and hands those that the driver rejects to a recovery. Parses are pooled, so
// one allocates nothing.
type parse struct {
	lang     *language
	settings *settings
	own      settings // if the parse has options

	driver    driver.Driver
	source    source
	log       errorLog
	tokens    *tokenQueue // made for the first parse of a TokenSource
	forking   *forking    // nil unless the table is for GLR
	item      *item       // nil unless only a part of the input is parsed
	marker    *marker     // nil unless it does a job of package resume
	spareItem *item       // the storage for that
	recovery  *recovery   // made at the first syntax error
	rehearsal *rehearsal  // made for the first parse with Repair

	accepts  func(cfg.Symbol) bool  // reports whether a terminal can come next
	note     func(lexer.Token) bool // source.note, made once
	accepted bool                   // there is a value
	watched  bool                   // by an event.Watcher
}

func (p *parse) init(lang *language) {
	p.lang = lang
	p.source.init(lang, &p.driver.Scanner, &p.driver.Env)
	p.driver.Init(lang.table, p.blame)
	p.accepts = p.driver.Accepts
	p.note = p.source.note
	if lang.glr {
		p.fork()
	}
	p.driver.Scanner.Guide(lang.lexer, p.accepts, p.driver.Offers)
	p.driver.Env.Parse = evaluatorSide{p}
}

// fork makes p able to follow several readings.
func (p *parse) fork() {
	p.forking = newForking(p)
	p.accepts = p.forking.fork.Accepts
}

// view returns a view of the stack, or of all the stacks if the parse is forked.
func (p *parse) view() stack.View {
	view := p.driver.View()
	if p.forking != nil {
		view = p.forking.fork.View()
	}
	if p.item != nil && p.item.isList {
		return stack.List{View: view, Initial: p.item.initial}
	}
	return view
}

// end returns the offset at which the last token ends.
func (p *parse) end() int32 {
	if p.forking.isOpen() {
		return p.forking.fork.End()
	}
	return p.driver.End()
}

// begin readies p for a parse.
func (p *parse) begin(base *settings, opts []Option) {
	p.settings = base
	if len(opts) > 0 {
		own := p.ownSettings()
		for _, opt := range opts {
			opt(own)
		}
	}
	if p.settings.disambiguate != nil {
		p.admitWitness()
	}
	p.accepted = false
	p.log.over = false
	p.source.settings = p.settings
	p.driver.Env.State = p.settings.state
	p.driver.Env.Tolerant = p.settings.repair

	var start automaton.State
	if p.settings.start != "" {
		var err error
		start, err = p.lang.startState(p.settings.start)
		if err != nil {
			p.log.fail(err)
		}
	}
	p.driver.Begin(start, p.settings.maxDepth)
}

// ownSettings returns the settings, which p may then change.
func (p *parse) ownSettings() *settings {
	p.own = *p.settings
	p.settings = &p.own
	p.source.settings = p.settings
	return p.settings
}

// release drops every reference to the parse, and reports whether p is worth
// keeping for another.
func (p *parse) release() bool {
	if meter, ok := p.settings.ctx.(*driver.Meter); ok {
		meter.Read(&p.driver)
		if p.forking != nil {
			meter.Steps += int(p.forking.fork.Steps())
		}
	}
	if p.log.errs != nil || p.recovery != nil {
		p.log = errorLog{}
		p.recovery = nil
	}
	if p.settings == &p.own {
		p.own = settings{}
	}
	if p.item != nil {
		p.item.items = nil
		p.item.starved = nil
		p.item = nil
	}
	p.settings = nil
	p.driver.Env.State = nil
	p.source.release()
	small := p.forking == nil || p.forking.release()
	return p.driver.Release() && small
}

// load makes text the input, unless it is too long.
func (p *parse) load(text string) {
	if utf16text.Marked(text) && !p.lang.g.Lexicon.Verbatim && len(text) <= p.settings.maxBytes {
		text = p.decode(text)
	}
	if len(text) > p.settings.maxBytes {
		start := Position{Filename: p.settings.filename, Line: 1, Column: 1}
		p.log.fail(&LimitError{Pos: start, Limit: "MaxBytes", Max: p.settings.maxBytes})
		text = ""
	}
	if p.lang.includes && !p.log.over {
		p.loadIncluding(text)
		return
	}
	p.source.load(text)
}

// decode returns UTF-16 text as UTF-8, or ends the parse where it is invalid.
func (p *parse) decode(text string) string {
	decoded, err := utf16text.Prefix(text)
	if err == nil || p.log.over {
		return decoded
	}
	span := NewFile(p.settings.filename, decoded).Span(len(decoded), len(decoded))
	e := &SyntaxError{
		Pos:     span.Pos(),
		Message: err.Error(),
		Found:   Token{Symbol: grammar.Error, Span: span},
		Lexical: true,
	}
	p.log.fail(p.reworded(e))
	return ""
}

// cancelled ends the parse if its context is done, and reports whether it is over.
func (p *parse) cancelled() bool {
	if p.settings.ctx != nil {
		p.checkContext()
	}
	return p.log.over
}

func (p *parse) checkContext() {
	if err := p.settings.ctx.Err(); err != nil {
		p.log.fail(err)
	}
}

// check ends the parse if the driver has found the stack too deep at an offset.
func (p *parse) check(outcome driver.Outcome, offset int32) {
	if outcome == driver.TooDeep {
		p.exceed("MaxDepth", p.settings.maxDepth, offset)
	}
}

// settle makes the reductions that need no lookahead.
func (p *parse) settle() {
	if !p.log.over && !p.forking.isOpen() {
		p.check(p.driver.Settle(), p.driver.End())
	}
}

func (p *parse) exceed(limit string, most int, offset int32) {
	p.log.fail(limitAt(p.source.span(offset, offset), limit, most))
}

// report records an error after which the parse may go on, unless there are
// too many.
func (p *parse) report(err error, offset int32) bool {
	if len(p.log.errs) == p.settings.maxErrors {
		p.exceed("MaxErrors", p.settings.maxErrors, offset)
		return false
	}
	p.log.errs = append(p.log.errs, err)
	return true
}

// blame records the error of the callback for e, and reports whether the parse
// goes on.
func (p *parse) blame(e *event.Event) bool {
	env := &p.driver.Env
	span := p.source.span(e.Start, e.End)
	placed, ok := env.Err.(*ActionError)
	if !ok {
		placed = &ActionError{Pos: span.Pos(), Span: span, Err: env.Err}
		if _, reduces := e.Kind.Production(p.lang.g); !reduces {
			placed.token = describeToken(p.lang.g, p.source.shiftedBy(e))
		}
	}
	if p.item != nil {
		placed.Span = p.source.forError(placed.Span)
	}
	env.Err = nil
	if !env.Tolerant || p.log.over {
		p.log.fail(placed)
	} else if p.report(placed, min(e.Start, e.End)) {
		p.log.damage.add(e.Start, e.End)
	}
	return !p.log.over
}
