package project

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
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

// internalRow matches a row of the table of internal packages in docs/architecture.md.
var internalRow = regexp.MustCompile("(?m)^\\| `((?:model|scan|parse)/\\w+|typed)` \\|.*\\|(.*)\\|$")

// importsOf returns the last names of the module's packages that each package imports, but
// for those that any may.
func importsOf(t *testing.T, patterns ...string) map[string][]string {
	args := append([]string{"list", "-f", `{{.ImportPath}} {{join .Imports " "}}`}, patterns...)
	out, err := command(t, root(t), nil, "go", args...)
	if err != nil {
		t.Fatal(out)
	}
	imports := map[string][]string{}
	for line := range strings.Lines(out) {
		pkg, rest, _ := strings.Cut(strings.TrimPrefix(line, module+"/"), " ")
		imports[pkg] = nil
		for dep := range strings.FieldsSeq(rest) {
			isCFG := path.Base(dep) == "cfg"
			isFree := strings.Contains(dep, "/base/") || isCFG && !strings.Contains(pkg, "/base/")
			if strings.HasPrefix(dep, module) && !isFree {
				imports[pkg] = append(imports[pkg], path.Base(dep))
			}
		}
		slices.Sort(imports[pkg])
	}
	return imports
}

func TestInternalLayers(t *testing.T) {
	page := string(testkit.Must(os.ReadFile(filepath.Join(root(t), "docs", "architecture.md")))(t))
	imports := importsOf(t, "./internal/...")
	above := []string{"grammar", "runtime"} // TestLayers keeps these from closing a circle
	for _, row := range internalRow.FindAllStringSubmatch(page, -1) {
		pkg := "internal/" + row[1]
		want := strings.Fields(strings.NewReplacer("`", "", ",", "").Replace(row[2]))
		slices.Sort(want)
		got, exists := imports[pkg]
		if !exists || !slices.Equal(got, want) {
			t.Errorf("%s imports %v, and the manual says %v", pkg, got, want)
		}
		for _, dep := range got {
			if !slices.Contains(above, dep) {
				t.Errorf("%s imports %s, which is not above it", pkg, dep)
			}
		}
		above = append(above, path.Base(pkg))
		delete(imports, pkg)
	}
	for pkg, got := range imports {
		switch folder := strings.Split(pkg, "/")[1]; folder {
		case "testkit", "routes", "project":
		case "base":
			if got != nil {
				t.Errorf("%s imports %v", pkg, got)
			}
		default:
			t.Errorf("%s is not in the manual", pkg)
		}
	}
}

func TestRuntimeIsOnlyTheAPI(t *testing.T) {
	want := strings.Fields("event fault first grammar input machine source table")
	if got := importsOf(t, "./runtime")["runtime"]; !slices.Equal(got, want) {
		t.Errorf("it imports %v, want %v", got, want)
	}
}

// sourceFile matches the path of a Go file in the manual.
var sourceFile = regexp.MustCompile("`([a-z_/0-9*]+\\.go)`")

func TestArchitectureNamesRealFiles(t *testing.T) {
	page := string(testkit.Must(os.ReadFile(filepath.Join(root(t), "docs", "architecture.md")))(t))
	for _, name := range sourceFile.FindAllStringSubmatch(page, -1) {
		var found []string
		for _, folder := range []string{".", "*/*", "*/*/*"} { // a name may leave out the folder of the one before
			found = append(found, testkit.Must(filepath.Glob(filepath.Join(root(t), folder, name[1])))(t)...)
		}
		if found == nil {
			t.Errorf("there is no %s", name[1])
		}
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
