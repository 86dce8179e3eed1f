package lexer

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/text"
)

// A Scanner reads one text at a time, and keeps its storage for the next. Its parts
// point to one another, so it must not be copied.
type Scanner struct {
	// Text is what the Scanner reads. Its owner loads it.
	Text text.Text
	// Guesses count only if the text is unfinished.
	Guesses Guesses

	lexer       *Lexer
	finder      finder
	conditions  conditions
	picker      picker
	layout      layout // one of the next two, or freeForm
	indentation indentation
	lineBreaks  lineBreaks
	modes       modeTable
	delimiters  delimiters
	documents   hereDocuments
	includes    *includes // nil unless the text may include files

	choice   *Choice // the one that is being made
	own      Choice  // the storage for Choose
	supplied []Token // those that were given the final newline
	steps    int
	used     bool // there is more for Release to drop than the text
}

// Init makes s a scanner of l.
func (s *Scanner) Init(l *Lexer) {
	s.lexer = l
	s.Text.Format = l.format
	s.finder = finder{lexer: l, folded: matcher{patterns: &l.patterns}, raw: matcher{patterns: &l.patterns, raw: true}}
	s.conditions = conditions{lexer: l, text: &s.Text, delimiters: &s.delimiters, guesses: &s.Guesses}
	s.conditions.lookaheads.patterns = &l.lookaheads
	s.lineBreaks = lineBreaks{breakRules: l.breaks, lexer: l, text: &s.Text, guesses: &s.Guesses}
	switch {
	case l.indents:
		s.layout = &s.indentation
	case l.breaks != nil:
		s.layout = &s.lineBreaks
	default:
		s.layout = freeForm{}
	}
	s.reset()
}

// Consult gives the conditions of tokens the state of the parse, and a tape or nil.
func (s *Scanner) Consult(state any, tape *Tape) {
	s.conditions.state = state
	s.conditions.tape = tape
}

// Release drops all that s knows of its text. Its cursors are then of no use.
func (s *Scanner) Release() {
	s.Text.Release()
	if s.used { // a short parse would notice the time that this takes
		s.reset()
	}
}

func (s *Scanner) reset() {
	s.steps = s.Steps()
	s.finder.folded.reset()
	s.finder.raw.reset()
	s.conditions.lookaheads.reset()
	s.Guesses = Guesses{}
	s.picker = picker{lexer: s.lexer, text: &s.Text, conditions: &s.conditions}
	s.indentation = indentation{lexer: s.lexer, text: &s.Text}
	s.modes.reset()
	s.delimiters = delimiters{text: &s.Text}
	s.documents = hereDocuments{lexer: s.lexer, delimiters: &s.delimiters, lines: lineFinder{text: &s.Text}}
	s.includes = nil
	s.own = Choice{}
	s.supplied = s.supplied[:0]
	s.used = false
}

// Steps counts the bytes that s has read of all its texts, each as often as it was read.
func (s *Scanner) Steps() int {
	matched := s.finder.folded.steps + s.finder.raw.steps + s.conditions.lookaheads.steps + s.picker.steps
	return s.steps + matched + s.delimiters.steps + int(s.documents.lines.read)
}

// Start makes a zero cursor the one before the first token.
func (s *Scanner) Start(at *Cursor) {
	at.Offset = s.Text.Origin
	if s.lexer.tracks {
		at.lastEnd = int32(at.Offset)
	}
	if s.lexer.indents {
		at.breakLine(at.Offset)
	}
}

// Choose returns the token after at. That is the longest match, if it is
// viable. Otherwise it is the longest other match that is viable, cuts no word
// in two, and is not a reserved word taken for something else; or, failing that,
// the longest after all.
func (s *Scanner) Choose(at Cursor, viable Viable) Choice {
	s.ChooseInto(&s.own, &at, viable)
	return s.own
}

// ChooseInto is Choose for a caller that would notice the copying of a Choice.
func (s *Scanner) ChooseInto(c *Choice, at *Cursor, viable Viable) {
	s.used = true
	s.Text.Watch(at.Offset)
	s.choice = c
	c.At = *at
	c.After = *at
	c.Fault = nil
	c.Sole = false
	c.Skippable = false
	c.Doubtful = cfg.End
	c.InComment = false
	for !s.chooseOrSkip(c, viable) {
	}
	c.Reach = s.Text.Reach()
	c.BeingTyped = s.Text.Unfinished && c.Reach > len(s.Text.Bytes)
	s.steps += 1 + max(c.At.Offset, int(c.Start)) - at.Offset
}

