package typed

import (
	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// A binder makes the handlers of one evaluator.
//
// Package grammar multiplies an alternative out into productions, and records
// in a Pick which way each went. The binder follows that way through the
// alternative's nodes, makes a handler for each that computes something, and
// chains those into the handler of the reduction. The production's symbols are
// at offsets from 0, where its value is to end up, and values on the way there
// are kept at the offsets past them.
//
// Handlers are closures over the evaluator's own columns, so they are made
// afresh for each evaluator. Package runtime pools evaluators.
type binder struct {
	*blueprint
	ev      *evaluator
	stores  map[store]store // see storeOf
	helpers []helper        // in the order in which they were met
	met     []bool          // by symbol, whether it is among helpers
	spanned []bool          // by symbol, whether some Context needs its span

	// For the event being bound.
	rhs     []cfg.Symbol
	next    int32           // the offset of the next symbol
	scratch int32           // the next free offset
	heres   []here          // those whose Seq is not complete
	chain   []event.Handler // made so far
	touched []store         // the columns that they use

	storeArena arena.Of[store]
	refArena   arena.Of[ref]
}

// A helper is a nonterminal that package grammar has made to stand for a node.
type helper struct {
	symbol cfg.Symbol
	node   *Node
	isList bool // it collects the node's items, and does not have its value
}

func newBinder(source *blueprint, ev *evaluator) *binder {
	return &binder{
		blueprint: source,
		ev:        ev,
		stores:    map[store]store{},
		met:       make([]bool, len(source.g.Symbols)),
		spanned:   make([]bool, len(source.g.Symbols)),
	}
}

// bindAll gives the evaluator its handlers.
func (b *binder) bindAll() {
	b.bindTokens()
	b.bindKeywords()
	b.bindRules()
	b.bindHelpers()
	b.bindSpans()
}

func (b *binder) bindTokens() {
	for _, n := range b.tokens {
		terminal := b.g.ByName[n.expr.Name]
		b.install(event.Shift(terminal), n.action(b, nil, result))
	}
	if b.g.Symbols[cfg.Error].Reachable {
		b.install(event.Shift(cfg.Error), bindErrorToken(b))
	}
}

func (b *binder) bindRules() {
	for p := range cfg.Prod(len(b.g.Prods)) {
		prod := &b.g.Prods[p]
		lhs := &b.g.Symbols[prod.LHS]
		if lhs.Reachable && !lhs.Helper && !b.g.IsStart(p) {
			b.bindProduction(p, b.alts[prod.Alt])
		}
	}
}

func (b *binder) bindHelpers() {
	for i := 0; i < len(b.helpers); i++ { // binding one may add others
		h := b.helpers[i]
		for _, p := range b.g.Symbols[h.symbol].Prods {
			if h.isList {
				b.bindItem(p, h.node)
			} else {
				b.bindProduction(p, h.node)
			}
		}
	}
}

// bindProduction installs the handler for a production that has the value of n.
func (b *binder) bindProduction(p cfg.Prod, n *Node) {
	b.begin(p)
	value := b.value(n, b.g.Prods[p].Pick, result)
	b.closeHeres(0, 0)
	if value != result {
		b.emit(n.copy(b, value, result))
	}
	b.finish(p)
}

// bindItem installs the handler for a production that adds an item to a list.
func (b *binder) bindItem(p cfg.Prod, list *Node) {
	b.begin(p)
	pick := b.g.Prods[p].Pick
	first := int32(pick.Branch) // the item's offset, past the list so far and a separator
	b.next = first
	item := b.value(list.kids[0], pick.Kid(0), anywhere)
	b.closeHeres(0, first)
	b.emit(list.list.add(b, item, first == 0))
	b.finish(p)
}

// begin starts an empty chain for p.
func (b *binder) begin(p cfg.Prod) {
	b.rhs = b.g.RHS(p)
	b.next = 0
	b.scratch = max(1, b.g.Prods[p].Len)
	b.chain = b.chain[:0]
}

// emit adds a handler to the chain.
func (b *binder) emit(handler event.Handler) { b.chain = append(b.chain, handler) }

// finish installs the chain as the handler for p.
func (b *binder) finish(p cfg.Prod) { b.install(event.Reduce(b.g, p), b.ev.inTurn(b.chain)) }

// install sets the handler for a kind of event, and notes the columns that it
// was made with.
func (b *binder) install(kind event.Kind, handler event.Handler) {
	b.ev.handlers[kind] = handler
	b.ev.uses[kind] = b.storeArena.Clone(append(b.touched, b.ev.uses[kind]...))
	b.touched = b.touched[:0]
}

// value emits the handlers that compute n, and returns where its value is. That
// is the wanted place if it costs nothing more.
func (b *binder) value(n *Node, pick *cfg.Pick, wanted ref) ref {
	switch {
	case pick != nil && pick.Outlined:
		return b.takeHelper(helper{symbol: pick.Helper, node: n})
	case n.expr.Op == cfg.Ref:
		return b.takeSymbol()
	case n.context != nil:
		return b.openHere(n)
	case n.action != nil:
		return b.actionValue(n, pick, wanted)
	case n.expr.Op == cfg.Seq:
		return b.keptValue(n, pick, wanted)
	case n.list != nil && pick.Helper != 0:
		return b.listValue(n, pick, wanted)
	case len(pick.Kids) > 0: // a Choice, or an Opt that is there
		return b.value(n.kids[pick.Branch], pick.Kid(0), wanted)
	default: // an Opt or Star that matches nothing
		return ref{constant: n.constant}
	}
}

// actionValue is value for a Seq that has an action.
func (b *binder) actionValue(n *Node, pick *cfg.Pick, wanted ref) ref {
	outerHeres := len(b.heres)
	first := b.next
	in := b.refArena.Make(len(n.kids))
	for i, kid := range n.kids {
		in[i] = b.value(kid, pick.Kid(i), anywhere)
	}
	b.closeHeres(outerHeres, first)
	out := b.allot(wanted)
	b.emit(n.action(b, in, out))
	return out
}

// keptValue is value for a Seq that has no action.
func (b *binder) keptValue(n *Node, pick *cfg.Pick, wanted ref) ref {
	if n.computesAfter {
		wanted = anywhere // the wanted place may hold what a later kid has yet to read
	}
	var kept ref
	for i, kid := range n.kids {
		if i == n.keep {
			kept = b.value(kid, pick.Kid(i), wanted)
		} else {
			b.value(kid, pick.Kid(i), anywhere)
		}
	}
	if n.constant != nil {
		return ref{constant: n.constant}
	}
	return kept
}

// listValue is value for a list that has items.
func (b *binder) listValue(n *Node, pick *cfg.Pick, wanted ref) ref {
	items := b.takeHelper(helper{symbol: pick.Helper, node: n, isList: true})
	out := b.allot(wanted)
	b.emit(n.list.finish(b, items, out))
	return out
}

// allot returns wanted, or a free offset if that is anywhere.
func (b *binder) allot(wanted ref) ref {
	if wanted != anywhere {
		return wanted
	}
	free := ref{offset: b.scratch}
	b.scratch++
	return free
}

// takeSymbol passes the production's next symbol, and returns where its value is.
func (b *binder) takeSymbol() ref {
	value := ref{offset: b.next}
	b.next++
	return value
}

// takeHelper is takeSymbol for a helper, whose productions are bound later.
func (b *binder) takeHelper(h helper) ref {
	if !b.met[h.symbol] {
		b.met[h.symbol] = true
		b.helpers = append(b.helpers, h)
	}
	return b.takeSymbol()
}
