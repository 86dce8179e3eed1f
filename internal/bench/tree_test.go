package bench

import (
	"fmt"
	"go/ast"
	"go/build"
	goparser "go/parser"
	"go/token"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/viable-go/viable/examples/golang/syntax"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/runtime/tree"
)

// standardFiles returns the texts of the files under GOROOT's src that match some patterns.
func standardFiles(t testing.TB, patterns ...string) (texts []string, size int) {
	for _, pattern := range patterns {
		for _, name := range testkit.Must(filepath.Glob(filepath.Join(build.Default.GOROOT, "src", pattern)))(t) {
			texts = append(texts, string(testkit.Must(os.ReadFile(name))(t)))
			size += len(texts[len(texts)-1])
		}
	}
	if size == 0 {
		t.Fatalf("GOROOT has none of %s", strings.Join(patterns, ", "))
	}
	return texts, size
}

func heapSize() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // empties the pools
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// treeBuilder returns a contender that parses the texts, and prints how much their trees keep.
func treeBuilder[T any](b *testing.B, name string, texts []string, size int, parse func(string) (T, error)) contender {
	testkit.Must(parse(texts[0]))(b)
	trees := make([]T, len(texts))
	before := heapSize()
	for i, text := range texts {
		trees[i] = testkit.Must(parse(text))(b)
	}
	fmt.Printf("%s keeps %.1f bytes for each byte, besides the text\n", name, (heapSize()-before)/float64(size))
	runtime.KeepAlive(trees)
	return timed(name, func() {
		for _, text := range texts {
			testkit.Must(parse(text))(b)
		}
	})
}

func BenchmarkGoTrees(b *testing.B) {
	texts, size := standardFiles(b, "net/http/*.go", "go/types/*.go", "fmt/*.go")
	compact := testkit.Must(cst.NewParser(syntax.Table()))(b)
	plain := testkit.Must(tree.NewParser(syntax.Table()))(b)
	race(fmt.Sprintf("%d files of Go, %.1f MB", len(texts), float64(size)/1e6), 9,
		treeBuilder(b, "runtime/cst", texts, size, func(text string) (*cst.Tree, error) { return compact.Parse(text) }),
		treeBuilder(b, "go/parser", texts, size, func(text string) (*ast.File, error) {
			const mode = goparser.ParseComments | goparser.SkipObjectResolution
			return goparser.ParseFile(token.NewFileSet(), "", text, mode)
		}),
		treeBuilder(b, "runtime/tree", texts, size, func(text string) (*tree.Node, error) { return plain.Parse(text) }))
}
