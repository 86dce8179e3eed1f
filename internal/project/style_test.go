package project

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

const (
	maxColumns = 120
	tabWidth   = 4
)

// TestStyle holds every Go file that is not generated to the rules of styleFaults.
func TestStyle(t *testing.T) {
	tree := os.DirFS(root(t))
	checked := 0
	err := fs.WalkDir(tree, ".", func(name string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case d.IsDir() && name != "." && d.Name()[0] == '.':
			return fs.SkipDir
		case d.IsDir() || path.Ext(name) != ".go":
			return nil
		}
		checked++
		text := testkit.Must(fs.ReadFile(tree, name))(t)
		for _, fault := range styleFaults(t, name, string(text)) {
			t.Error(fault)
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("%d files, %v", checked, err)
	}
}

// styleFaults reports each line that is too long, and each if or switch whose
// header has a statement other than a declaration with :=.
func styleFaults(t *testing.T, name, text string) []string {
	fset := token.NewFileSet()
	file := testkit.Must(parser.ParseFile(fset, name, text, parser.ParseComments|parser.SkipObjectResolution))(t)
	if ast.IsGenerated(file) {
		return nil
	}
	lineOf := func(pos token.Pos) int { return fset.PositionFor(pos, false).Line }
	var faults []string
	literals := map[int][]string{} // by line, the parts of string literals
	ast.Inspect(file, func(n ast.Node) bool {
		if init := headerStatement(n); init != nil && !isDeclaration(init) {
			faults = append(faults, fmt.Sprintf("%s:%d: move the statement out of the header", name, lineOf(n.Pos())))
		}
		if lit, ok := n.(*ast.BasicLit); ok && lit.Kind == token.STRING {
			for i, part := range strings.Split(lit.Value, "\n") {
				line := lineOf(lit.Pos()) + i
				literals[line] = append(literals[line], part)
			}
		}
		return true
	})
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSuffix(line, "\r")
		if columns(line) > maxColumns && !unbreakable(line, literals[i+1]) {
			faults = append(faults, fmt.Sprintf("%s:%d: the line has %d columns", name, i+1, columns(line)))
		}
	}
	return faults
}

// headerStatement returns the statement before the semicolon of an if or switch, or nil.
func headerStatement(n ast.Node) ast.Stmt {
	switch n := n.(type) {
	case *ast.IfStmt:
		return n.Init
	case *ast.SwitchStmt:
		return n.Init
	case *ast.TypeSwitchStmt:
		return n.Init
	}
	return nil
}

func isDeclaration(s ast.Stmt) bool {
	assign, ok := s.(*ast.AssignStmt)
	return ok && assign.Tok == token.DEFINE
}

func columns(line string) int {
	n := 0
	for _, c := range line {
		if c == '\t' {
			n += tabWidth - n%tabWidth
		} else {
			n++
		}
	}
	return n
}

var url = regexp.MustCompile(`https?://\S+`)

// unbreakable reports whether a line is one string literal or URL with hardly
// anything else: no more than `const name = ` or a field's name.
func unbreakable(line string, literals []string) bool {
	const slack = 24 // columns
	for _, part := range append(url.FindAllString(line, -1), literals...) {
		rest := strings.TrimSpace(strings.Replace(line, part, "", 1))
		if columns(rest) <= slack {
			return true
		}
	}
	return false
}

func TestStyleFaults(t *testing.T) {
	long := strings.Repeat("x", maxColumns)
	for body, want := range map[string]int{
		"if x := f(); x {}":                 0,
		"switch x := y.(type) {}":           0,
		"for x = 0; x < 1; x++ {}":          0,
		"if x = f(); x {}":                  1,
		"if x {} else if x += 1; x {}":      1,
		"if x++; x {}":                      1,
		"if f(); x {}":                      1,
		"switch x = f(); {}":                1,
		"switch f(); x.(type) {}":           1,
		"\t" + long[tabWidth:]:              0,
		"\t" + long[tabWidth-1:]:            1,
		"// " + strings.Repeat("é", 117):    0,
		"// " + long:                        1,
		"// https://example.com/" + long:    0,
		`const s = "` + long + `"`:          0,
		"f(`\n" + long + long + "\n`)":      0,
		`f("` + long + `", "` + long + `")`: 1,
	} {
		faults := styleFaults(t, "p.go", "package p\nfunc _() {\n"+body+"\n}\n")
		if len(faults) != want {
			t.Errorf("%s: got %q, want %d", body, faults, want)
		}
	}
}
