package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file settles which of the matches at one place is the token.

// pickAt returns the match at a cursor that is the token, or else a fault and the
// end of the text to give up. It also returns the matches that may stand there.
func (s *Scanner) pickAt(at *Cursor, found *run, viable func(cfg.Symbol) bool) (candidate, *Fault, *run) {
	start := at.Offset
	all := found
	if s.sifts {
		found = s.sift(at, all)
		if start == int(s.matcher.runaway.offset) {
			s.sieve.beforeRunaway = at.lastEnd
		}
	}
	var c candidate
	var fault *Fault
	if len(found.candidates) == 0 && len(all.candidates) > 0 {
		c, fault = s.pickRefused(at, all, found, viable)
	} else {
		c, fault = s.pick(at, found, viable)
	}
	entersBodies := at.bodiesEntered(c.end)
	switch {
	case entersBodies && fault == nil:
		c, fault = s.stopAtBodies(at, c)
	case entersBodies:
		c.end = int(at.bodiesStart)
	case fault == nil && s.rules[c.rule].skips():
	case start >= s.junk.start && start < s.junk.end:
		s.sight.seeAll(s.text())
		return candidate{end: s.junk.end}, &Fault{Offset: start}, found
	case fault == nil && found.stop > c.end:
		s.noteOverrun(at, c.end, found)
	}
	return c, fault, found
}

// pick applies the rule of Choose to the matches at a cursor. With a fault, only
// the candidate's end has a meaning.
func (s *Scanner) pick(at *Cursor, found *run, viable func(cfg.Symbol) bool) (candidate, *Fault) {
	if s.hasGuessedEnough() {
		best, quality := s.pickByLength(found, viable)
		if quality != missing && !s.expectsMatch(found, viable) {
			return best, nil
		}
	}
	if c, fault, ok := s.pickByFunc(at, found, viable, true); ok {
		return c, fault
	}
	best, quality := s.pickByLength(found, viable)
	if quality == fitting {
		return best, nil
	}
	// A Match function may read far in vain, so one whose token does not fit is
	// asked only if nothing else will do.
	if c, fault, ok := s.pickByFunc(at, found, viable, false); ok {
		if fault != nil {
			fault.Incomplete = false
		}
		return c, fault
	}
	if quality == unfitting {
		return best, nil
	}
	return s.pickInvalid(at, found, viable)
}

// pickByFunc returns the answer of the first Match function to claim the text,
// among those whose token fits, or among those whose token does not.
func (s *Scanner) pickByFunc(
	at *Cursor, found *run, viable func(cfg.Symbol) bool, fits bool,
) (candidate, *Fault, bool) {
	start := at.Offset
	for _, c := range found.candidates {
		r := &s.rules[c.rule]
		if r.Match == nil || r.fits(viable) != fits {
			continue
		}
		matched, fault := s.callMatch(start, c)
		s.matcher.steps += matched.end - start
		if viable == nil || !fits {
			s.guessed += int64(matched.end - start)
		}
		if fault != nil {
			return matched, fault, true
		}
		if matched.end != start && s.mayEnd(r, at, matched.end) && s.stateAllows(r, start, matched.end) {
			return matched, nil, true
		}
	}
	return candidate{}, nil, false
}

// hasGuessedEnough reports whether Match functions have read the text many times
// over for tokens that were not known to fit. Recovery asks for those at each
// error, and each may be the rest of the text. From then on they are asked for
// only where there is no other token.
func (s *Scanner) hasGuessedEnough() bool {
	const (
		times = 16
		least = 1 << 18 // bytes
	)
	return s.guessed > least && s.guessed > times*int64(len(s.Source))
}

// expectsMatch reports whether a candidate with a Match function is known to fit.
func (s *Scanner) expectsMatch(found *run, viable func(cfg.Symbol) bool) bool {
	return slices.ContainsFunc(found.candidates, func(c candidate) bool {
		r := &s.rules[c.rule]
		return r.Match != nil && (r.skips() || viable != nil && viable(r.Symbol))
	})
}

// A quality says how good the best of some matches is.
type quality uint8

const (
	missing   quality = iota // none of them may be a token
	unfitting                // it is a token, but cannot come next
	fitting
)

// pickByLength returns the longest match without a Match function that may be a
// token and fits, or failing that the longest that may be a token.
func (s *Scanner) pickByLength(found *run, viable func(cfg.Symbol) bool) (best candidate, q quality) {
	longest := -1  // the end of the longest match
	glued := false // that is a keyword, and a letter follows
	reserved := -1 // the end of a reserved word
	whole := false // no match shorter than the longest may be taken
	for _, c := range found.candidates {
		r := &s.rules[c.rule]
		if r.Match != nil || r.phrase && s.endsInsideWord(c) {
			continue
		}
		if longest < 0 {
			longest = c.end
			if r.keyword {
				s.sight.seeChar(s.text(), c.end)
				glued = s.text().letterAt(c.end)
			}
		}
		if c.end < longest && whole && q != missing {
			break
		}
		whole = whole || c.end == longest && r.Whole
		if c.end == reserved && r.Literal == "" {
			continue
		}
		fallback := glued || c.end < longest
		if fallback && s.text().cutsWord(c.end) {
			continue
		}
		if r.fits(viable) {
			return c, fitting
		}
		if q == missing {
			best = c
			q = unfitting
		}
		if r.reserved {
			reserved = c.end
		}
	}
	return best, q
}

// pickInvalid returns the text to give up where there is no token, and why.
func (s *Scanner) pickInvalid(at *Cursor, found *run, viable func(cfg.Symbol) bool) (candidate, *Fault) {
	end, fault := s.diagnose(at, found)
	s.matcher.steps += max(0, end-found.stop)
	s.sight.seeChar(s.text(), found.stop)
	s.sight.seeChar(s.text(), end)
	fault.Incomplete = fault.Incomplete && s.mayGrow(found.state, at, viable)
	return candidate{end: end}, fault
}
