package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/scan/text"
)

// A picker settles which of the matches at one place is the token.
type picker struct {
	lexer      *Lexer
	text       *text.Text
	conditions *conditions

	guessed int64 // bytes that Match functions took for tokens not known to fit
	steps   int   // bytes that they took in all
}

// pick applies the rule of Choose to the matches that may stand at a cursor. It returns
// false if none is a token. With a fault, only the candidate's end has a meaning.
func (p *picker) pick(at *Cursor, found *run, viable Viable) (candidate, *Fault, bool) {
	if len(found.candidates) == 1 && p.lexer.rules[found.candidates[0].rule].Match == nil {
		best, quality := p.byLength(found, nil) // to ask the parser would take longer, and change nothing
		return best, nil, quality != missing
	}
	if p.hasGuessedEnough() {
		best, quality := p.byLength(found, viable)
		if quality != missing && !p.expectsMatch(found, viable) {
			return best, nil, true
		}
	}
	if c, fault, ok := p.byFunc(at, found, viable, true); ok {
		return c, fault, true
	}
	best, quality := p.byLength(found, viable)
	if quality == fitting {
		return best, nil, true
	}
	// A Match function may read far in vain, so one whose token does not fit is
	// asked only if nothing else will do.
	if c, fault, ok := p.byFunc(at, found, viable, false); ok {
		if fault != nil {
			fault.Incomplete = false
		}
		return c, fault, true
	}
	return best, nil, quality == unfitting
}

// byFunc returns the answer of the first Match function to claim the text,
// among those whose token fits, or among those whose token does not.
func (p *picker) byFunc(at *Cursor, found *run, viable Viable, fits bool) (candidate, *Fault, bool) {
	start := at.Offset
	for _, c := range found.candidates {
		r := &p.lexer.rules[c.rule]
		if r.Match == nil || r.fits(viable) != fits {
			continue
		}
		matched, fault := p.lexer.callMatch(p.text, start, c)
		p.steps += matched.end - start
		if viable == nil || !fits {
			p.guessed += int64(matched.end - start)
		}
		if fault != nil {
			return matched, fault, true
		}
		end := matched.end
		if end != start && p.conditions.mayEnd(r, at, end) && p.conditions.stateAllows(r, start, end) {
			return matched, nil, true
		}
	}
	return candidate{}, nil, false
}

// hasGuessedEnough reports whether Match functions have read the text many times
// over for tokens that were not known to fit. Recovery asks for those at each
// error, and each may be the rest of the text. From then on they are asked for
// only where there is no other token.
func (p *picker) hasGuessedEnough() bool {
	const (
		times = 16
		least = 1 << 18 // bytes
	)
	return p.guessed > least && p.guessed > times*int64(len(p.text.Bytes))
}

// expectsMatch reports whether a candidate with a Match function is known to fit.
func (p *picker) expectsMatch(found *run, viable Viable) bool {
	return slices.ContainsFunc(found.candidates, func(c candidate) bool {
		r := &p.lexer.rules[c.rule]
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

// byLength returns the longest match without a Match function that may be a
// token and fits, or failing that the longest that may be a token.
func (p *picker) byLength(found *run, viable Viable) (best candidate, q quality) {
	longest := -1  // the end of the longest match
	glued := false // that is a keyword, and a letter follows
	reserved := -1 // the end of a reserved word
	whole := false // no match shorter than the longest may be taken
	for _, c := range found.candidates {
		r := &p.lexer.rules[c.rule]
		if r.Match != nil || r.phrase && p.text.CutsWord(c.end) {
			continue
		}
		if longest < 0 {
			longest = c.end
			glued = r.keyword && p.text.LetterAt(c.end)
		}
		if c.end < longest && whole && q != missing {
			break
		}
		whole = whole || c.end == longest && r.Whole
		if c.end == reserved && r.Literal == "" {
			continue
		}
		fallback := glued || c.end < longest
		if fallback && p.text.CutsWord(c.end) {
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
