package project

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

const module = "github.com/viable-go/viable"

func root(t *testing.T) string { return testkit.Must(filepath.Abs("../.."))(t) }

// command runs a program in dir, and returns all that it printed.
func command(t *testing.T, dir string, env []string, name string, args ...string) (string, error) {
	t.Helper()
	cmd := exec.Command(testkit.Tool(t, name), args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOWORK=off", "GOARCH=")
	cmd.Env = append(cmd.Env, env...)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// outside returns the folder of a new module that has the given files, and uses
// this one through a replace directive.
func outside(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	own := string(testkit.Must(os.ReadFile("../../go.mod"))(t))
	sums, _ := os.ReadFile("../../go.sum")
	writeFiles(t, dir, files)
	mod := strings.Replace(own, module, "example.com/user", 1)
	mod += fmt.Sprintf("\nrequire %s v0.0.0\nreplace %[1]s => %q\n", module, filepath.ToSlash(root(t)))
	writeFiles(t, dir, map[string]string{"go.mod": mod, "go.sum": string(sums)})
	return dir
}

const calculator = `package main

import (
	"fmt"
	"strconv"

	"github.com/viable-go/viable"
)

func main() {
	g := viable.New()
	g.Skip("\\s+")
	g.Left("+", "-")
	g.Left("*")
	num := viable.Token(g, "number", "[0-9]+", strconv.Atoi)
	expr := viable.Rule[int](g, "expression")
	expr.Is(
		viable.Seq2(expr.Then("+"), expr, func(a, b int) int { return a + b }),
		viable.Seq2(expr.Then("*"), expr, func(a, b int) int { return a * b }),
		expr.Between("(", ")"),
		num,
	)
	calc, err := viable.Compile(expr)
	if err != nil {
		panic(err)
	}
	fmt.Println(calc.Parse("2 * (3 + 4)"))
}
`

func TestActionsAreCheckedByTheCompiler(t *testing.T) {
	const sum = "func(a, b int) int { return a + b }"
	const mismatch = "main.go:18:37: in call to viable.Seq2, type "
	for action, want := range map[string]string{
		sum:                                      "14 <nil>\n",
		"func(a int, b string) int { return a }": mismatch + "func(a int, b string) int",
		"func(a int) int { return a }":           mismatch + "func(a int) int",
		`func(a, b int) string { return "" }`:    "as viable.Sym[int] value in argument to expr.Is",
	} {
		dir := outside(t, map[string]string{"main.go": strings.Replace(calculator, sum, action, 1)})
		out, err := command(t, dir, nil, "go", "run", ".")
		if (err == nil) != (action == sum) || !strings.Contains(out, want) {
			t.Errorf("with %s: got %v\n%s", action, err, out)
		}
	}
}
