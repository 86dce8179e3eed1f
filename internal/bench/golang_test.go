package bench

import (
	"fmt"
	goparser "go/parser"
	"go/token"
	"testing"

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

func BenchmarkRecogniseGo(b *testing.B) {
	texts, size := standardFiles(b, goSamples...)
	peer := func() {
		for _, text := range texts {
			testkit.Must(goparser.ParseFile(token.NewFileSet(), "", text, goparser.SkipObjectResolution))(b)
		}
	}
	race(fmt.Sprintf("%d files of Go, %.1f MB", len(texts), float64(size)/1e6), 9,
		timed("viable, with no actions", goRecogniser(b, texts)),
		timed("go/parser, which builds its tree", peer))
}

// BenchmarkProfileGo only recognises, for a profile.
func BenchmarkProfileGo(b *testing.B) {
	texts, _ := standardFiles(b, goSamples...)
	work := goRecogniser(b, texts)
	for b.Loop() {
		work()
	}
}
