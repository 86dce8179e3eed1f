package glr

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A score says how much the best reading of a node is preferred.
type score struct {
	rank
	best  PackID
	known bool
}

// A rank orders the readings of one node.
type rank struct {
	own int32 // the Prefer of its production
	sum int64 // of those within it, its own included
}

func (a rank) compare(b rank) int {
	return cmp.Or(cmp.Compare(a.own, b.own), cmp.Compare(a.sum, b.sum))
}

// score works out the scores of a node and all below it.
func (r *Reader) score(root NodeID) {
	f := r.forest
	if len(r.scores) == 0 {
		r.scores = append(r.scores, make([]score, len(f.Nodes))...)
		r.scores[0].known = true
	}
	for todo := []NodeID{root}; len(todo) > 0; {
		id := todo[len(todo)-1]
		if r.scores[id].known {
			todo = todo[:len(todo)-1]
			continue
		}
		waiting := len(todo)
		for p := f.Nodes[id].First; p != 0; p = f.Pack(p).Next {
			for _, part := range [...]NodeID{f.Pack(p).Head, f.Pack(p).Tail} {
				if !r.scores[part].known {
					todo = append(todo, part)
				}
			}
		}
		if len(todo) > waiting {
			continue
		}
		s := score{known: true}
		for p := f.Nodes[id].First; p != 0; p = f.Pack(p).Next {
			if rank := r.rank(id, p); s.best == 0 || rank.compare(s.rank) >= 0 {
				s.rank = rank
				s.best = p
			}
		}
		r.scores[id] = s
	}
}

// rank returns that of a pack of a node, whose parts have their scores.
func (r *Reader) rank(id NodeID, p PackID) rank {
	pack := r.forest.Pack(p)
	var own int32
	if r.forest.Nodes[id].Symbol != cfg.None {
		own = r.g.Prods[pack.Prod].Prefer
	}
	return rank{own: own, sum: int64(own) + r.scores[pack.Head].sum + r.scores[pack.Tail].sum}
}

// bestPacks returns the packs of a node that have its score, in the order of their
// productions, or else with the longest first part first.
func (r *Reader) bestPacks(id NodeID) []PackID {
	f := r.forest
	var best []PackID
	for p := f.Nodes[id].First; p != 0; p = f.Pack(p).Next {
		if r.rank(id, p) == r.scores[id].rank {
			best = append(best, p)
		}
	}
	slices.SortFunc(best, func(p, q PackID) int {
		a, b := f.Pack(p), f.Pack(q)
		longer := cmp.Compare(f.Nodes[b.Head].End, f.Nodes[a.Head].End)
		return cmp.Or(cmp.Compare(a.Prod, b.Prod), longer, cmp.Compare(p, q))
	})
	return best
}
