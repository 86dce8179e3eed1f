package viable

import (
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/event"
)

// A blueprint is what it takes to make an evaluator.
type blueprint struct {
	g      *cfg.Grammar
	alts   []*node // parallel to g.Alts
	tokens []*node
}

// A binder makes the steps of one evaluator.
//
// Package grammar multiplies an alternative out into productions, and records
// in a Pick which way each went. The binder follows that way through the
// alternative's nodes, and makes a step for each that computes something. The
// production's symbols are at offsets from 0, where its value is to end up, and
// values on the way there are kept at the offsets past them.
//
// Steps are closures over the evaluator's own columns, so they are made afresh
// for each evaluator. Evaluators are pooled.
type binder struct {
	*blueprint
	ev      *evaluator
	stores  map[store]store
	helpers []helper
	known   []bool // by symbol, whether it is among helpers
	spanned []bool // by symbol, whether some Context needs its span

	// For the production being bound.
	rhs     []cfg.Symbol
	next    int32 // the offset of the next symbol
	scratch int32 // the next free offset
	heres   []ref // of the Contexts whose Seq is not complete
	steps   []step
	touched []store
	lists   arena.Of[store]
	refs    arena.Of[ref]
}

// A helper is a nonterminal that stands for a node.
type helper struct {
	symbol cfg.Symbol
	node   *node
	isList bool
}

// anywhere asks for a value at whatever offset suits.
var anywhere = ref{offset: -1}

func newEvaluator[T any](plan *blueprint, env *event.Env) *evaluatorOf[T] {
	g := plan.g
	ev := &evaluator{env: env, tasks: make([]event.Handler, event.NumKinds(g)), columns: make([][]store, event.NumKinds(g))}
	ev.driver, _ = env.Parse.(driver)
	b := &binder{blueprint: plan, ev: ev, stores: map[store]store{}, known: make([]bool, len(g.Symbols)), spanned: make([]bool, len(g.Symbols))}
	for _, n := range plan.tokens {
		b.install(event.Shift(g.ByName[n.Name]), n.act(b, nil, ref{}))
	}
	if g.Symbols[cfg.Error].Reachable {
		r := at[*SyntaxError](b, ref{})
		b.install(event.Shift(cfg.Error), func(e *event.Event) { r.set(e, ev.driver.LastError()) })
	}
	for p := range cfg.Prod(len(g.Prods)) {
		if lhs := &g.Symbols[g.Prods[p].LHS]; lhs.Reachable && !lhs.Helper && !g.IsStart(p) {
			b.bind(p, plan.alts[g.Prods[p].Alt], false)
		}
	}
	for i := 0; i < len(b.helpers); i++ {
		h := b.helpers[i]
		for _, p := range g.Symbols[h.symbol].Prods {
			b.bind(p, h.node, h.isList)
		}
	}
	b.recordSpans()
	return &evaluatorOf[T]{ev, storeOf[column[T]](b)}
}

// bind makes the step for a production of n, or of its list.
func (b *binder) bind(p cfg.Prod, n *node, isList bool) {
	pick := b.g.Prods[p].Pick
	b.rhs = b.g.RHS(p)
	b.next = 0
	b.scratch = max(1, b.g.Prods[p].Len)
	b.steps = b.steps[:0]
	if isList {
		b.next = int32(pick.Branch)
		item := b.value(n.kids[0], pick.Kid(0), anywhere)
		b.closeHeres(0, int32(pick.Branch))
		b.steps = append(b.steps, n.list.add(b, item, pick.Branch == 0))
	} else {
		value := b.value(n, pick, ref{})
		b.closeHeres(0, 0)
		if value != (ref{}) {
			b.steps = append(b.steps, n.copy(b, value, ref{}))
		}
	}
	b.install(event.Reduce(b.g, p), b.ev.chain(b.steps...))
}

// install sets the step for an event, and adds the columns that it was made with.
func (b *binder) install(s event.Kind, step step) {
	b.ev.tasks[s] = step
	b.ev.columns[s] = b.lists.Clone(append(b.touched, b.ev.columns[s]...))
	b.touched = b.touched[:0]
}

