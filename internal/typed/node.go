package typed

import (
	"fmt"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
)

// A Node is a symbol: an expression of package cfg, and how to compute its
// value. It does not change once the function that makes it has returned. The
// nil Node is a symbol that is used before it is declared.
type Node struct {
	expr    cfg.Expr
	kids    []*Node  // parallel to expr.Kids
	owner   *Grammar // nil if it is made of literals alone
	site    cfg.Site
	mistake *cfg.Mistake // the first made in building it
	size    int          // the number of nodes in it, up to maxSize+1
	isRule  bool

	// How the value comes about. A Seq with none of the first three passes on
	// the value of kids[keep].
	action   actionBinder  // of a token, a Seq with an action, or State
	context  contextBinder // of Here
	constant store         // of a Const, or of an Opt or Star that matches nothing
	keep     int
	list     listBinder // of a Star or Plus

	// computesAfter says that the kids after kids[keep] may have actions.
	computesAfter bool

	// copy returns a handler that copies a value of the node's type.
	copy func(b *binder, from, to ref) event.Handler
}

// An actionBinder returns the handler that computes a node's value at out,
// from the values of its kids at in.
type actionBinder func(b *binder, in []ref, out ref) event.Handler

// maxSize bounds a symbol with all that is laid into it. Using one symbol twice
// in the next doubles that.
const maxSize = 10_000

// newNode returns a node whose value is a T.
func newNode[T any](op cfg.Op, site cfg.Site, kids ...*Node) *Node {
	n := newValueless(op, site, kids...)
	n.copy = bindCopy[T]
	return n
}

// newValueless returns a node whose value is never used.
func newValueless(op cfg.Op, site cfg.Site, kids ...*Node) *Node {
	n := &Node{expr: cfg.Expr{Op: op}, kids: kids, site: site, size: 1}
	if len(kids) > 0 {
		n.expr.Kids = make([]*cfg.Expr, len(kids))
	}
	for i, kid := range kids {
		if kid == nil {
			n.refuse("a symbol is used before it is declared; " +
				"declare a Rule first, and give it alternatives with Is later")
			continue
		}
		n.expr.Kids[i] = &kid.expr
		n.inherit(kid)
	}
	if n.size > maxSize {
		n.refuse("this symbol has more than %d parts; make some of them a Rule", maxSize)
	}
	return n
}

// inherit gives n the size, mistake and owner of one of its kids.
func (n *Node) inherit(kid *Node) {
	n.size = min(n.size+kid.size, maxSize+1)
	if n.mistake == nil {
		n.mistake = kid.mistake
	}
	if n.owner == nil {
		n.owner = kid.owner
	}
	foreign := kid.owner != nil && kid.owner != n.owner
	if foreign && n.mistake == nil {
		n.refuse("%s belongs to another grammar", kid.expr.String())
	}
}

// refuse records a mistake at n's site, unless n has one already.
func (n *Node) refuse(format string, args ...any) {
	if n.mistake == nil {
		n.mistake = &cfg.Mistake{Site: n.site, Message: fmt.Sprintf(format, args...)}
	}
}

// hasOwnSite reports whether n was made where it is used. A token or rule has
// the site of its declaration, which says nothing about one use of it.
func (n *Node) hasOwnSite() bool { return n != nil && n.expr.Op != cfg.Ref }
