package syntax_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/viable-go/viable/examples/golang/syntax"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime/cst"
)

var sharedParser = sync.OnceValues(func() (*cst.Parser, error) { return cst.NewParser(syntax.Table()) })

func newParser(t testing.TB) *cst.Parser { return testkit.Must(sharedParser())(t) }

// reference parses text with go/parser. The offset of a position is one less than its value.
func reference(text string) (*ast.File, error) {
	return parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
}

var goFiles = sync.OnceValues(func() (paths []string, err error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, err
	}
	src, err := filepath.EvalSymlinks(filepath.Join(strings.TrimSpace(string(root)), "src"))
	if err != nil {
		return nil, err
	}
	err = filepath.WalkDir(src, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata":
			return fs.SkipDir
		case !entry.IsDir() && strings.HasSuffix(path, ".go"):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
})

// corpus returns the paths of the Go files under GOROOT's src, outside testdata.
func corpus(t testing.TB) []string {
	paths, err := goFiles()
	if len(paths) == 0 || err != nil {
		t.Log(err)
		testkit.Missing(t, "the source of Go")
	}
	return paths
}

func read(t testing.TB, path string) string { return string(testkit.Must(os.ReadFile(path))(t)) }

// reprint puts a text together from the tokens of its tree.
func reprint(tree *cst.Tree) string {
	var b strings.Builder
	for token := range tree.Root().Tokens() {
		b.WriteString(token.Leading())
		b.WriteString(token.Text())
	}
	b.WriteString(tree.Source()[tree.Root().Span().End:])
	return b.String()
}

// checkValid checks that text parses in one way, reprints, and has the nodes that
// go/ast has. It returns how many those are.
func checkValid(t *testing.T, name, text string) int {
	t.Helper()
	file, err := reference(text)
	if err != nil {
		t.Errorf("%s: go/parser: %v", name, err)
		return 0
	}
	tree, err := newParser(t).Parse(text)
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return 0
	}
	if reprint(tree) != text {
		t.Errorf("%s does not reprint", name)
	}
	want := astNodes(file)
	if difference := compare(cstNodes(tree), want); difference != "" {
		t.Errorf("%s: %s", name, difference)
	}
	return len(want)
}

func TestCorpus(t *testing.T) {
	var files, bytes, nodes int
	for i, path := range corpus(t) {
		if !testkit.Slow() && i%60 != 0 {
			continue
		}
		text := read(t, path)
		if !testkit.Slow() && len(text) > 100_000 {
			continue
		}
		files++
		bytes += len(text)
		nodes += checkValid(t, path, text)
	}
	t.Logf("%d files, %d bytes, %d nodes", files, bytes, nodes)
}
