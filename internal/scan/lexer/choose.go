package lexer

import (
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Choice is the token that comes after a cursor.
type Choice struct {
	Token
	At, After Cursor // At is past the skipped text
	Fault     *Fault // if the token is Invalid
	Sole      bool   // whatever may come next, there is no other reading

	// Doubtful, if not End, is what a Lenient scanner would take the longest match
	// for, had the state allowed it.
	Doubtful cfg.Symbol

	// InComment says, of End in an Unfinished text, that what is typed next
	// would be part of the skipped text before it.
	InComment bool

	// Reach is how far the lexer looked: no change to the text from this offset
	// onwards can change the Choice. It is the length of the text plus one if the
	// end of the text mattered, as it is taken to whenever a Match function is called.
	Reach int
}

// Choose returns the token after at. That is the longest match, if it is
// viable or viable is nil. Otherwise it is the longest other match that is
// viable, cuts no word in two, and is not a reserved word taken for something
// else; or, failing that, the longest after all.
func (s *Scanner) Choose(at Cursor, viable func(cfg.Symbol) bool) (choice Choice) {
	s.used = true
	for {
		s.sight.end = at.Offset
		from := at.Offset
		if s.partial {
			s.sure = at
		}
		s.choose(&choice, &at, viable)
		s.matcher.steps += 1 + choice.At.Offset - from
		choice.Reach = s.sight.reach(s.text())
		if !s.partial || !s.extend(&choice) {
			s.furthest = max(s.furthest, choice.Reach)
			return choice
		}
		at = s.sure
		choice = Choice{}
	}
}

// choose moves at over the text to skip, and sets choice to what follows. A
// Choice is large enough that returning it through each call would show.
func (s *Scanner) choose(choice *Choice, at *Cursor, viable func(cfg.Symbol) bool) {
	allowed := viable // what may come next, as far as the parser can say yet
	line := int32(-1) // the start of the line for which that was worked out
	for {
		if at.bodiesReached(at.Offset) && !s.skipBodies(at) {
			*choice = s.chooseInComment(*at)
			return
		}
		if at.broken {
			s.skipBlanks(at)
			if viable != nil && at.lineStart != line {
				line = at.lineStart
				allowed = s.afterLayout(*at, viable)
			}
		}
		start := at.Offset
		if s.breaks != nil && s.breaks.endsAtOnce(at) && start < len(s.Source) {
			*choice = s.breaks.endStatement(*at)
			return
		}
		if start == len(s.Source) {
			*choice = s.chooseAtEnd(*at, viable)
			return
		}
		if s.includes != nil && s.crossSeam(at) {
			continue
		}
		found := s.match(start, at.mode())
		if s.Unfinished && s.endsInComment(at, found) {
			*choice = s.chooseInComment(*at)
			return
		}
		mayEnd := s.breaks != nil && s.breaks.mayEnd(at, viable)
		if mayEnd {
			allowed = nil
		}
		c, fault, found := s.pickAt(at, found, allowed)
		if s.includes != nil && fault == nil && s.rules[c.rule].skips() {
			fault = s.checkDirective(*at, c)
		}
		if fault == nil && s.rules[c.rule].skips() {
			s.skip(at, c)
			continue
		}
		if mayEnd && !s.continues(found) {
			*choice = s.breaks.endStatement(*at)
			return
		}
		if at.broken {
			if owed, ok := s.beginLine(at); ok {
				*choice = owed
				return
			}
		}
		if mayEnd && viable != nil {
			c, fault, found = s.pickAt(at, s.match(start, at.mode()), viable)
		}
		if s.includes != nil {
			if fault == nil {
				fault = s.checkDirective(*at, c)
			}
			c.end = min(c.end, s.partAt(start).End)
		}
		choice.Fault = fault
		choice.Sole = len(found.candidates) <= 1
		choice.Doubtful = found.doubtful
		s.take(choice, at, c)
		return
	}
}

// skip moves at past text that makes no token.
func (s *Scanner) skip(at *Cursor, c candidate) {
	start := at.Offset
	s.advance(at, c)
	if s.breaks != nil {
		s.noteLineBreak(at, start)
	} else {
		s.noteBreak(at, start)
	}
	if s.partial && s.sight.end <= len(s.Source) {
		s.sure = *at
	}
}

// match runs the DFA of a mode from start. The result is good until the next call.
func (s *Scanner) match(start, mode int) *run {
	within := s.text()
	if s.includes != nil {
		within.bytes = within.bytes[:s.partAt(start).End]
	}
	found := s.matcher.match(s.Lexer, within, start, mode)
	s.sight.seeRun(s.text(), found.stop, s.final[found.state])
	if s.crlf && s.spellsCR {
		return s.withRawMatches(found, start, mode)
	}
	return found
}

// take makes the text from at to the end of c the token of choice, which is
// Invalid if choice has a Fault.
func (s *Scanner) take(choice *Choice, at *Cursor, c candidate) {
	choice.Token = Token{Symbol: s.Invalid, Start: int32(at.Offset), End: int32(c.end)}
	choice.At = *at
	choice.After = *at
	if choice.Fault != nil {
		choice.After.Offset = c.end
	} else {
		choice.Symbol = s.rules[c.rule].Symbol
		s.advance(&choice.After, c)
		if c.supplied {
			s.completed = choice.Token
		}
		if r := &s.rules[c.rule]; r.BodyBelow {
			s.openBody(choice, r)
			s.checkBody(choice)
		}
	}
	switch {
	case !s.Tracks:
	case choice.Fault != nil && choice.Fault.Meant != cfg.End:
		s.pass(&choice.After, choice.Fault.Meant, choice.End)
	default:
		s.pass(&choice.After, choice.Symbol, choice.End)
	}
}

// chooseAtEnd returns a layout token that is still owed, or End, or else the
// newline that the text lacks if only that is viable.
func (s *Scanner) chooseAtEnd(at Cursor, viable func(cfg.Symbol) bool) Choice {
	s.sight.seeAll(s.text())
	s.sieve.unclosed = at.delimiter()
	if s.Unfinished {
		return s.chooseUnfinished(at, viable)
	}
	if s.breaks != nil && s.breaks.endsWithText(&at, viable) {
		return s.breaks.endStatement(at)
	}
	if owed, ok := s.endLayout(&at); ok {
		return owed
	}
	choice := endAt(at)
	if at.supplied || viable == nil || viable(cfg.End) {
		return choice
	}
	for _, c := range s.match(at.Offset, at.mode()).candidates {
		r := &s.rules[c.rule]
		if r.skips() || r.Match != nil || !viable(r.Symbol) {
			continue
		}
		if s.mayStart(r, &at) && s.mayEnd(r, &at, c.end) && s.stateAllows(r, at.Offset, c.end) {
			choice.Symbol = r.Symbol
			s.advance(&choice.After, c)
			s.completed = choice.Token
			break
		}
	}
	return choice
}

// endAt returns the choice of End.
func endAt(at Cursor) Choice {
	end := int32(at.Offset)
	return Choice{Token: Token{Symbol: cfg.End, Start: end, End: end}, At: at, After: at}
}
