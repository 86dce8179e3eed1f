package dense_test

import (
	"fmt"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

// The table has far more cells than the cache has slots, so cells take one another's places.
func TestCacheNeverGivesAnotherCell(t *testing.T) {
	b := testkit.Builder("S: S T |" + tooLong)
	for i := range 150 {
		b.Rule("T").Is(fmt.Sprintf("'t%d'", i))
	}
	packed := hidden.Open(testkit.Table(t, b, lr.LALR1))
	d := dense.New(packed, wantAll(packed.A.G), nil)
	cache := new(dense.Cache)
	for s := range automaton.State(len(d.A.States)) {
		for x := range cfg.Symbol(len(d.G.Symbols)) {
			row := d.Row(s)
			if got := cache.Find(row, x); got != dense.Error {
				t.Fatalf("state %d has the cell %#x for %s before that is made", s, got, d.G.Name(x))
			}
			want := d.At(row, x)
			made := cache.Make(d, row, x)
			if found := cache.Find(row, x); made != want || found != want {
				t.Fatalf("state %d on %s: made %#x and found %#x, want %#x", s, d.G.Name(x), made, found, want)
			}
			// A row or a symbol that is greater by the number of slots has the same slot.
			otherRow := cache.Find(row+dense.Row(len(cache)), x)
			otherSymbol := cache.Find(row, x+cfg.Symbol(len(cache)))
			if otherRow != dense.Error || otherSymbol != dense.Error {
				t.Fatalf("the cell of state %d for %s is found under another row or symbol", s, d.G.Name(x))
			}
		}
	}
	if cells := len(d.A.States) * len(d.G.Symbols); cells < 2*len(cache) {
		t.Errorf("%d cells do not crowd a cache of %d", cells, len(cache))
	}
}
