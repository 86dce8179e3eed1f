package typed

import (
	"fmt"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/runtime"
)

// A Context is the parse that an action runs in, and the input that it covers.
type Context struct {
	ev   *evaluator
	span extent
}

// AnyContext is any type that is defined as a Context. Handlers store such a
// type itself, so an action takes it with no call to convert it.
type AnyContext interface {
	~struct {
		ev   *evaluator
		span extent
	}
}

// Span returns the input that the action covers.
func (c Context) Span() runtime.Span { return c.ev.parse.Span(c.span.start, c.span.end) }

// FailAt makes the action fail, unless err is nil or it has failed already.
func (c Context) FailAt(span runtime.Span, err error) {
	if err == nil || c.ev.env.Err != nil {
		return
	}
	c.ev.env.Err = &runtime.ActionError{Pos: span.Pos(), Span: span, Err: err}
	c.ev.failed = c.span
}

// Repaired reports whether the action's input was repaired, or has failed.
func (c Context) Repaired() bool {
	return c.ev.env.Err != nil || c.ev.parse.Repaired(c.span.start, c.span.end)
}

// EndRecovery makes the next syntax error count, however soon it comes.
func (c Context) EndRecovery() { c.ev.parse.EndRecovery() }

// Here returns a node that matches nothing, and whose value is the Context of
// the action around it.
func Here[C AnyContext](site cfg.Site) *Node {
	n := newNode[C](cfg.Seq, site)
	n.expr.Name = "Here"
	n.context = bindContext[C]
	return n
}

// A contextBinder returns the handler that puts at out the Context of the
// production's symbols from offset first up to end.
type contextBinder func(b *binder, out ref, first, end int32) event.Handler

// A here is a use of Here. Its handler is made once the Seq around it is
// complete, because only then is its span known.
type here struct {
	bind contextBinder
	out  ref
}

// openHere returns where the value of n, which is a Here, will be.
func (b *binder) openHere(n *Node) ref {
	out := b.allot(anywhere)
	b.heres = append(b.heres, here{bind: n.context, out: out})
	return out
}

// closeHeres emits the handlers of b.heres from index keep onwards. They cover
// the symbols from offset first up to the next.
func (b *binder) closeHeres(keep int, first int32) {
	for _, h := range b.heres[keep:] {
		b.emit(h.bind(b, h.out, first, b.next))
	}
	b.heres = b.heres[:keep]
}

// bindContext is the contextBinder for a C.
func bindContext[C AnyContext](b *binder, out ref, first, end int32) event.Handler {
	ev := b.ev
	context := at[C](b, out)
	if first == 0 && int(end) == len(b.rhs) {
		return func(e *event.Event) { context.set(e, C{ev, extent{e.Start, e.End}}) }
	}
	// An empty symbol's Start and End are those of the tokens after and before
	// it, so the outermost symbols suffice, unless the first is unplaced.
	last := max(end-1, 0)
	leading := b.leadingSpans(min(first, last), last)
	lastSpan := b.spanAt(last)
	return func(e *event.Event) {
		span := extent{event.Unplaced, lastSpan.get(e).end}
		for i := 0; i < len(leading) && span.start == event.Unplaced; i++ {
			span.start = leading[i].get(e).start
		}
		if end == 0 { // no symbols, before the production's first
			span = extent{e.Start, min(e.Start, e.End)}
		} else if first == end { // no symbols, after some other
			span.start = span.end
		}
		context.set(e, C{ev, span})
	}
}

// leadingSpans returns the places of the spans of the symbols from offset first
// to last, but of none after one that cannot be empty.
func (b *binder) leadingSpans(first, last int32) []place[extent] {
	spans := []place[extent]{b.spanAt(first)}
	for i := first; i < last && b.g.Symbols[b.rhs[i]].Nullable; i++ {
		spans = append(spans, b.spanAt(i+1))
	}
	return spans
}

// spanAt returns the place of the span of the production's symbol at an offset,
// and asks bindSpans to fill it.
func (b *binder) spanAt(offset int32) place[extent] {
	b.spanned[b.rhs[offset]] = true
	return at[extent](b, ref{offset: offset})
}

// bindSpans makes the symbols that spanAt was asked about leave their spans in
// a column. The others cost nothing.
func (b *binder) bindSpans() {
	for x := range cfg.Symbol(len(b.g.Symbols)) {
		if !b.spanned[x] {
			continue
		}
		if b.g.IsTerminal(x) {
			b.bindSpan(event.Shift(x))
		}
		for _, p := range b.g.Symbols[x].Prods {
			b.bindSpan(event.Reduce(b.g, p))
		}
	}
}

// bindSpan extends the handler for a kind of event, to keep the event's span.
func (b *binder) bindSpan(kind event.Kind) {
	handler := b.ev.handlers[kind]
	span := at[extent](b, result)
	b.install(kind, func(e *event.Event) {
		if handler != nil {
			handler(e)
		}
		span.set(e, extent{e.Start, e.End})
	})
}

// State returns a node that matches nothing, and whose value is the user's
// state. If that is not an S the parse fails, even one that is tolerant.
func State[S any](site cfg.Site) *Node {
	n := newNode[S](cfg.Seq, site)
	n.expr.Unique = true
	n.action = bindState[S]
	return n
}

func bindState[S any](b *binder, _ []ref, out ref) event.Handler {
	env := b.ev.env
	value := at[S](b, out)
	return func(e *event.Event) {
		state, ok := env.State.(S)
		value.set(e, state)
		if !ok {
			env.Tolerant = false
			env.Err = wrongState[S](env.State)
		}
	}
}

func wrongState[S any](state any) error {
	// An interface type has a name only by way of a pointer to it.
	name := fmt.Sprintf("%T", (*S)(nil))[len("*"):]
	const format = "an action needs state of type %s, but the parse has %T; give it with viable.WithState"
	return fmt.Errorf(format, name, state)
}
