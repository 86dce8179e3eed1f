package scan

import (
	"unicode/utf8"

	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
)

// A fastTable is the DFA with the step from one token to the next built in:
// where an accepting state has no transition, it has that of the start state,
// marked as ending a token. A scan is then one lookup for each byte, with no
// branch that depends on the text. That pays because tokens are short, and the
// usual loop mispredicts at the end of nearly every one.
type fastTable struct {
	steps  []step
	width  uint32
	column [256]uint32 // by byte: its class, or the column in which every step stops
}

type step struct {
	next   uint32 // a state times the width, or 0 to stop
	symbol uint16 // of the token that ends before this character
	ends   uint8  // 1 if a token or skipped text ends before this character
	emits  uint8  // 1 if it is a token
}

// Beyond the DFA's classes, each row has two more columns.
const (
	stopColumn = iota // for a byte that is not a whole character
	endColumn         // for the end of the text
	extraColumns
)

func (l *Lexer) buildFastTable() {
	d, t := l.dfa, &l.fast
	t.width = uint32(d.NumClasses + extraColumns)
	letters := d.Wide()
	for b := range t.column {
		t.column[b] = uint32(d.NumClasses + stopColumn)
		if b < utf8.RuneSelf && (b != '\r' || !l.foldCRLF) {
			t.column[b] = uint32(d.Class(rune(b)))
			letters[t.column[b]] = letters[t.column[b]] || cfg.IsWord(string(rune(b)))
		}
	}
	rows := make([]uint32, len(d.Accepts)) // 0 for a state that needs Choose
	for s, accepts := range d.Accepts {
		rows[s] = uint32(s) * t.width
		for _, r := range accepts {
			if l.rules[r].Match != nil {
				rows[s] = 0
			}
		}
	}
	t.steps = make([]step, len(d.Accepts)*int(t.width))
	for s := dfa.Dead + 1; int(s) < len(d.Accepts); s++ {
		row := t.steps[int(s)*int(t.width):][:t.width]
		end, r, start := l.ending(s)
		for c := range dfa.Class(d.NumClasses) {
			if next := d.Next(s, c); next != dfa.Dead {
				row[c].next = rows[next]
			} else if r != nil && !(r.keyword && letters[c]) {
				row[c] = end
				row[c].next = rows[d.Next(start, c)]
			}
		}
		row[d.NumClasses+endColumn] = end
	}
}

// ending returns the step that ends a token in state s, with its rule and the
// state that the next token starts in. The rule is nil if that takes Choose.
func (l *Lexer) ending(s dfa.State) (step, *rule, dfa.State) {
	if len(l.dfa.Accepts[s]) == 0 {
		return step{}, nil, 0
	}
	r := &l.rules[l.dfa.Accepts[s][0]]
	if r.Pop || r.Push >= 0 || len(r.Modes) > 1 || r.Symbol > 1<<16-1 {
		return step{}, nil, 0
	}
	end := step{ends: 1}
	if r.Symbol != cfg.None {
		end.symbol, end.emits = uint16(r.Symbol), 1
	}
	return end, r, l.dfa.Starts[r.Modes[0]]
}

// A batcher is the state of Batch.
type batcher struct {
	tokens [256]Token // indexed by a byte, which needs no bounds check
	before Cursor     // the cursor before the last batch
	chosen bool       // that batch came from Choose

	// frontier is how far the fast loop has read. It never reads a byte twice,
	// which keeps it linear: behind the frontier, Choose does the work.
	frontier int
	running  bool   // it stopped at the frontier only to deliver a batch
	row      uint32 // and in this state
}

// Batch returns the next tokens by longest match, up to and including End. The
// slice is good until the next call. It may be empty, so that the caller gets
// control now and then even within a huge token.
func (s *Scanner) Batch() []Token {
	s.before, s.chosen = s.at, false
	if s.running || s.at.Offset >= s.frontier && !s.indents {
		if tokens := s.runFast(); len(tokens) > 0 || s.running {
			return tokens
		}
	}
	choice := s.Choose(s.at, nil)
	s.tokens[0], s.at, s.chosen = choice.Token, choice.After, true
	return s.tokens[:1]
}

// Before returns the cursor before token i of the last batch.
func (s *Scanner) Before(i int) Cursor {
	at := s.before
	if !s.chosen {
		at.Offset = int(s.tokens[i].Start)
	}
	return at
}

// Seek makes the next batch start at the given cursor.
func (s *Scanner) Seek(at Cursor) { s.at, s.running = at, false }

func (s *Scanner) runFast() []Token {
	t := &s.fast
	f := fastLoop{offset: s.frontier, start: int32(s.at.Offset), row: s.row}
	if !s.running {
		f.offset, f.row = s.at.Offset, uint32(s.dfa.Starts[s.at.mode()])*t.width
	}
	const (
		room  = len(s.tokens) - 2 // the end of the text adds two
		pause = 1 << 16           // bytes
	)
	s.running = true
	for limit := f.offset + min(pause, len(s.text)-f.offset); s.running && f.count < room/2 && f.offset < limit; {
		// No byte ends more than one token, so this many cannot overflow.
		end := f.offset + min(limit-f.offset, room-f.count)
		if f.run(t, s.text[:end], &s.tokens); f.offset < end {
			s.running = s.stepWide(&f)
		}
	}
	if s.running && f.offset == len(s.text) {
		s.running = false
		if last := t.steps[int(f.row)+s.dfa.NumClasses+endColumn]; last.ends != 0 {
			f.take(last, &s.tokens)
			f.take(step{symbol: uint16(cfg.End), emits: 1}, &s.tokens)
		}
	}
	s.at.Offset, s.frontier, s.row = int(f.start), f.offset, f.row
	return s.tokens[:f.count]
}

// stepWide takes one step for a character that has no column of its own, and
// reports whether the fast loop can go on.
func (s *Scanner) stepWide(f *fastLoop) bool {
	c, size := s.char(f.offset)
	next := s.fast.steps[f.row+uint32(s.dfa.Class(c))]
	if size == 0 {
		return false
	}
	f.take(next, &s.tokens) // a token may have ended even if the next needs Choose
	if next.next != 0 {
		f.offset += size
	}
	return next.next != 0
}

type fastLoop struct {
	offset int
	count  int
	start  int32 // of the token being read
	row    uint32
}

func (f *fastLoop) take(next step, tokens *[256]Token) {
	tokens[uint8(f.count)] = Token{cfg.Symbol(next.symbol), f.start, int32(f.offset)}
	if f.count += int(next.emits); next.ends != 0 {
		f.start = int32(f.offset)
	}
	f.row = next.next
}

// run takes steps up to the end of text or the first that stops. It is take,
// with the fields in registers. It writes a token for every byte, and keeps
// one by counting it.
func (f *fastLoop) run(t *fastTable, text string, tokens *[256]Token) {
	_ = tokens[0] // which takes the test for nil out of the loop
	steps, column, i, count, start, row := t.steps, &t.column, f.offset, uint8(f.count), f.start, f.row
	for ; uint(i) < uint(len(text)); i++ {
		next := steps[row+column[text[i]]]
		if next.next == 0 {
			break
		}
		tokens[count] = Token{cfg.Symbol(next.symbol), start, int32(i)}
		if count += next.emits; next.ends != 0 {
			start = int32(i)
		}
		row = next.next
	}
	f.offset, f.count, f.start, f.row = i, int(count), start, row
}
