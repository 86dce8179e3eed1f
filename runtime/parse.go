package runtime

import (
	"math"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/driver"
	"github.com/viable-go/viable/internal/event"
	"github.com/viable-go/viable/internal/lexer"
	"github.com/viable-go/viable/internal/utf16text"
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
	recovery  *recovery  // made at the first syntax error
	rehearsal *rehearsal // made for the first parse with Repair

	accepts  func(cfg.Symbol) bool // driver.Accepts, bound once
	accepted bool                  // there is a value
}

func (p *parse) init(lang *language) {
	p.lang = lang
	p.accepts = p.driver.Accepts
	p.source.init(lang, &p.driver.Scanner, &p.driver.Env)
	p.driver.Init(lang.table, p.blame)
	p.driver.Scanner.Guide(lang.lexer, p.accepts)
	p.driver.Env.Parse = evaluatorSide{p}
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
	}
	if p.log.errs != nil || p.recovery != nil {
		p.log = errorLog{}
		p.recovery = nil
	}
	if p.settings == &p.own {
		p.own = settings{}
	}
	p.settings = nil
	p.driver.Env.State = nil
	p.source.release()
	return p.driver.Release()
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

// readText reads the text that has been loaded.
func (p *parse) readText() {
	switch {
	case p.lang.lexer.HearsParser(): // and so cannot be rehearsed without actions
		p.checkState()
		p.read(settling{&p.driver.Scanner, p})
	case p.settings.repair:
		p.readRehearsed()
	default:
		p.read(&p.driver.Scanner)
	}
}

// read reads in until the parse is over.
func (p *parse) read(in lexer.Input) {
	for {
		at, wrong, found := p.readToError(in, math.MaxInt)
		if !found {
			return
		}
		in.Seek(p.recover(in, at, wrong))
	}
}

// readToError reads in up to a token that cannot come next, and returns it with
// the cursor before it. It returns false if the parse is over first, or comes to
// a token that starts at the offset stop or later.
func (p *parse) readToError(in lexer.Input, stop int) (at lexer.Cursor, wrong lexer.Choice, found bool) {
	for !p.cancelled() {
		token := in.Next()
		if int(token.Start) >= stop && token.Start < token.End {
			break
		}
		readable := p.readable(token)
		first := token
		token, ok := p.feed(first, readable[:min(len(readable), stop)])
		if p.lang.lexer.Tracks && token != first {
			p.driver.Scanner.Passed(token.Symbol, p.driver.End())
		}
		if ok || p.log.over {
			continue
		}
		// The text may have another reading than its longest token.
		at = in.Before(token)
		choice := in.Choose(at, p.accepts)
		if !p.shift(choice.Token) && !p.log.over {
			return at, choice, true
		}
		in.Seek(choice.After)
	}
	return at, wrong, false
}

// readable returns the text in which the driver may read on by itself after token.
func (p *parse) readable(token lexer.Token) string {
	if p.source.fed || p.settings.trivia || p.lang.lexer.Fast == nil || p.recovery.isQuiet() {
		return ""
	}
	if p.lang.lexer.HearsParser() {
		return ""
	}
	text := p.driver.Scanner.Source
	if p.lang.lexer.Tracks && text != "" {
		text = text[:len(text)-1] // so that the scanner sees the end
	}
	if p.settings.ctx != nil {
		const stride = 256 // bytes between looks at the context
		return text[:min(len(text), int(token.End)+stride)]
	}
	return text
}

// shift shifts one token, or returns false if it cannot come next.
func (p *parse) shift(token lexer.Token) bool {
	_, ok := p.feed(token, "")
	return ok
}

// feed shifts token, and perhaps some that follow it within readable. It returns
// false with a token that cannot come next, or if the parse ends first.
func (p *parse) feed(token lexer.Token, readable string) (lexer.Token, bool) {
	if p.log.over {
		return token, false
	}
	noted := p.settings.trivia && p.source.note(token)
	token, outcome := p.driver.Feed(token, readable)
	switch outcome {
	case driver.Accepted:
		p.log.over = true
		p.accepted = true
	case driver.Done, driver.Failed:
		p.recovery.noteShift()
	case driver.Rejected, driver.TooDeep:
		if noted {
			p.source.unnote(token.Start)
		}
		p.check(outcome, token.Start)
		return token, p.lang.g.EndAlias != cfg.End && p.feedEnd(token)
	}
	return token, true
}

// check ends the parse if the driver has found the stack too deep at an offset.
func (p *parse) check(outcome driver.Outcome, offset int32) {
	if outcome == driver.TooDeep {
		p.exceed("MaxDepth", p.settings.maxDepth, offset)
	}
}

// settle makes the reductions that need no lookahead.
func (p *parse) settle() {
	if !p.log.over {
		p.check(p.driver.Settle(), p.driver.End())
	}
}

func (p *parse) exceed(limit string, most int, offset int32) {
	p.log.fail(&LimitError{Pos: p.source.span(offset, offset).Pos(), Limit: limit, Max: most})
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
	env.Err = nil
	if !env.Tolerant || p.log.over {
		p.log.fail(placed)
	} else if p.report(placed, min(e.Start, e.End)) {
		p.log.damage.add(e.Start, e.End)
	}
	return !p.log.over
}
