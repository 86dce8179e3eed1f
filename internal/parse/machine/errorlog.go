package machine

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
)

// An errorLog records what has gone wrong in a parse, and whether it has ended.
type errorLog struct {
	m     *Machine
	state logState
}

type logState struct {
	errs     []error
	over     bool // the parse has ended, well or badly
	accepted bool // there is a value
	damage   damage
}

// accept ends the parse with a value.
func (l *errorLog) accept() {
	l.state.over = true
	l.state.accepted = true
}

// fail ends the parse with err.
func (l *errorLog) fail(err error) {
	if !l.state.over {
		l.state.errs = append(l.state.errs, err)
		l.state.over = true
	}
}

// exceed ends the parse at an offset, for the limit that an option sets.
func (l *errorLog) exceed(option string, most int, offset int32) {
	l.fail(&fault.Limit{At: l.m.input.Span(offset, offset), Option: option, Max: most})
}

// report records an error at an offset, after which the parse may go on unless there are
// too many. It reports whether there are not.
func (l *errorLog) report(err error, offset int32) bool {
	if most := l.m.settings.MaxErrors; len(l.state.errs) == most {
		l.exceed("MaxErrors", most, offset)
		return false
	}
	l.state.errs = append(l.state.errs, err)
	return true
}

// reworded returns err, with the message that the user wants if it is a syntax error.
func (l *errorLog) reworded(err error) error {
	if l.m.lang.watched {
		l.m.forks.collapse(cfg.End)
	}
	if e, ok := err.(*fault.Syntax); ok && l.m.settings.Reword != nil {
		l.m.settings.Reword(e)
	}
	return err
}

// isOver ends the parse if its context is done, and reports whether it is over.
func (l *errorLog) isOver() bool {
	if l.m.settings.Context != nil {
		l.checkContext()
	}
	return l.state.over
}

func (l *errorLog) checkContext() {
	if err := l.contextErr(); err != nil {
		l.fail(err)
	}
}

// contextErr returns the error of the parse's context, if it has one that is done.
func (l *errorLog) contextErr() error {
	if ctx := l.m.settings.Context; ctx != nil {
		return ctx.Err()
	}
	return nil
}

// touches reports whether some damage is within the bounds or at their edges.
func (l *errorLog) touches(start, end int32) bool {
	d := l.state.damage
	i, _ := slices.BinarySearchFunc(d, start, func(b bounds, offset int32) int { return cmp.Compare(b.end, offset) })
	return i < len(d) && d[i].start <= end
}

type bounds struct{ start, end int32 }

// damage lists in order the places whose value is not simply that of their
// text, because the input was changed there or a callback failed.
type damage []bounds

// add adds the bounds of an event or token, which take in the places that start
// within them.
func (d *damage) add(from, to int32) {
	list := *d
	place := bounds{min(from, to), to}
	first, _ := slices.BinarySearchFunc(list, place, func(a, b bounds) int { return cmp.Compare(a.start, b.start) })
	if first > 0 && list[first-1].end >= place.end {
		return
	}
	end := first
	for ; end < len(list) && list[end].start <= place.end; end++ {
		place.end = max(place.end, list[end].end)
	}
	// Right recursion adds places from the last to the first, and to make room
	// for each would be quadratic. So many later ones become one.
	const many = 64
	if last := len(list) - 1; last-end > many {
		list = append(list[:end], bounds{list[end].start, list[last].end})
	}
	*d = slices.Replace(list, first, end, place)
}