// chain returns one step that takes the given ones in turn, or nil for none.
func (ev *evaluator) chain(steps ...step) step {
	switch len(steps) {
	case 0:
		return nil
	case 1:
		return steps[0]
	}
	all := slices.Clone(steps)
	return func(e *event.Event) {
		for _, s := range all {
			s(e)
			if ev.env.Err != nil && !(ev.env.Tolerant && ev.driver.Survive(ev.failed.start, ev.failed.end)) {
				return
			}
		}
	}
}

func (b *binder) place(wanted ref) ref {
	if wanted == anywhere {
		wanted.offset = b.scratch
		b.scratch++
	}
	return wanted
}

func (b *binder) symbol() ref {
	b.next++
	return ref{offset: b.next - 1}
}

func (b *binder) helper(h helper) ref {
	if !b.known[h.symbol] {
		b.known[h.symbol] = true
		b.helpers = append(b.helpers, h)
	}
	return b.symbol()
}

// value makes the steps that compute n, and returns where its value is.
// That is the wanted one if it costs nothing more.
func (b *binder) value(n *node, pick *cfg.Pick, wanted ref) ref {
	var in []ref
	switch {
	case pick != nil && pick.Outlined:
		return b.helper(helper{pick.Helper, n, false})
	case n.Op == cfg.Ref:
		return b.symbol()
	case n.here:
		b.heres = append(b.heres, b.place(anywhere))
		return b.heres[len(b.heres)-1]
	case n.Op == cfg.Seq && n.act == nil:
		value := ref{constant: n.constant}
		for i, kid := range n.kids {
			if r := b.value(kid, pick.Kid(i), wanted); i == n.keep && n.constant == nil {
				value = r
			}
		}
		return value
	case n.Op == cfg.Seq:
		heres := len(b.heres)
		first := b.next
		in = b.refs.Make(len(n.kids))
		for i, kid := range n.kids {
			in[i] = b.value(kid, pick.Kid(i), anywhere)
		}
		b.closeHeres(heres, first)
	case n.list != nil && pick.Helper != 0:
		list := b.helper(helper{pick.Helper, n, true})
		out := b.place(wanted)
		b.steps = append(b.steps, n.list.finish(b, list, out))
		return out
	case len(pick.Kids) > 0:
		return b.value(n.kids[pick.Branch], pick.Kid(0), wanted)
	default: // absent
		return ref{constant: n.constant}
	}
	out := b.place(wanted)
	b.steps = append(b.steps, n.act(b, in, out))
	return out
}

// closeHeres makes the Contexts in b.heres from index keep onwards, for the
// symbols from offset first up to the next.
func (b *binder) closeHeres(keep int, first int32) {
	ev, end := b.ev, b.next
	for _, here := range b.heres[keep:] {
		r := at[Context](b, here)
		if first == 0 && int(end) == len(b.rhs) {
			b.steps = append(b.steps, func(e *event.Event) { r.set(e, Context{ev, extent{e.Start, e.End}}) })
			continue
		}
		// An empty symbol's Start and End are those of the tokens after and
		// before it, so the outermost symbols suffice.
		last := max(end-1, 0)
		starts := at[extent](b, ref{offset: min(first, last)})
		ends := at[extent](b, ref{offset: last})
		b.spanned[b.rhs[min(first, last)]], b.spanned[b.rhs[last]] = true, true
		b.steps = append(b.steps, func(e *event.Event) {
			span := extent{starts.get(e).start, ends.get(e).end}
			if end == 0 {
				span.end = min(span.start, e.End)
			} else if first == end {
				span.start = span.end
			}
			r.set(e, Context{ev, span})
		})
	}
	b.heres = b.heres[:keep]
}

// recordSpans makes the symbols that closeHeres marked leave their spans in a
// column. The others cost nothing.
func (b *binder) recordSpans() {
	for x := range cfg.Symbol(len(b.g.Symbols)) {
		if !b.spanned[x] {
			continue
		}
		add := func(s event.Kind) {
			old := b.ev.tasks[s]
			r := at[extent](b, ref{})
			b.install(s, func(e *event.Event) {
				if old != nil {
					old(e)
				}
				r.set(e, extent{e.Start, e.End})
			})
		}
		if b.g.IsTerminal(x) {
			add(event.Shift(x))
		}
		for _, p := range b.g.Symbols[x].Prods {
			add(event.Reduce(b.g, p))
		}
	}
}
