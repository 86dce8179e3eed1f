package cst_test

import (
	"math/rand/v2"
	goruntime "runtime"
	"strings"
	"sync"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/internal/testkit/edits"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/table"
)

func TestEditAgreesWithParse(t *testing.T) {
	for name, l := range languages(t) {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(18, 3))
			texts := []string{l.text(r, 30), "\uFEFF" + l.text(r, 30), l.text(r, 5)}
			edits.Run(t, l.table, texts, testkit.Rounds(300))
		})
	}
}

// sentence returns a random sentence of a rule, or false if it would be too deep.
func sentence(r *rand.Rand, g *testkit.Plain, symbol string, depth int) (string, bool) {
	var rules []testkit.Rule
	for _, rule := range g.Rules {
		if rule.LHS == symbol {
			rules = append(rules, rule)
		}
	}
	if len(rules) == 0 || depth == 0 {
		return strings.Trim(symbol, "'") + "      ", len(rules) == 0
	}
	text := ""
	for _, part := range rules[r.IntN(len(rules))].RHS {
		more, ok := sentence(r, g, part, depth-1)
		if !ok {
			return "", false
		}
		text += more
	}
	return text, true
}

// randomLanguage returns a parser for lines of a random grammar and some valid text,
// which is empty if it finds none.
func randomLanguage(t *testing.T, seed int) (*cst.Parser, string) {
	plain := testkit.Random(seed, seed%2 == 0)
	b := plain.Builder()
	b.Rule("lines").Is("(S ';')*")
	b.Rule("S").Hide()
	b.Start("lines")
	opt := []table.Option{table.GLR(), table.AllowConflicts()}[seed/2%2]
	built, err := table.Build(testkit.Must(lr.Build(testkit.Must(b.Build())(t), lr.IELR1))(t), opt)
	if err != nil {
		return nil, ""
	}
	p := testkit.Must(cst.NewParser(built))(t)
	r := rand.New(rand.NewPCG(18, uint64(seed)))
	text := ""
	for try := 0; try < 400 && len(text) < 2500; try++ {
		line, ok := sentence(r, plain, "S", 5)
		if _, err := p.Parse(line + ";"); ok && err == nil {
			text += line + ";\n"
		}
	}
	return p, text
}

func TestEditsInRandomGrammars(t *testing.T) {
	for seed, left := 0, edits.Count(400); left > 0; seed++ {
		if p, text := randomLanguage(t, seed); text != "" {
			opts := [][]runtime.Option{nil, {runtime.Repair()}}[seed/4%2]
			edits.Chain(t, seed, p, text, 25, opts...)
			left -= 25
		}
	}
}

func FuzzEdit(f *testing.F) {
	all := languages(f)
	f.Add(true, uint16(700), uint8(3), "/*", uint16(1500), "*/")
	f.Add(false, uint16(20), uint8(0), `"`, uint16(21), `"`)
	f.Fuzz(func(t *testing.T, blocks bool, start uint16, length uint8, text string, next uint16, more string) {
		l := all["indented"]
		if blocks {
			l = all["blocks"]
		}
		tree, _ := l.compact.Parse(l.text(rand.New(rand.NewPCG(18, 4)), 30), runtime.Repair())
		first := edits.Edit{Start: int(start) % tree.Len(), Text: text}
		first.End = min(tree.Len(), first.Start+int(length))
		tree, _ = edits.Check(t, l.compact, tree, first, runtime.Repair())
		at := int(next) % (tree.Len() + 1)
		edits.Check(t, l.compact, tree, edits.Edit{Start: at, End: at, Text: more}, runtime.Repair())
	})
}

// counting returns the tree of some lines, and a count of the names that its lexer has read.
func counting(t *testing.T, lines int) (*cst.Tree, *int) {
	count := new(int)
	b := grammar.New()
	b.Skip(`\s+`)
	b.Token("W", `[a-z]`, grammar.Match(func(input string) (int, error) {
		*count++
		return len(input) - len(strings.TrimLeft(input, "abcdefghijklmnopqrstuvwxyz")), nil
	}))
	b.Rule("s").Is("'{' (W '=' W ';')* '}'")
	p := testkit.Must(cst.NewParser(testkit.Table(t, b, lr.IELR1)))(t)
	return testkit.Must(p.Parse("{\n"+strings.Repeat("key = value;\n", lines)+"}", runtime.Repair()))(t), count
}

func TestEditReadsLittle(t *testing.T) {
	tree, count := counting(t, 20_000)
	at := 2 + 10_000*len("key = value;\n")
	*count = 0
	tree = testkit.Must(tree.Edit(at, at, "new"))(t)
	if want := (cst.Range{Start: at, End: at + len("newkey")}); *count > 400 || tree.Changed()[0] != want {
		t.Errorf("a valid edit read %d names and changed %v, want %v", *count, tree.Changed(), want)
	}
	tree, _ = tree.Edit(at, at, "a")
	for _, typed := range []string{" ", "=", " ", "b"} {
		at++
		tree, _ = tree.Edit(at, at, typed)
	}
	tree, err := tree.Edit(at+1, at+1, " ")
	if err == nil {
		t.Fatal("the semicolon is not missed")
	}
	*count = 0
	testkit.Must(tree.Edit(at+1, at+1, ";"))(t)
	if *count > 400 {
		t.Errorf("the edit that mends the text read %d names", *count)
	}
}

func liveBytes() uint64 {
	var stats goruntime.MemStats
	goruntime.GC()
	goruntime.GC() // empties the pools
	goruntime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestMemoryAlongAChain(t *testing.T) {
	const lines = 500
	tree, _ := counting(t, lines)
	r := rand.New(rand.NewPCG(18, 5))
	chain := func(n int) uint64 {
		for i := range n {
			at := 2 + r.IntN(lines)*len("key = value;\n")
			if i%16 == 0 {
				tree, _ = tree.Edit(at, at+1, "=")
			}
			tree = testkit.Must(tree.Edit(at, at+1, "j"))(t)
		}
		return liveBytes()
	}
	early := chain(200)
	late := chain(3000)
	if late > early+100_000 {
		t.Errorf("the heap has grown from %d to %d bytes", early, late)
	}
	goruntime.KeepAlive(tree)
}

func TestEditsAtOnce(t *testing.T) {
	l := languages(t)["blocks"]
	tree := testkit.Must(l.compact.Parse(strings.Repeat("a = b\n", 500)))(t)
	var group sync.WaitGroup
	for line := range 8 {
		group.Add(1)
		go func() {
			defer group.Done()
			now, err := tree.Edit(line*300, line*300, "x")
			if err != nil || now.At(line*300).Text() != "xa" || tree.At(line*300).Text() != "a" {
				t.Errorf("line %d: %v", line, err)
			}
		}()
	}
	group.Wait()
}

func TestEditOutOfRange(t *testing.T) {
	tree, _ := counting(t, 1)
	for _, r := range []cst.Range{{Start: -1}, {Start: 2, End: 1}, {End: tree.Len() + 1}} {
		if now, err := tree.Edit(r.Start, r.End, ""); now != nil || err == nil {
			t.Errorf("%v: got %v, %v", r, now, err)
		}
	}
}
