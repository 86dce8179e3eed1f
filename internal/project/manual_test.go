package project

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

// In the manual, a go block is a whole program, tests, or the body of main, and a
// text block directly after it is its output. A console block is a command and
// its output.
var (
	goBlock      = regexp.MustCompile("(?s)```go\n(.*?)```\n(?:```text\n(.*?)```\n)?")
	consoleBlock = regexp.MustCompile("(?s)```console\n\\$ (.*?)\n(.*?)```\n")
	anyCode      = regexp.MustCompile("(?s)```.*?```|`.*?`")
	link         = regexp.MustCompile(`\]\(([^)#" ]+\.?[a-z]*)(?:#([a-z-]+))?\)`)
)

func pages(t *testing.T) []string {
	docs := testkit.Must(filepath.Glob(filepath.Join(root(t), "docs", "*.md")))(t)
	return append(docs, filepath.Join(root(t), "README.md"))
}

// program completes a go block. Its lines keep their numbers, which messages show.
func program(code string) (name, text string) {
	if strings.HasPrefix(code, "package ") {
		return "main.go", code
	}
	text = "package main\n"
	for _, pkg := range append(strings.Fields("errors fmt io log slices strconv strings testing "+module), layers...) {
		if pkg[0] == '/' {
			pkg = module + pkg
		}
		if !strings.HasSuffix(pkg, "/") && regexp.MustCompile(`\b`+path.Base(pkg)+`\.[A-Z]`).MatchString(code) {
			text += fmt.Sprintf("import %q\n", pkg)
		}
	}
	if strings.Contains(code, "func Test") {
		return "main_test.go", text + code
	}
	return "main.go", text + "func main() {\n//line /main.go:1\n" + code + "}\n"
}

// linkPrograms builds one executable that runs the program which its argument names.
// Dozens of links would take a minute. The files are laid over the module, where their
// paths do not change, so that the build cache has them the next time.
func linkPrograms(t *testing.T, programs map[string]string) string {
	const virtual = "internal/project/manual"
	files := map[string]string{}
	var imports, cases string
	for i, name := range slices.Sorted(maps.Keys(programs)) {
		code := strings.Replace(programs[name], "package main", "package program", 1)
		files[name+"/main.go"] = code + "func Main() { main() }\n"
		imports += fmt.Sprintf("import p%d %q\n", i, path.Join(module, virtual, name))
		cases += fmt.Sprintf("case %q: p%d.Main()\n", name, i)
	}
	const dispatcher = "package main\nimport \"os\"\n%sfunc main() { switch os.Args[1] {\n%s} }\n"
	files["main.go"] = fmt.Sprintf(dispatcher, imports, cases)

	dir := t.TempDir()
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for name := range files {
		overlay.Replace[filepath.Join(root(t), virtual, name)] = filepath.Join(dir, name)
	}
	files["overlay.json"] = string(testkit.Must(json.Marshal(overlay))(t))
	writeFiles(t, dir, files)
	executable := filepath.Join(dir, "manual")
	run(t, root(t), nil, "go", "build", "-overlay", filepath.Join(dir, "overlay.json"), "-buildvcs=false",
		"-ldflags=-s -w", "-o", executable, "./"+virtual)
	return executable
}

func TestManual(t *testing.T) {
	programs := map[string]string{}
	tests := map[string]string{}
	texts := map[string]string{}
	for _, page := range pages(t) {
		texts[page] = string(testkit.Must(os.ReadFile(page))(t))
		for i, block := range goBlock.FindAllStringSubmatch(texts[page], -1) {
			name := fmt.Sprint(filepath.Base(page), i)
			if file, text := program(block[1]); file == "main.go" {
				programs[name] = text
			} else {
				tests[name+"/"+file] = text
			}
		}
	}
	executable := linkPrograms(t, programs)
	dir := outside(t, tests)
	run(t, dir, nil, "go", "test", "-vet=off", "./...")
	for page, text := range texts {
		compare := func(block, want, got string) {
			if os.Getenv("VIABLE_UPDATE") == "1" {
				text = strings.Replace(text, block, strings.TrimSuffix(block, want+"```\n")+got+"```\n", 1)
				os.WriteFile(page, []byte(text), 0o666)
			} else if got != want {
				t.Errorf("%s shows\n%sbut the output is\n%s", filepath.Base(page), want, got)
			}
		}
		for i, block := range goBlock.FindAllStringSubmatch(text, -1) {
			name := fmt.Sprint(filepath.Base(page), i)
			if programs[name] == "" {
				continue
			}
			out, err := command(t, dir, nil, executable, name)
			if err != nil || block[2] == "" {
				t.Errorf("%s fails, or shows no output: %v\n%s", name, err, out)
				continue
			}
			compare(block[0], block[2], out)
		}
		for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
			words := strings.Fields(block[1])
			out, _ := command(t, root(t), nil, words[0], words[1:]...)
			compare(block[0], block[2], out)
		}
	}
}

// asAnchors spells headings as links to them do.
var asAnchors = strings.NewReplacer(" ", "-", ",", "")

func TestLinks(t *testing.T) {
	for _, page := range pages(t) {
		prose := anyCode.ReplaceAllString(string(testkit.Must(os.ReadFile(page))(t)), "")
		for _, m := range link.FindAllStringSubmatch(prose, -1) {
			target := filepath.Join(filepath.Dir(page), m[1])
			text, _ := os.ReadFile(target)
			_, err := os.Stat(target)
			found := m[2] == "" || strings.Contains(asAnchors.Replace(strings.ToLower(string(text))), "#-"+m[2])
			if err != nil || !found {
				t.Errorf("%s has a broken link %s", filepath.Base(page), m[0])
			}
		}
	}
}

func TestCalcCommand(t *testing.T) {
	out, err := command(t, root(t), nil, "go", "run", "./examples/calc", "2 * (3 + 4)")
	if err != nil || out != "14\n" {
		t.Errorf("got %q, %v", out, err)
	}
}