// chooseOrSkip completes c with the token at c.At, or else returns false and moves c.At
// past one piece of skipped text.
func (s *Scanner) chooseOrSkip(c *Choice, viable Viable) bool {
	at := &c.At
	s.skipBlanks(at)
	switch {
	case !at.skipBodies(len(s.Text.Bytes)):
		c.endInComment(len(s.Text.Bytes))
		return true
	case s.layout.beforeText(c, viable):
		return true
	case !s.Text.Has(at.Offset):
		s.chooseAtEnd(c, viable)
		return true
	case s.includes.isSeam(at.Offset):
		at.Offset++
		s.layout.noteSkipped(at, at.Offset-1)
		return false
	}
	found := s.find(at)
	if s.Text.Unfinished && (Typing{s}).endsInComment(at, found) {
		c.endInComment(len(s.Text.Bytes))
		return true
	}
	standing := s.conditions.filter(at, found)
	allowed := viable
	if viable != nil && s.layout.comesFirst(at, standing, viable) {
		allowed = nil // the parser cannot say yet what may follow the layout's token
	}
	m, fault, ok := s.picker.pick(at, standing, allowed)
	if !ok {
		m.end, fault = s.Explainer().noToken(at, found, standing, allowed)
	}
	if at.overrun.blamed {
		m, fault = s.Explainer().restOfBlamed(at, m, fault)
	}
	if at.bodiesEntered(m.end) {
		m, fault = s.documents.keepOut(at, m, fault)
	}
	if s.includes != nil {
		m, fault = s.includes.check(at, m, fault)
	}
	if fault == nil && s.lexer.rules[m.rule].skips() {
		s.skip(at, m)
		return false
	}
	if s.layout.beforeToken(c, standing, viable) {
		return true
	}
	c.Fault = fault
	c.Sole = len(standing.candidates) <= 1
	for _, other := range standing.candidates {
		c.Skippable = c.Skippable || s.lexer.rules[other.rule].skips()
	}
	c.Doubtful = standing.doubtful
	s.take(c, m, found)
	return true
}

// skipBlanks moves at past the white space that is skipped a byte at a time with no effect. Most
// tokens follow some, and to match it would nearly double the time of Choose.
func (s *Scanner) skipBlanks(at *Cursor) {
	if s.lexer.table == nil || at.bodiesEnd != 0 || s.includes != nil {
		return
	}
	starts := &s.lexer.table.modes[at.mode()].starts
	for text := s.Text.Bytes; at.Offset < len(text) && starts[text[at.Offset]] == Blank; {
		at.Offset++
	}
}

// find returns the matches at a cursor. The result is good until the next call.
func (s *Scanner) find(at *Cursor) *run {
	return s.finder.find(s.includes.fileAt(&s.Text, at.Offset), at)
}

// skip moves at past text that makes no token.
func (s *Scanner) skip(at *Cursor, m candidate) {
	start := at.Offset
	s.advance(at, m)
	s.layout.noteSkipped(at, start)
}

// advance moves at past m, with the effects that its rule has on the lexer.
func (s *Scanner) advance(at *Cursor, m candidate) {
	r := &s.lexer.rules[m.rule]
	start := at.Offset
	at.Offset = m.end
	at.supplied = m.supplied
	at.brackets = max(0, at.brackets+int32(r.Bracket))
	if r.Pop && at.modes != nil {
		at.modes = at.modes.below
	}
	switch {
	case r.Push < 0:
	case r.Delimiter == nil:
		at.modes = s.modes.push(at.modes, r.Push)
	default:
		at.modes = s.modes.pushDelimited(at.modes, r.Push, s.delimiters.of(r, start, m.end))
	}
}

// take makes m, which is among the matches found at c.At, the token of c. That is Invalid
// if c has a Fault.
func (s *Scanner) take(c *Choice, m candidate, found *run) {
	c.After = c.At
	c.After.forgetBefore(int32(c.At.Offset))
	if found.stop > m.end {
		s.Explainer().noteSuspects(c, m.end, found)
	}
	c.Token = Token{Symbol: s.lexer.Invalid, Start: int32(c.At.Offset), End: int32(m.end)}
	if c.Fault != nil {
		c.After.Offset = m.end
	} else {
		s.takeMatch(c, m)
	}
	passed := c.Symbol
	if c.Fault != nil && c.Fault.Meant != cfg.End {
		passed = c.Fault.Meant
	}
	s.lexer.pass(&c.After, passed, c.End)
}

func (s *Scanner) takeMatch(c *Choice, m candidate) {
	r := &s.lexer.rules[m.rule]
	c.Symbol = r.Symbol
	s.advance(&c.After, m)
	if m.supplied {
		s.noteSupplied(c.Token)
	}
	if r.BodyBelow {
		s.documents.open(c, r)
		s.includes.checkBody(c)
	}
}

// chooseAtEnd completes c with a layout token that is still owed, or with End, or else
// with the newline that the text lacks if only that is viable.
func (s *Scanner) chooseAtEnd(c *Choice, viable Viable) {
	if s.layout.atEnd(c, viable) {
		return
	}
	at := &c.At
	c.end()
	c.Sole = s.Text.Unfinished
	if s.Text.Unfinished || at.supplied || viable == nil || viable(cfg.End) {
		return
	}
	k := &s.conditions
	for _, m := range s.find(at).candidates {
		r := &s.lexer.rules[m.rule]
		if r.skips() || r.Match != nil || !viable(r.Symbol) {
			continue
		}
		if k.mayStart(r, at) && k.mayEnd(r, at, m.end) && k.stateAllows(r, at.Offset, m.end) {
			c.Symbol = r.Symbol
			s.advance(&c.After, m)
			s.noteSupplied(c.Token)
			return
		}
	}
}

// end makes c the choice of End, at c.At.
func (c *Choice) end() {
	c.Token = Token{Symbol: cfg.End, Start: int32(c.At.Offset), End: int32(c.At.Offset)}
	c.After = c.At
}
