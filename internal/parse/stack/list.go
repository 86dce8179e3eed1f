package stack

import "github.com/viable-go/viable/internal/model/cfg"

// A List is a View for a stream, in which another parse starts where one has ended.
type List struct {
	View
	Initial Copy // the stack before the first token
}

func (l List) Offers(s Copy, t cfg.Symbol) bool {
	return l.View.Offers(s, t) || l.View.Offers(l.Initial, t)
}

func (l List) Allows(s Copy, t cfg.Symbol) bool {
	if t == cfg.End {
		return s == l.Initial || l.View.Allows(s, t)
	}
	return l.View.Allows(s, t) || l.restarts(s, t) && l.View.Allows(l.Initial, t)
}

func (l List) Shift(s Copy, t cfg.Symbol) (Copy, bool) {
	if t == cfg.End {
		return s, l.Allows(s, t)
	}
	after, ok := l.View.Shift(s, t)
	if ok || !l.restarts(s, t) {
		return after, ok
	}
	return l.View.Shift(l.Initial, t)
}

// restarts reports whether t, if it cannot come after s, may start the next parse.
func (l List) restarts(s Copy, t cfg.Symbol) bool { return t != cfg.Error && l.View.Allows(s, cfg.End) }
