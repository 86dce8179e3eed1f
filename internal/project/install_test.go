package project

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
)

// moduleFiles returns the files that a release has.
func moduleFiles(t *testing.T) map[string]string {
	files := map[string]string{}
	tree := os.DirFS(root(t))
	err := fs.WalkDir(tree, ".", func(name string, d fs.DirEntry, err error) error {
		if name == ".git" && d.IsDir() || name == "internal/bench" {
			return fs.SkipDir
		}
		if err == nil && d.Type().IsRegular() && name != ".git" {
			files[name] = string(testkit.Must(fs.ReadFile(tree, name))(t))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// run is like command, but ends the test if the program fails.
func run(t *testing.T, dir string, env []string, name string, args ...string) string {
	t.Helper()
	out, err := command(t, dir, env, name, args...)
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, out)
	}
	return out
}

const version = "v0.0.1"

// newProxy returns a folder that serves the files as a module proxy does.
func newProxy(t *testing.T, files map[string]string) string {
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for name, text := range files {
		w := testkit.Must(z.Create(module + "@" + version + "/" + name))(t)
		w.Write([]byte(text))
	}
	z.Close()
	dir := t.TempDir()
	writeFiles(t, filepath.Join(dir, module, "@v"), map[string]string{
		"list":            version,
		version + ".info": `{"Version": "` + version + `"}`,
		version + ".mod":  files["go.mod"],
		version + ".zip":  archive.String(),
	})
	return dir
}

// newRepository returns a Git repository in which the files are tagged as the version.
func newRepository(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	writeFiles(t, dir, files)
	for _, args := range []string{
		"init -q",
		"add .",
		"-c user.name=test -c user.email=test@example.com commit -qm release",
		"tag " + version,
	} {
		run(t, dir, nil, "git", strings.Fields(args)...)
	}
	return dir
}

// TestInstall runs the README's program outside the checkout, with the module
// got in each way that works before it is published. Nothing leaves the machine.
func TestInstall(t *testing.T) {
	if !testkit.Slow() {
		t.Skip("slow; set VIABLE_SLOW")
	}
	files := moduleFiles(t)
	proxy := newProxy(t, files)
	repository := newRepository(t, files)
	modCache := strings.TrimSpace(run(t, root(t), nil, "go", "env", "GOMODCACHE"))
	cache := "file://" + modCache + "/cache/download" // for the dependencies' go.mod files

	readme := goBlock.FindStringSubmatch(files["README.md"])
	get := [][]string{{"get", module + "@" + version}}
	for name, way := range map[string]struct {
		env   []string
		steps [][]string
	}{
		"zip": {env: []string{"GOPROXY=file://" + proxy + "," + cache}, steps: get},
		"git": {
			env: []string{
				"GONOPROXY=" + module,
				"GIT_CONFIG_COUNT=1",
				"GIT_CONFIG_KEY_0=url.file://" + repository + ".insteadOf",
				"GIT_CONFIG_VALUE_0=https://" + module,
			},
			steps: get,
		},
		"replace": {steps: [][]string{{"mod", "edit", "-replace", module + "=" + root(t)}, {"mod", "tidy"}}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			env := []string{
				"GOMODCACHE=" + t.TempDir(),
				"GOFLAGS=-modcacherw -buildvcs=false",
				"GOSUMDB=off",
				"GOPROXY=" + cache,
				"GIT_ALLOW_PROTOCOL=file",
			}
			env = append(env, way.env...)
			writeFiles(t, dir, map[string]string{"main.go": readme[1]})
			run(t, dir, env, "go", "mod", "init", "example.com/user")
			for _, args := range way.steps {
				run(t, dir, env, "go", args...)
			}
			run(t, dir, env, "go", "build", "-o", "program")
			if got := run(t, dir, nil, filepath.Join(dir, "program")); got != readme[2] {
				t.Errorf("got %s", got)
			}
			linked := run(t, dir, env, "go", "tool", "nm", "program")
			unwanted := []string{"github.com/google/go-cmp", "golang.org/x/exp", "testing.", "html/template."}
			for _, pkg := range append(unwanted, module+".") {
				if has := strings.Contains(linked, " "+pkg); has != (pkg == module+".") {
					t.Errorf("linking %s is %v", pkg, has)
				}
			}
		})
	}
}
