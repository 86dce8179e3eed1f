package project

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

// layers lists the packages as docs/architecture.md does.
var layers = strings.Fields(`/grammar /grammar/yacc /grammar/ebnf /grammar/bnf /first /lr /lr/explain /table
	/table/report /runtime /runtime/lex /runtime/tree /runtime/cst /runtime/forest /runtime/trace / /runtime/parsetest`)

func layer(pkg string) int {
	if pkg == module {
		pkg += "/"
	}
	if rest, ok := strings.CutPrefix(pkg, module); ok {
		return slices.Index(layers, rest)
	}
	return -1
}

func TestLayers(t *testing.T) {
	const format = `{{.ImportPath}} {{join .Imports " "}} : {{join .Deps " "}}`
	out, err := command(t, root(t), nil, "go", "list", "-f", format, "./...")
	if err != nil {
		t.Fatal(out)
	}
	seen := 0
	for line := range strings.Lines(out) {
		direct, all, _ := strings.Cut(line, " : ")
		imports := strings.Fields(direct)
		pkg := imports[0]
		if slices.Contains(imports, "unsafe") || slices.Contains(imports, "reflect") {
			t.Errorf("%s imports unsafe or reflect", pkg)
		}
		if strings.Contains(pkg, "/internal/") || strings.Contains(pkg, "/examples/") {
			continue
		}
		seen++
		if layer(pkg) < 0 {
			t.Errorf("%s is in no layer", pkg)
		}
		for dep := range strings.FieldsSeq(all) { // internal packages are no way around
			if layer(dep) > layer(pkg) || dep == module {
				t.Errorf("%s depends on %s", pkg, dep)
			}
			foreign := strings.Contains(dep, ".") && !strings.HasPrefix(dep, module)
			if pkg == module && (foreign || dep == "testing" || dep == "html/template") {
				t.Errorf("the root package links %s", dep)
			}
		}
	}
	if seen != len(layers) {
		t.Errorf("found %d of the %d layers", seen, len(layers))
	}
}

func TestTopLevel(t *testing.T) {
	allowed := strings.Fields("docs examples internal go.mod go.sum LICENSE README.md")
	for _, entry := range testkit.Must(os.ReadDir(root(t)))(t) {
		name := entry.Name()
		if name[0] == '.' || strings.HasSuffix(name, ".go") {
			continue
		}
		if !slices.Contains(allowed, name) && !slices.Contains(layers, "/"+name) {
			t.Errorf("%s does not belong at the top level", name)
		}
	}
}
