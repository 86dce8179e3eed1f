package lexer

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
	"github.com/viable-go/viable/internal/scan/text"
)

// A lookahead is a condition on what follows a token.
type lookahead struct {
	mode    int // of the Lexer's lookaheads
	negated bool
}

// compileLookaheads makes a second DFA, with a mode for each condition on what
// follows a token. Its matcher keeps them linear, however far they read. If that
// is too large, the error blames a rule of l.
func (l *Lexer) compileLookaheads() *dfa.LimitError {
	var lexicon cfg.Lexicon
	var owners []dfa.Rule
	for i := range l.rules {
		r := &l.rules[i]
		for _, next := range r.Next {
			mode := len(lexicon.Modes)
			r.lookaheads = append(r.lookaheads, lookahead{mode: mode, negated: next.Negated})
			lexicon.Modes = append(lexicon.Modes, next.Pattern)
			lexicon.Rules = append(lexicon.Rules, cfg.LexRule{Regexp: next.Regexp, Modes: []int{mode}})
			owners = append(owners, dfa.Rule(i))
		}
	}
	if owners == nil {
		return nil
	}
	d, limit := dfa.Compile(&lexicon)
	if limit != nil {
		limit.Rule = owners[limit.Rule]
		return limit
	}
	l.lookaheads = patterns{dfa: d, rules: make([]rule, len(owners)), final: finalStates(d)}
	return nil
}

// conditions says whether a match may stand where it is.
type conditions struct {
	lexer      *Lexer
	text       *text.Text
	delimiters *delimiters
	guesses    *Guesses

	state any   // of the parse
	tape  *Tape // if not nil, it records what the state answers, or answers for it

	// lenient says that the state may be out of date. A match that only the state rules
	// out is then taken where no other fits.
	lenient bool

	lookaheads matcher
	standing   run
}

// filter returns found without the matches that may not stand at the cursor. The
// result is good until the next call.
func (k *conditions) filter(at *Cursor, found *run) *run {
	if !k.lexer.conditional {
		return found
	}
	standing := &k.standing
	*standing = run{candidates: standing.candidates[:0], stop: found.stop, state: found.state, atEnd: found.atEnd}
	var doubtful []candidate
	for _, c := range found.candidates {
		r := &k.lexer.rules[c.rule]
		switch {
		case !k.mayStart(r, at):
		case r.Match != nil: // its end is not known yet
			standing.candidates = append(standing.candidates, c)
		case !k.mayEnd(r, at, c.end):
		case r.ClosesDelimiter():
			standing.candidates = append(standing.candidates[:0], c)
			return standing
		case k.stateAllows(r, at.Offset, c.end):
			standing.candidates = append(standing.candidates, c)
		case k.lenient || k.text.Unfinished: // no action has run for a text that is being typed
			doubtful = append(doubtful, c)
		}
	}
	for _, c := range doubtful {
		k.addDoubtful(c)
	}
	return standing
}

// addDoubtful puts c among the matches that stand, after the others of its length.
func (k *conditions) addDoubtful(c candidate) {
	standing := &k.standing
	shorter := slices.IndexFunc(standing.candidates, func(other candidate) bool { return other.end < c.end })
	if shorter < 0 {
		shorter = len(standing.candidates)
	}
	standing.candidates = slices.Insert(standing.candidates, shorter, c)
	if r := &k.lexer.rules[c.rule]; c.end == standing.candidates[0].end && !r.skips() {
		standing.doubtful = r.Symbol
	}
}

// mayStart reports whether the conditions of r on what precedes it hold at a cursor.
func (k *conditions) mayStart(r *rule, at *Cursor) bool {
	if r.Adjacent && !at.isAdjacent() {
		return false
	}
	return !r.AtLineStart || k.text.StartsLine(at.Offset)
}

// mayGrow reports whether text that leads from a cursor to state can begin a token that fits.
func (k *conditions) mayGrow(state dfa.State, at *Cursor, viable Viable) bool {
	return slices.ContainsFunc(k.lexer.dfa.Alive[state], func(i dfa.Rule) bool {
		r := &k.lexer.rules[i]
		return r.fits(viable) && k.mayStart(r, at)
	})
}

// mayEnd reports whether the conditions of r on its text and what follows hold
// for a match from a cursor up to end.
func (k *conditions) mayEnd(r *rule, at *Cursor, end int) bool {
	if r.ClosesDelimiter() && !k.delimiters.closes(r, at, end) {
		return false
	}
	failed, _ := k.failedLookahead(r, at, end)
	return failed == nil
}

// failedLookahead returns the first condition of r that the text after end fails, if
// any, and whether that depends on the text ending where it does.
func (k *conditions) failedLookahead(r *rule, at *Cursor, end int) (failed *cfg.Lookahead, open bool) {
	for i, l := range r.lookaheads {
		matches, open := k.isFollowed(l.mode, at, end)
		fails := matches == l.negated
		if open && k.text.Unfinished {
			fails = !k.guesses.guess(LookaheadHolds)
		}
		if fails {
			return &r.Next[i], open
		}
	}
	return nil, false
}

// isFollowed reports whether the lookahead of a mode matches after the text from a
// cursor up to end, and whether that depends on the text ending where it does.
func (k *conditions) isFollowed(mode int, at *Cursor, end int) (matches, open bool) {
	m := &k.lookaheads
	m.remember(at.Offset) // the next match may end before this one
	found := m.run(k.text, end, mode)
	if len(found.candidates) > 0 || !found.atEnd {
		return len(found.candidates) > 0, false
	}
	return len(m.dfa.Accepts[m.step(found.state, cfg.EndOfText)]) > 0, true
}

// stateAllows reports whether the conditions of r on the parse's state hold for a
// match from start up to end.
func (k *conditions) stateAllows(r *rule, start, end int) bool {
	for _, f := range r.When {
		if !k.ask(question{condition: f, start: start, end: end}) {
			return false
		}
	}
	return true
}

// ask answers q from the state, or from a tape that is playing.
func (k *conditions) ask(q question) bool {
	if k.tape.Playing() {
		return k.tape.next(q)
	}
	holds := q.condition.Holds(k.state, k.text.Slice(q.start, q.end))
	if k.tape != nil {
		k.tape.answers[q] = append(k.tape.answers[q], holds)
	}
	return holds
}
