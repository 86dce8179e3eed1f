// Package edits holds the trees that cst.Tree.Edit makes to those of a fresh parse.
package edits

import (
	"hash/maphash"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/table"
)

// An Edit puts Text in place of the bytes from Start up to End.
type Edit struct {
	Start, End int
	Text       string
}

// Count returns how many edits a test is to make: quick, or 25,000 in a slow run.
func Count(quick int) int {
	if testkit.Slow() {
		return 25_000
	}
	return quick
}

// Run makes n seeded edits in chains, which start from each of the texts in turn, every
// fourth one with Repair. Texts should have several thousand bytes, so that their trees
// have several chunks. It fails unless both valid and broken texts were common.
func Run(t *testing.T, built *table.Table, texts []string, n int) {
	t.Helper()
	p := testkit.Must(cst.NewParser(built))(t)
	const length = 50
	valid := 0
	for seed := range n / length {
		var opts []runtime.Option
		if seed%4 == 1 {
			opts = append(opts, runtime.Repair())
		}
		valid += Chain(t, seed, p, texts[(seed+seed/4)%len(texts)], length, opts...)
	}
	t.Logf("%d edits, of which %d left the text valid", n, valid)
	if valid < n/10 || valid > n-n/10 {
		t.Error("the edits should be of both kinds")
	}
}

// Chain makes n seeded edits, one after another, and returns how many left the text valid.
func Chain(t *testing.T, seed int, p *cst.Parser, text string, n int, opts ...runtime.Option) (valid int) {
	t.Helper()
	r := rand.New(rand.NewPCG(18, uint64(seed)))
	first, _ := p.Parse(text, opts...)
	firstSum := checksum(first)
	tree := first
	var undo []Edit // back to the last valid text
	for i := range n {
		source := tree.Source()
		e := random(r, source, text)
		if len(undo) > 0 && r.IntN(4) > 0 {
			e = undo[len(undo)-1]
			undo = undo[:len(undo)-1]
		} else {
			undo = append(undo, Edit{e.Start, e.Start + len(e.Text), source[e.Start:e.End]})
		}
		old := tree
		var err error
		tree, err = Check(t, p, old, e, opts...)
		if err == nil {
			undo = nil
			valid++
		}
		if i%4 == 0 {
			checkChanged(t, old, tree, e)
		}
	}
	if checksum(first) != firstSum {
		t.Fatalf("seed %d: the first tree has changed", seed)
	}
	return valid
}

// random returns an edit of text, which may bring in a piece of another.
func random(r *rand.Rand, text, other string) Edit {
	start := r.IntN(len(text) + 1)
	from := r.IntN(len(other))
	switch r.IntN(6) {
	case 0:
		return Edit{start, min(len(text), start+1+r.IntN(3)), ""}
	case 1:
		return Edit{start, start, other[from : from+1]}
	case 2:
		return Edit{start, min(len(text), start+r.IntN(8)), other[from:min(len(other), from+r.IntN(8))]}
	case 3: // a key that is held down
		return Edit{start, start, strings.Repeat(text[max(0, start-1):start], 1+r.IntN(3))}
	case 4:
		return Edit{lineStart(text, start), lineStart(text, start+r.IntN(80)), ""}
	default:
		lines := other[lineStart(other, from):lineStart(other, from+r.IntN(200))]
		return Edit{lineStart(text, start), lineStart(text, start), lines}
	}
}

func lineStart(text string, offset int) int {
	return strings.LastIndexByte(text[:min(offset, len(text))], '\n') + 1
}

// Check makes one edit, holds the result to a fresh parse, and returns it.
func Check(t *testing.T, p *cst.Parser, old *cst.Tree, e Edit, opts ...runtime.Option) (*cst.Tree, error) {
	t.Helper()
	text := old.Source()
	now, err := old.Edit(e.Start, e.End, e.Text)
	fresh, freshErr := p.Parse(text[:e.Start]+e.Text+text[e.End:], opts...)
	if checksum(now) != checksum(fresh) || runtime.Render(err) != runtime.Render(freshErr) {
		t.Errorf("%q for bytes %d to %d of %q", e.Text, e.Start, e.End, text)
		t.Fatalf("got %v, %v\nwant %v, %v", now, err, fresh, freshErr)
	}
	if old.Source() != text {
		t.Fatalf("%+v has changed the old text", e)
	}
	return now, err
}

var hashSeed = maphash.MakeSeed()

// checksum sums up all that can be seen of a tree.
func checksum(t *cst.Tree) uint64 {
	type view struct {
		sum      uint64
		name     string
		span     cst.Range
		inserted bool
	}
	sum := maphash.String(hashSeed, t.Source()) + maphash.Comparable(hashSeed, t.Position(t.Len()/2))
	for n, entering := range t.Root().Walk() {
		sum++
		if entering {
			sum = maphash.Comparable(hashSeed, view{sum, n.Name(), n.Span(), n.Inserted()})
		}
	}
	return sum
}

// ancestries returns, by the start of each token that has text, a sum of that and of
// the names above it.
func ancestries(t *cst.Tree) map[int]uint64 {
	type link struct {
		above uint64
		name  string
	}
	sums := map[int]uint64{}
	path := []uint64{0}
	for n, entering := range t.Root().Walk() {
		if !entering {
			path = path[:len(path)-1]
			continue
		}
		sum := maphash.Comparable(hashSeed, link{path[len(path)-1], n.Name()})
		path = append(path, sum)
		if n.IsToken() && n.Text() != "" {
			sums[n.Span().Start] = maphash.Comparable(hashSeed, link{sum, n.Text()})
		}
	}
	return sums
}

// checkChanged checks what Tree.Changed promises.
func checkChanged(t *testing.T, old, now *cst.Tree, e Edit) {
	t.Helper()
	ranges := now.Changed()
	changed := cst.Range{Start: ranges[0].Start, End: ranges[len(ranges)-1].End}
	if changed.Start > e.Start || changed.End < e.Start+len(e.Text) || changed.End > now.Len() {
		t.Fatalf("%+v is not within %v", e, changed)
	}
	was := ancestries(old)
	for offset, sum := range ancestries(now) {
		differsBefore := offset < changed.Start && was[offset] != sum
		differsAfter := offset >= changed.End && was[offset-now.Len()+old.Len()] != sum
		if differsBefore || differsAfter {
			t.Fatalf("%+v in %q: the token at %d has changed, outside %v", e, old.Source(), offset, changed)
		}
	}
}
