package lexer

import (
	"unicode/utf8"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A Reader is Choose, tuned for a stretch of tokens among which there is nothing to choose:
// each is the longest match. It never waits for text, and may give up at any token.
//
// Most tokens depend on nothing and change nothing. The driver reads those by itself, from
// the exported fields, because a call would cost more than such a token does. So the
// methods that it calls for the others are told the last token that was shifted.
type Reader struct {
	Bytes  string  // the text, with a fence wherever the Reader must stop
	Offset int     // where it goes on
	Starts *Starts // of the mode there, or noStarts if the next token takes ReadOn
	States States

	// Offers, if not nil, is a quick test that is true of every terminal that can come
	// next. It rules out an optional line break, or a search for a here-document's body.
	Offers Viable

	scanner *Scanner
	lexer   *Lexer
	match   sureMatcher

	at     *Cursor // after the last token that it knows of
	moved  Token   // the latest that has moved at as it was read,
	before Cursor  // from here,
	passed Token   // or from the end of this

	// frontier is how far the Reader has read in vain. It reads no byte twice, which keeps
	// it linear: behind the frontier, Choose does the work.
	frontier int
	stopped  bool // it has given up since Seek, or has been released
}

// noToken is a Token that no text has.
var noToken = Token{Symbol: cfg.None}

// Init makes r a reader of the texts of s.
func (r *Reader) Init(s *Scanner) {
	r.scanner = s
	r.lexer = s.lexer
	r.match = sureMatcher{scanner: s, lexer: s.lexer, reader: r}
}

// Release drops all that r knows of its text. It is called before that of the scanner.
func (r *Reader) Release() {
	r.Bytes = ""
	r.frontier = 0
	r.stopped = true
	if r.scanner.used {
		r.before = Cursor{}
	}
}

// Frontier returns how far r has read in vain.
func (r *Reader) Frontier() int { return r.frontier }

// Rewind gives r a frontier that it has had, for a parse that has gone back to that time.
func (r *Reader) Rewind(frontier int) { r.frontier = frontier }

// Furthest returns how far r and its scanner have looked: no change to the text from this
// offset onwards could have changed anything that they have read.
func (r *Reader) Furthest() int {
	r.scanner.Text.See(max(r.Offset, r.frontier) + utf8.UTFMax)
	return r.scanner.Text.Furthest()
}

// Seek makes r go on from a cursor, or returns false if only Choose can. The cursor is then
// r's own, until Pass has made it the one after the last token.
func (r *Reader) Seek(at *Cursor) bool {
	t := &r.scanner.Text
	table := r.lexer.table
	if table == nil || at.Offset < r.frontier || at.suspects != (suspects{}) || int(at.bodiesEnd) > len(t.Bytes) {
		return false
	}
	r.Bytes = t.Bytes
	if r.scanner.includes.isDivided() {
		r.Bytes = r.scanner.includes.fenced
	}
	r.States = table.states
	if !t.IsWhole() || t.Unfinished {
		r.States = table.open()
	}
	r.at = at
	r.moved = noToken
	r.stopped = false
	r.Offset = at.Offset
	r.setStarts()
	return true
}

// ReadsEnd reports whether End is sure to be the token at the end of Bytes, if it is viable.
func (r *Reader) ReadsEnd() bool {
	t := &r.scanner.Text
	return t.IsWhole() && !t.Unfinished && !r.lexer.hasLayout()
}

// UsesState reports whether some token depends on the state of the parse.
func (r *Reader) UsesState() bool { return r.lexer.UsesState() }

// Stopped reports whether r has given up.
func (r *Reader) Stopped() bool { return r.stopped }

// setStarts lets the driver read the next token, unless something is pending at r.at.
func (r *Reader) setStarts() {
	at := r.at
	r.Starts = &noStarts
	if at.lineEnd == 0 && !at.broken && at.bodiesEnd == 0 {
		r.Starts = &r.lexer.table.modes[at.mode()].starts
	}
}

// Pass moves the cursor that Seek was given past last, which is the last token that was
// shifted, if r has not been told of that token yet.
func (r *Reader) Pass(last Token) {
	if int(last.End) > r.at.Offset {
		r.at.Offset = int(last.End)
		r.lexer.pass(r.at, last.Symbol, last.End)
	}
}

// Unread takes back the token that was read last, and leaves its text to Choose.
func (r *Reader) Unread(t Token) {
	if t == r.moved {
		r.goBack()
	}
	r.frontier = max(r.frontier, r.Offset)
}

// Rename says that the token that was read last is taken for another terminal, which like
// its own has no effects.
func (r *Reader) Rename(t Token, name cfg.Symbol) {
	if t == r.moved {
		r.moved.Symbol = name
		r.lexer.pass(r.at, name, t.End)
	}
}

// Next returns the token after last, if it starts before limit.
func (r *Reader) Next(last Token, limit int) (Token, bool) {
	if r.stopped {
		return noToken, false
	}
	t, stop, ok := r.plainToken(r.Offset)
	switch {
	case int(t.Start) >= limit:
		r.Offset = int(t.Start)
		return Token{}, false
	case ok:
		r.Offset = stop
		return t, true
	}
	r.Offset = stop
	return r.ReadOn(last, int(t.Start), limit)
}

// plainToken returns the next token from an offset, if the table alone can tell what it is.
// Otherwise only the Start of the token is set, and the offset is how far it has read.
// The driver has a copy of this loop.
func (r *Reader) plainToken(i int) (t Token, stop int, ok bool) {
	text := r.Bytes
	for ; uint(i) < uint(len(text)); i++ {
		start := r.Starts[text[i]]
		switch {
		case start >= Single:
			return Token{Symbol: cfg.Symbol(start - Single), Start: int32(i), End: int32(i + 1)}, i + 1, true
		case start < Blank:
			return Token{Start: int32(i)}, i, false
		case start > Blank:
			end, state, step := r.States.Match(text, i, uint(start))
			if step != EndsSkipped {
				return Token{Symbol: state.Symbol, Start: int32(i), End: int32(end)}, end, step == EndsToken
			}
			i = end - 1
		}
	}
	return Token{Start: int32(i)}, i, false
}

// ReadOne is for a caller that has no parser. It returns the token after a cursor and moves
// the cursor past it, or returns false if that takes Choose. Only then may the caller move it.
func (r *Reader) ReadOne(at *Cursor) (Token, bool) {
	if (r.stopped || r.at != at) && !r.Seek(at) {
		return noToken, false
	}
	t, stop, ok := r.plainToken(r.Offset)
	r.Offset = stop
	if !ok {
		t, ok = r.ReadOn(noToken, int(t.Start), len(r.Bytes))
	}
	r.Pass(t)
	r.stopped = !ok
	return t, ok
}

// CheckMatch returns the token for a match from start up to r.Offset, whose last step
// was EndsMatch in the given state.
func (r *Reader) CheckMatch(last Token, start int, state *State) (Token, bool) {
	known := &r.lexer.table.endings[state.self]
	end := r.Offset
	if !r.match.mayRead() {
		return r.giveUp(end)
	}
	if known.byState != nil {
		for _, rule := range known.byState {
			if rule.When == nil || r.scanner.conditions.stateAllows(rule, start, end) {
				return Token{Symbol: rule.Symbol, Start: int32(start), End: int32(end)}, true
			}
		}
		return r.giveUp(end)
	}
	r.leave(last, start)
	m := sureMatch{symbol: known.symbol, rule: known.rule, end: end}
	if known.isSettled || r.match.settle(&m, state.self.target(), r.at) && m.symbol != cfg.None {
		return r.take(&m), true
	}
	if r.match.openBody(&m, state.self.target(), r.at) {
		return r.take(&m), true
	}
	r.goBack()
	return r.giveUp(end)
}

// ReadOn returns the token at or after start, where the table could not tell what comes by
// the time that it was at r.Offset. It deals with line breaks, text that is not ASCII, and
// skipped text that has effects. The token must start before limit.
func (r *Reader) ReadOn(last Token, start, limit int) (Token, bool) {
	stop := max(r.Offset, start)
	if !r.match.mayRead() || r.needsChoose(start) {
		return r.giveUp(stop)
	}
	r.leave(last, start)
	at := r.at
	var m sureMatch
	for r.skipLayout(); at.Offset < limit; r.skipLayout() {
		if at.lineEnd != 0 || at.broken {
			// A line's layout tokens are owed once it is known to hold a token. Its first byte
			// mostly tells; otherwise that waits for the match.
			if t, owed := r.layoutBefore(cfg.None); owed {
				return t, !r.stopped
			}
		}
		sure := r.match.find(&m, at)
		stop = max(stop, m.end)
		if !sure || at.bodiesEntered(m.end) {
			break
		}
		if m.symbol == cfg.None {
			r.skip(&m)
			continue
		}
		if at.lineEnd != 0 || at.broken {
			if t, owed := r.layoutBefore(m.symbol); owed {
				r.scanner.Text.See(m.end + utf8.UTFMax)
				return t, !r.stopped
			}
		}
		return r.take(&m), true
	}
	stop = max(stop, at.Offset)
	r.goBack()
	return r.giveUp(stop)
}

// needsChoose is a quick test that only Choose can read the token at an offset, as it must
// one with a Match function.
func (r *Reader) needsChoose(offset int) bool {
	if uint(offset) >= uint(len(r.Bytes)) {
		return false
	}
	c := r.Bytes[offset]
	return c > ' ' && c < utf8.RuneSelf && r.Starts[c] == uint32(undecided) && r.Starts != &noStarts
}

// giveUp leaves to Choose the text that has been read in vain up to stop.
func (r *Reader) giveUp(stop int) (Token, bool) {
	r.frontier = max(r.frontier, stop)
	r.stopped = true
	return noToken, false
}

// leave notes the cursor after last, and moves r.at over the plain skipped text up to start.
func (r *Reader) leave(last Token, start int) {
	r.scanner.used = true
	r.before = *r.at // first, since the processor stalls on a copy of fields that have just been written
	r.passed = last
	if int(last.End) > r.at.Offset { // as Pass does, which is too large to be inlined
		r.lexer.pass(r.at, last.Symbol, last.End)
	}
	r.at.Offset = start
}

// goBack returns r.at to the cursor that leave has noted.
func (r *Reader) goBack() {
	*r.at = r.before
	r.Pass(r.passed)
}

// skip moves r.at past m, which is text to skip.
func (r *Reader) skip(m *sureMatch) {
	if m.rule == noEffect {
		r.at.Offset = m.end
	} else {
		r.scanner.skip(r.at, candidate{rule: m.rule, end: m.end})
	}
}

// take moves r.at past m, and returns its token.
func (r *Reader) take(m *sureMatch) Token {
	at := r.at
	t := Token{Symbol: m.symbol, Start: int32(at.Offset), End: int32(m.end)}
	if m.rule == noEffect {
		at.Offset = m.end
	} else {
		r.scanner.advance(at, candidate{rule: m.rule, end: m.end})
	}
	r.lexer.pass(at, t.Symbol, t.End)
	r.moved = t
	r.Offset = m.end
	r.setStarts()
	return t
}

// skipLayout moves r.at over the bodies of here-documents, and over the commonest text that
// lies between two lines: a line end, and then only blanks and more of them.
func (r *Reader) skipLayout() {
	at := r.at
	if at.bodiesEnd != 0 {
		at.skipBodies(len(r.Bytes))
	}
	start := at.Offset
	if at.bodiesEnd != 0 || !r.lexer.hasLayout() || !at.broken && !startsWithBreak(r.Bytes[start:]) {
		return
	}
	text := r.Bytes
	end := start
	lineStart := -1
	for ; uint(end) < uint(len(text)); end++ {
		if c := text[end]; c == '\n' {
			lineStart = end + 1
		} else if !isBlank(c) {
			break
		}
	}
	if !at.broken { // so the blanks must be a match of the grammar's
		space := r.lexer.table.modes[at.mode()].afterBreak
		if space == nil || end == len(text) || space.next[text[end]] != endsSkipped {
			return
		}
	}
	at.Offset = end
	switch breaks := r.lexer.breaks; {
	case breaks != nil && breaks.awaitsBreak(at):
		at.lineEnd = int32(start)
	case breaks == nil && lineStart >= 0 && !at.nested():
		if at.lineOpen && !at.broken {
			at.lineEnd = int32(start)
		}
		at.breakLine(lineStart)
	}
}

// layoutBefore returns the layout token that is owed at r.at, which is between two lines.
// Next is the terminal that follows, or None if that has not been matched yet. It also
// returns true if one may be owed, but r has given up.
func (r *Reader) layoutBefore(next cfg.Symbol) (t Token, owed bool) {
	at := r.at
	breaks := r.lexer.breaks
	resumeAt := at.Offset
	var fault *Fault
	switch {
	case breaks != nil && breaks.endsAtOnce():
		if at.modes != r.before.modes || r.before.bodiesEnd != 0 { // the skipped text has had effects
			break
		}
		at.Offset = max(r.before.Offset, int(r.passed.End)) // as lineBreaks.beforeText has it
		at.spent = true
		t, owed = breaks.end(at), true
	case next == cfg.None && !r.lexer.table.modes[at.mode()].neverSkipped[r.Bytes[at.Offset]]:
		return noToken, false
	case breaks == nil:
		t, fault, owed = r.scanner.indentation.owed(at)
		if !owed {
			return noToken, false
		}
	case breaks.hasGoesOn && (next == cfg.None || breaks.goesOn[next]):
		return noToken, false
	case breaks.byContext && r.Offers != nil && !r.Offers(breaks.terminal):
		return noToken, false
	default:
		t, owed = breaks.end(at), true
	}
	if !owed || fault != nil {
		r.goBack()
		r.giveUp(resumeAt)
		return noToken, true
	}
	r.moved = t
	r.Offset = resumeAt
	r.setStarts()
	if at.broken && at.bodiesEnd == 0 && r.isLevel() { // the line is entered once r is told of its first token
		r.Starts = &r.lexer.table.modes[at.mode()].starts
	}
	return t, true
}

// isLevel is a quick test that the line which starts before r.at owes no INDENT or DEDENT.
func (r *Reader) isLevel() bool {
	at := r.at
	isMadeUp := at.blocks != nil && at.blocks.madeUp
	return !isMadeUp && r.scanner.includes == nil && r.Bytes[at.lineStart:at.Offset] == at.blocks.indentation()
}
