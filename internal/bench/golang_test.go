package bench

import (
	"fmt"
	goparser "go/parser"
	"go/token"
	"testing"
	"time"

	"github.com/viable-go/viable/examples/golang/syntax"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
)

// goSamples are the files of GOROOT that are recognised.
var goSamples = []string{"net/http/*.go", "go/types/*.go", "fmt/*.go"}

// goRecogniser returns a function that parses texts of Go with no actions.
func goRecogniser(t testing.TB, texts []string) func() {
	p := testkit.Must(runtime.NewParser(syntax.Table(), runtime.Actions[struct{}]{}))(t)
	return func() {
		for _, text := range texts {
			testkit.Must(p.Parse(text))(t)
		}
	}
}

// goPeer returns a function that parses them with go/parser.
func goPeer(t testing.TB, texts []string) func() {
	return func() {
		for _, text := range texts {
			testkit.Must(goparser.ParseFile(token.NewFileSet(), "", text, goparser.SkipObjectResolution))(t)
		}
	}
}

func BenchmarkRecogniseGo(b *testing.B) {
	texts, size := standardFiles(b, goSamples...)
	race(fmt.Sprintf("%d files of Go, %.1f MB", len(texts), float64(size)/1e6), 9,
		timed("viable, with no actions", goRecogniser(b, texts)),
		timed("go/parser, which builds its tree", goPeer(b, texts)))
}

// BenchmarkProfileGo only recognises, for a profile.
func BenchmarkProfileGo(b *testing.B) {
	texts, _ := standardFiles(b, goSamples...)
	work := goRecogniser(b, texts)
	for b.Loop() {
		work()
	}
}

func TestChildCompilesGo(t *testing.T) {
	inChild(t)
	start := time.Now()
	testkit.Must(runtime.NewParser(syntax.Table(), runtime.Actions[struct{}]{}))(t)
	fmt.Println(int64(time.Since(start)))
}

func BenchmarkCompileGo(b *testing.B) {
	texts, size := standardFiles(b, goSamples...)
	corpus := timed("", goPeer(b, texts))
	first := func() time.Duration { return time.Duration(fresh(b, "TestChildCompilesGo")) }
	scaled := func() time.Duration { return corpus.run() * 200_000 / time.Duration(size) }
	race("declaring and compiling Go with its lexer, first in a process", 15,
		contender{"viable", first},
		contender{"go/parser on 200 KB", scaled})
}
