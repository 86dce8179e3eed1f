package machine

import (
	"errors"
	"math"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// Items parses the beginning of an input as one start symbol, and then perhaps the next. It
// is the goal of each such parse: an item ends before the first token that cannot come next,
// provided that the input may end there.
type Items struct {
	m       *Machine
	stream  input.Stream
	waiting lexer.Waiting
	isList  bool         // another item may follow each
	fits    lexer.Viable // mayCome, bound once
	mayGrow func() error // and guard

	// What one item leaves to the next.
	lastEnd   int          // of its last token
	length    int          // of its text; the next is likely to be alike
	expected  []cfg.Symbol // after it, if what follows is wrong
	complete  stack.Shape  // of the last item that nothing could extend
	resumedAt int          // one more than the offset in the input of its last error, if an error production took that

	// The current item.
	from    lexer.Cursor
	initial stack.Copy   // the stack before its first token
	first   int          // where that starts, or -1 if it is not known yet
	skipped lexer.Cursor // how far the gap before it had been read when the scanner was stopped
	peeking bool         // the machine is not waiting for a token to shift, but peek is
}

// maxGap is how much skipped text before an item of a list may stay in memory.
const maxGap = 1 << 13

// errEnough stops the scanner once more text would be of no use to a peek.
var errEnough = errors.New("no more text is needed")

// OpenItems returns the list of items, for m to parse, in the input that a window is on.
func OpenItems(m *Machine, w *input.Window) *Items {
	it := new(Items)
	it.open(m, w, true)
	m.driver.Reader.Offers = nil // the stack does not know what may begin the next item
	return it
}

// ParsePrefix parses one item at the start of a text. If there is a value, it returns the
// offset at which the item ends.
func ParsePrefix(m *Machine, text string) (end int) {
	if m.prefix == nil {
		m.prefix = new(Items)
	}
	it := m.prefix
	it.open(m, input.WindowOf(text), false)
	it.Next()
	if m.log.state.accepted {
		end = it.lastEnd
	}
	*it = Items{fits: it.fits, mayGrow: it.mayGrow}
	return end
}

func (it *Items) open(m *Machine, w *input.Window, isList bool) {
	if it.fits == nil {
		it.fits = it.mayCome
		it.mayGrow = it.guard
	}
	it.m = m
	it.waiting.Scanner = &m.scanner
	it.isList = isList
	it.lastEnd = -1
	if m.log.contextErr() == nil {
		w.AwaitMark()
	}
	it.stream.Open(&m.scanner, w, &m.settings.Options, it.mayGrow)
	m.scan(&it.stream)
}

// Next parses an item, whose outcome the machine then has. The first result is false if it
// has found only an error or the end of the input. The second says that no item can follow.
func (it *Items) Next() (isItem, isLast bool) {
	m := it.m
	m.dropStacks()
	if it.lastEnd >= 0 {
		it.advance()
	}
	it.begin()
	checkState(m)
	for m.run(it) {
		it.recover()
	}
	isPaused := !m.log.state.over
	if isPaused && (m.hasBegun() || !it.isList) {
		m.given = nil
		m.shift(lexer.Token{Symbol: cfg.End, Start: m.end(), End: m.end()})
	}
	it.finish()
	isLast = !isPaused || !m.log.state.accepted || m.at == it.from
	if isLast && it.isList {
		m.driver.Reader.Offers = m.driver.Offers
	}
	return m.hasBegun(), isLast
}

// advance drops the text before the machine's cursor.
func (it *Items) advance() {
	m := it.m
	it.lastEnd -= it.stream.Advance(&m.at, it.lastEnd, it.length)
	m.driver.Reader.Release()
	m.showText()
}

func (it *Items) begin() {
	m := it.m
	m.begin(int32(max(0, it.lastEnd)))
	it.from = m.at
	it.initial = m.driver.Probe().Current()
	it.first = -1
}

// finish checks the length of an item that has ended.
func (it *Items) finish() {
	m := it.m
	m.forks.reportAmbiguity()
	state := &m.log.state
	it.lastEnd = int(m.end())
	it.length = max(0, it.lastEnd-it.start()) // it may end before it starts, if it is an error and a line break
	if state.accepted && it.length > m.settings.MaxBytes {
		state.accepted = false
		state.errs = append(state.errs, it.tooLong(it.start()))
	}
	if len(state.errs) > 0 {
		it.stream.ShowLine()
	}
}

// start returns where the item starts, or else where the gap before it does.
func (it *Items) start() int {
	m := it.m
	if it.first < 0 && m.driver.Stack().Depth > 0 && m.hasBegun() {
		it.first = int(min(m.driver.Stack().Frames[0].Start, m.driver.End()))
	}
	if it.first < 0 {
		return it.from.Offset
	}
	return it.first
}

// tooLong returns the error for an item that starts at an offset.
func (it *Items) tooLong(start int) error {
	at := it.stream.Span(int32(start), int32(start))
	return &fault.Limit{At: at, Option: "MaxBytes", Max: it.m.settings.MaxBytes}
}

// recover is that of the machine, with what lies around the item.
func (it *Items) recover() {
	m := it.m
	r := m.recovering()
	around := surroundings{isList: it.isList, initial: it.initial, mayStop: !it.isList}
	offset := it.stream.Span(m.next.Start, m.next.Start).Start
	if !m.hasBegun() && r.last == nil {
		around.expected = it.expected
		if it.resumedAt == offset+1 { // the item before has reported this token
			r.quiet = 1
		}
	}
	r.recover(around)
	if r.isQuiet() {
		it.resumedAt = offset + 1
	}
}

// view returns a view of the stacks that knows that another item may follow.
func (it *Items) view() stack.View { return stack.List{View: it.m.view(), Initial: it.initial} }

// mayCome reports whether t can come next, if only as the start of the next item.
func (it *Items) mayCome(t cfg.Symbol) bool {
	return it.m.accepts(t) || it.isList && stack.Accepts(it.view(), t)
}

// limit leaves a long gap before an item to reached.
func (it *Items) limit() int {
	if it.isList && !it.m.hasBegun() {
		return it.m.at.Offset + maxGap
	}
	return math.MaxInt
}

// reached reports whether the item ends here, or in a list that there is none.
func (it *Items) reached() bool {
	m := it.m
	if !m.hasBegun() && it.isList {
		return it.findFirst()
	}
	if it.isComplete() {
		it.expected = nil
		return true
	}
	if m.forks.isStaggered() || !m.accepts(cfg.End) {
		return false
	}
	next := it.peek()
	if m.accepts(next.Symbol) {
		return m.log.state.over
	}
	it.expected = nil
	if it.isList && !it.mayCome(next.Symbol) {
		it.expected = stack.Expected(it.view(), m.lang.g)
	}
	return true
}

// isComplete reports whether nothing could extend the item.
func (it *Items) isComplete() bool {
	m := it.m
	probe := m.driver.Probe()
	if !m.forks.isOpen() && probe.Has(&it.complete) {
		return true
	}
	if m.forks.isStaggered() || !m.accepts(cfg.End) {
		return false
	}
	for t := cfg.Error + 1; m.lang.g.IsTerminal(t); t++ {
		if t != m.lang.g.EndAlias && m.accepts(t) {
			return false
		}
	}
	if !m.forks.isOpen() && it.isList {
		probe.Record(&it.complete)
	}
	return true
}

// findFirst looks for the first token of an item of a list, and drops a long gap before that.
// It reports whether there is none.
func (it *Items) findFirst() bool {
	m := it.m
	next := it.peek()
	wasLong := false
	for it.stream.Err() == errEnough {
		wasLong = true
		m.at = it.skipped
		it.advance()
		it.from = m.at
		next = it.peek()
	}
	if !m.settings.Trivia && m.recovery == nil && (wasLong || int(next.Start)-m.at.Offset > maxGap) {
		m.at = next.At // so that nothing depends on how much has been dropped
		it.lastEnd = m.at.Offset
		m.driver.SetEnd(int32(it.lastEnd))
	}
	it.first = int(next.Start)
	return next.Symbol == cfg.End || m.log.state.over
}

// peek returns the next token. The scanner may be stopped before it is sure of that.
func (it *Items) peek() *lexer.Choice {
	m := it.m
	it.peeking = true
	m.scanner.ChooseInto(&m.next, &m.at, it.fits)
	it.peeking = false
	if it.stream.Err() != errEnough {
		m.take(&m.next)
	}
	return &m.next
}

// guard says why the scanner may not have more text, if it may not.
func (it *Items) guard() error {
	m := it.m
	if it.peeking && it.hasSeenEnough() {
		return errEnough
	}
	if err := m.log.contextErr(); err != nil {
		return err
	}
	start := it.start()
	isInGap := it.first < 0 && !m.hasBegun() && !m.settings.Trivia // which would hold on to the gap
	if isInGap && it.hasReadTooMuch(start) {
		start = it.waiting.Progress().Offset
	}
	if it.stream.IsFull() || it.hasReadTooMuch(start) {
		return it.tooLong(start)
	}
	return nil
}

// hasReadTooMuch reports whether an item from start is sure to be too long. It may need the
// text of the next item's first token, and a gap before each.
func (it *Items) hasReadTooMuch(start int) bool {
	return (len(it.m.scanner.Text.Bytes)-start-2*maxGap)/2 > it.m.settings.MaxBytes
}

// hasSeenEnough reports whether a prefix is sure to end before the token that is being peeked
// at, or whether it is time to drop the gap before an item of a list.
func (it *Items) hasSeenEnough() bool {
	m := it.m
	if !it.isList {
		return !it.waiting.MayFind(m.accepts)
	}
	mayDrop := !m.hasBegun() && m.recovery == nil && !m.settings.Trivia
	if !mayDrop || len(m.scanner.Text.Bytes)-m.at.Offset <= maxGap {
		return false
	}
	it.skipped = it.waiting.Progress()
	return it.skipped.Offset-m.at.Offset > maxGap
}
