//go:build cgo

package bench

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/golang"

	"github.com/viable-go/viable/examples/golang/syntax"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
)

const editRounds = 201

// nameEnds returns the ends of some names of a tree, chosen at random.
func nameEnds(t *cst.Tree) []int {
	var all []int
	for n := range t.Root().Tokens() {
		if n.Name() == "identifier" {
			all = append(all, n.Span().End)
		}
	}
	r := rand.New(rand.NewPCG(1, 1))
	ends := make([]int, editRounds)
	for i := range ends {
		ends[i] = all[r.IntN(len(all))]
	}
	return ends
}

// editor returns a contender that types a character after the next of some names.
func editor(b *testing.B, name string, t *cst.Tree, typed string, valid bool) contender {
	ends := nameEnds(t)
	return contender{name, func() time.Duration {
		at := ends[0]
		ends = ends[1:]
		start := time.Now()
		_, err := t.Edit(at, at, typed)
		elapsed := time.Since(start)
		if (err == nil) != valid {
			b.Fatalf("%q at %d: %v", typed, at, err)
		}
		return elapsed
	}}
}

// sitterEditor is editor for tree-sitter. Making the new text and the points is not timed.
func sitterEditor(b *testing.B, t *cst.Tree, typed string) contender {
	text := t.Source()
	p := sitter.NewParser()
	p.SetLanguage(golang.GetLanguage())
	original := testkit.Must(p.ParseCtx(context.Background(), nil, []byte(text)))(b)
	ends := nameEnds(t)
	return contender{"tree-sitter", func() time.Duration {
		at := ends[0]
		ends = ends[1:]
		edited := []byte(text[:at] + typed + text[at:])
		row := strings.Count(text[:at], "\n")
		point := sitter.Point{Row: uint32(row), Column: uint32(at - 1 - strings.LastIndexByte(text[:at], '\n'))}
		old := original.Copy()
		defer old.Close()
		start := time.Now()
		old.Edit(sitter.EditInput{
			StartIndex:  uint32(at),
			OldEndIndex: uint32(at),
			NewEndIndex: uint32(at + 1),
			StartPoint:  point,
			OldEndPoint: point,
			NewEndPoint: sitter.Point{Row: point.Row, Column: point.Column + 1},
		})
		now := testkit.Must(p.ParseCtx(context.Background(), old, edited))(b)
		defer now.Close()
		return time.Since(start)
	}}
}

func BenchmarkEdit(b *testing.B) {
	texts, size := standardFiles(b, "net/http/h2_bundle.go")
	text := texts[0]
	declarations := text[strings.Index(text, "\nfunc "):]
	p := testkit.Must(cst.NewParser(syntax.Table()))(b)
	small := testkit.Must(p.Parse(text, runtime.Repair()))(b)
	large := testkit.Must(p.Parse(text+strings.Repeat(declarations, 9), runtime.Repair()))(b)
	race(fmt.Sprintf("a letter typed in %d KB of Go", size/1000), editRounds,
		editor(b, "Edit", small, "q", true),
		editor(b, "Edit, in ten times the text", large, "q", true),
		sitterEditor(b, small, "q"))
	race("a bracket typed there, which breaks it", editRounds,
		editor(b, "Edit", small, "(", false),
		sitterEditor(b, small, "("))
}
