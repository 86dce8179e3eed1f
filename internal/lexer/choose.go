package lexer

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
)

// A Choice is the token that comes after a cursor.
type Choice struct {
	Token
	At, After Cursor // At is past the skipped text
	Fault     *Fault // if the token is Invalid
	Sole      bool   // whatever may come next, there is no other reading

	// InComment says, of End in an Unfinished text, that what is typed next
	// would be part of the skipped text before it.
	InComment bool
}

// Choose returns the token after at. That is the longest match, if it is
// viable or viable is nil. Otherwise it is the longest other match that is
// viable, cuts no word in two, and is not a reserved word taken for something
// else; or, failing that, the longest after all.
func (s *Scanner) Choose(at Cursor, viable func(cfg.Symbol) bool) Choice {
	s.used = true
	for line, fitting := int32(-1), viable; ; {
		if at.broken {
			s.skipBlanks(&at)
			if viable != nil && at.lineStart != line {
				line = at.lineStart
				fitting = s.afterLayout(at, viable)
			}
		}
		if at.Offset == len(s.Source) && s.Unfinished {
			return s.chooseUnfinished(at, false)
		}
		if at.Offset == len(s.Source) {
			return s.chooseAtEnd(at, viable)
		}
		start := at.Offset
		found := s.match(start, at.mode())
		if s.Unfinished && s.endsInComment(start, found) {
			at.Offset = len(s.Source)
			return s.chooseUnfinished(at, true)
		}
		c, sole, fault := s.pick(start, found, fitting)
		if fault == nil && s.rules[c.rule].Symbol == cfg.None {
			s.advance(&at, c)
			s.noteBreak(&at, start)
			continue
		}
		if at.broken {
			if choice, ok := s.beginLine(&at); ok {
				return choice
			}
		}
		choice := Choice{Token: Token{s.Invalid, int32(start), int32(c.end)}, After: at, At: at, Fault: fault, Sole: sole}
		choice.After.Offset = c.end
		if fault == nil {
			choice.Symbol = s.rules[c.rule].Symbol
			s.advance(&choice.After, c)
			if c.supplied {
				s.completed = choice.Token
			}
		}
		if s.indents {
			choice.After.lineOpen = true
			choice.After.lastEnd = choice.End
		}
		return choice
	}
}

// advance moves at past c, with the effects that its rule has on the lexer.
func (s *Scanner) advance(at *Cursor, c candidate) {
	r := &s.rules[c.rule]
	at.Offset = c.end
	at.supplied = c.supplied
	at.brackets = max(0, at.brackets+int32(r.Bracket))
	if r.Pop && at.modes != nil {
		at.modes = at.modes.below
	}
	if r.Push >= 0 {
		at.modes = &modeStack{r.Push, at.modes}
	}
}

// pick applies the rule of Choose to the matches at start. With a fault, only
// the candidate's end has a meaning.
func (s *Scanner) pick(start int, found *run, viable func(cfg.Symbol) bool) (best candidate, sole bool, fault *Fault) {
	fits := func(c candidate) bool {
		symbol := s.rules[c.rule].Symbol
		return viable == nil || symbol == cfg.None || viable(symbol)
	}
	sole = len(found.candidates) <= 1
	// A Match function may read far in vain, so one whose token does not fit is
	// asked only if nothing else will do.
	matched := func(fitting bool) (candidate, *Fault, bool) {
		for _, c := range found.candidates {
			if s.rules[c.rule].Match != nil && fits(c) == fitting {
				if c, fault := s.callMatch(start, c); fault != nil || c.end != start {
					return c, fault, true
				}
			}
		}
		return candidate{}, nil, false
	}
	if c, fault, ok := matched(true); ok {
		return c, sole, fault
	}
	have := false // whether best is set
	longest := -1
	glued := false
	reserved := -1 // reserved is the end of a reserved word
	for _, c := range found.candidates {
		r := &s.rules[c.rule]
		if r.Match != nil {
			continue
		}
		if longest < 0 {
			longest = c.end
			glued = r.keyword && s.letterAt(c.end)
		}
		if c.end == reserved && r.Literal == "" || (glued || c.end < longest) && s.cutsWord(c.end) {
			continue
		}
		if fits(c) {
			return c, sole, nil
		}
		if !have {
			best = c
			have = true
		}
		if r.reserved {
			reserved = c.end
		}
	}
	if c, fault, ok := matched(false); ok {
		if fault != nil {
			fault.Incomplete = false
		}
		return c, sole, fault
	}
	if !have {
		best.end, fault = s.diagnose(start, found)
		fault.Incomplete = fault.Incomplete && slices.ContainsFunc(s.dfa.Alive[found.state], func(r dfa.Rule) bool { return fits(candidate{rule: r}) })
	}
	return best, sole, fault
}

func (s *Scanner) letterAt(i int) bool {
	c, _ := utf8.DecodeRuneInString(s.Source[i:])
	return c == '_' || unicode.IsLetter(c)
}

func (s *Scanner) cutsWord(i int) bool {
	before, _ := utf8.DecodeLastRuneInString(s.Source[:i])
	after, _ := utf8.DecodeRuneInString(s.Source[i:])
	return cfg.IsWordRune(before) && cfg.IsWordRune(after)
}

// chooseAtEnd returns End, or else the newline that the text lacks if only
// that is viable.
func (s *Scanner) chooseAtEnd(at Cursor, viable func(cfg.Symbol) bool) Choice {
	if choice, ok := s.endLayout(&at); ok {
		return choice
	}
	end := int32(at.Offset)
	choice := Choice{Token: Token{cfg.End, end, end}, At: at, After: at}
	if at.supplied || viable == nil || viable(cfg.End) {
		return choice
	}
	found := s.match(at.Offset, at.mode()).candidates
	if i := slices.IndexFunc(found, func(c candidate) bool {
		r := &s.rules[c.rule]
		return r.Symbol != cfg.None && r.Match == nil && viable(r.Symbol)
	}); i >= 0 {
		choice.Symbol = s.rules[found[i].rule].Symbol
		s.advance(&choice.After, found[i])
		s.completed = choice.Token
	}
	return choice
}
