package syntax_test

import (
	"go/build"
	"os"
	"path/filepath"
	"testing"

	"github.com/viable-go/viable/examples/golang/syntax"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/internal/testkit/edits"
)

func TestEdits(t *testing.T) {
	var texts []string
	for _, name := range testkit.Must(filepath.Glob(filepath.Join(build.Default.GOROOT, "src/[m-s]*/*.go")))(t) {
		if size := testkit.Must(os.Stat(name))(t).Size(); 3000 < size && size < 7000 {
			texts = append(texts, string(testkit.Must(os.ReadFile(name))(t)))
		}
	}
	if len(texts) == 0 {
		testkit.Missing(t, "the source of the standard library")
	}
	edits.Run(t, syntax.Table(), texts, edits.Count(300))
}
