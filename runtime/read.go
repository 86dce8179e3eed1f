package runtime

import (
	"math"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file takes the tokens of an input to the driver.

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
	var wrong obstacle
	for p.readToError(in, math.MaxInt, &wrong) {
		if p.item != nil {
			if p.item.endsBefore(wrong.before, wrong.Token) {
				return
			}
			wrong.before = pastSkipped(wrong.before, &wrong.Choice)
		}
		in.Seek(p.recover(in, wrong.before, wrong.Choice))
	}
}

// An obstacle is a token that cannot come next. It is large enough that a short parse
// would notice if it were returned.
type obstacle struct {
	lexer.Choice
	before lexer.Cursor
}

// readToError reads in up to a token that cannot come next, and sets wrong to it. It
// returns false if the parse is over first, or comes to a token that starts at the
// offset stop or later.
func (p *parse) readToError(in lexer.Input, stop int, wrong *obstacle) bool {
	for !p.cancelled() {
		if p.marker != nil && !p.passesMark() {
			break
		}
		if p.isComplete() {
			p.item.end(in.Cursor())
			break
		}
		var at lexer.Cursor
		if p.forking.isOpen() {
			at = in.Cursor()
		} else {
			token := in.Next()
			if isAt(token, stop) {
				break
			}
			token, ok := p.run(token, stop)
			if ok || p.log.over {
				continue
			}
			at = in.Before(token)
			p.catchUp()
			if p.isComplete() { // the driver has read on into the next item
				p.item.end(at)
				break
			}
			if p.passesBreak(token, stop) {
				continue
			}
			if p.forking != nil && p.takesOther(in, at, token, stop) {
				continue
			}
		}

		// The longest token does not lead on by itself.
		if p.forking != nil {
			var decided bool
			at, decided = p.forking.read(in, at, func(c *lexer.Choice) bool { return isAt(c.Token, stop) })
			if decided {
				in.Seek(at)
				continue
			}
		}
		choice := in.Choose(at, p.fits())
		if isAt(choice.Token, stop) {
			break
		}
		if !p.shift(choice.Token) && !p.log.over {
			*wrong = obstacle{Choice: choice, before: at}
			return true
		}
		in.Seek(choice.After)
	}
	return false
}

// passesBreak shifts the longest token after a line break that has been rejected, if
// the break is optional and the token can come next. It is what Choose would find.
func (p *parse) passesBreak(rejected lexer.Token, stop int) bool {
	isPlain := p.forking == nil && p.item == nil && !p.source.fed && !p.lang.lexer.HearsParser()
	if !isPlain || !p.lang.lexer.IsOptionalBreak(rejected) {
		return false
	}
	next := p.driver.Scanner.Next()
	if next.Start >= next.End || isAt(next, stop) {
		return false
	}
	_, ok := p.feed(next, driver.Ahead{})
	return ok
}

// takesOther shifts another token at a cursor in place of one that cannot come next,
// if that takes no fork. It saves a GLR parser from opening one in vain.
func (p *parse) takesOther(in lexer.Input, at lexer.Cursor, rejected lexer.Token, stop int) bool {
	probe := p.driver.Probe()
	if probe.Meets(probe.Current(), rejected.Symbol).IsFork() {
		return false
	}
	choice := in.Choose(at, p.fits())
	if isAt(choice.Token, stop) {
		return false
	}
	_, ok := p.feed(choice.Token, driver.Ahead{})
	if ok {
		in.Seek(choice.After)
	}
	return ok
}

// fits returns the function by which to choose among the tokens at one place.
func (p *parse) fits() func(cfg.Symbol) bool {
	if p.item != nil {
		return p.item.fitting
	}
	return p.accepts
}

// isAt reports whether a token has text that starts at an offset or later.
func isAt(token lexer.Token, offset int) bool {
	return int(token.Start) >= offset && token.Start < token.End
}

// run has the driver shift token, and those after it that it can read by itself
// before the offset stop. It returns false with a token that it has rejected.
func (p *parse) run(token lexer.Token, stop int) (lexer.Token, bool) {
	tracked := true // the scanner knows what has been read
	for {
		last, ok := p.feed(token, p.ahead(token, stop))
		again := false
		if !ok && p.forking != nil && !p.log.over {
			ok, again = p.forking.decide(&last)
		}
		tracked = tracked && last == token
		switch scanner := &p.driver.Scanner; {
		case tracked || p.source.fed || !scanner.Tracks:
		case ok || again:
			scanner.Passed(last, p.driver.End())
		default:
			scanner.Rejected(last, p.driver.End())
		}
		if !again {
			return last, ok
		}
		token = last
	}
}

// ahead returns where the driver may read on by itself after token, before the offset stop.
func (p *parse) ahead(token lexer.Token, stop int) driver.Ahead {
	if p.recovery.isQuiet() {
		return driver.Ahead{}
	}
	if p.source.fed && p.settings.ctx == nil { // a context is looked at before each token's reductions
		return driver.Ahead{Pull: p.tokens.pull}
	}
	if p.source.fed || p.lang.lexer.Fast == nil {
		return driver.Ahead{}
	}
	text := p.driver.Scanner.Walkable
	if p.driver.Scanner.Tracks && text != "" {
		text = text[:len(text)-1] // so that the scanner sees the end
	}
	if p.marker != nil {
		stop = min(stop, p.marker.next)
	}
	if p.settings.ctx != nil {
		const stride = 256 // bytes between looks at the context
		stop = min(stop, int(token.End)+stride)
	}
	return driver.Ahead{Text: text[:min(len(text), stop)]}
}

// shift shifts one token, or returns false if it cannot come next.
func (p *parse) shift(token lexer.Token) bool {
	if !p.forking.isOpen() {
		if _, ok := p.feed(token, driver.Ahead{}); ok || p.forking == nil {
			return ok
		}
	}
	return p.forking.feed(token) || p.lang.g.EndAlias != cfg.End && p.feedEnd(token)
}

// feed shifts token, and perhaps some that are ahead. It returns
// false with a token that cannot come next, or if the parse ends first.
func (p *parse) feed(token lexer.Token, ahead driver.Ahead) (lexer.Token, bool) {
	if p.log.over {
		return token, false
	}
	first := token
	noted := false
	p.driver.Note = nil
	if p.settings.trivia {
		noted = p.source.note(token)
		p.driver.Note = p.note
	}
	token, outcome := p.driver.Feed(token, ahead)
	switch outcome {
	case driver.Accepted:
		p.log.over = true
		p.accepted = true
	case driver.Done, driver.Failed:
		p.recovery.noteShift()
	case driver.Rejected, driver.TooDeep:
		if noted || token != first {
			p.source.unnote(token.Start)
		}
		p.check(outcome, token.Start)
		return token, p.lang.g.EndAlias != cfg.End && p.forking == nil && p.feedEnd(token)
	}
	return token, true
}
