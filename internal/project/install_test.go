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

// TestInstall runs the README's program outside the checkout, with the module
// got in each way that works before it is published. Nothing leaves the machine.
func TestInstall(t *testing.T) {
	if !testkit.Slow() {
		t.Skip("slow; set VIABLE_SLOW")
	}
	const version = "v0.0.1"
	run := func(t *testing.T, dir string, env []string, name string, args ...string) string {
		t.Helper()
		out, err := command(t, dir, env, name, args...)
		if err != nil {
			t.Fatalf("%s %q: %v\n%s", name, args, err, out)
		}
		return out
	}
	files := moduleFiles(t)
	proxy := t.TempDir()
	repository := t.TempDir()
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for name, text := range files {
		testkit.Must(z.Create(module + "@" + version + "/" + name))(t).Write([]byte(text))
	}
	z.Close()
	writeFiles(t, filepath.Join(proxy, module, "@v"), map[string]string{
		"list": version, version + ".info": `{"Version": "` + version + `"}`, version + ".mod": files["go.mod"], version + ".zip": archive.String(),
	})
	writeFiles(t, repository, files)
	for _, args := range []string{"init -q", "add .", "-c user.name=test -c user.email=test@example.com commit -qm release", "tag " + version} {
		run(t, repository, nil, "git", strings.Fields(args)...)
	}
	cache := "file://" + strings.TrimSpace(run(t, root(t), nil, "go", "env", "GOMODCACHE")) + "/cache/download" // for the dependencies' go.mod files

	readme := goBlock.FindStringSubmatch(files["README.md"])
	get := [][]string{{"get", module + "@" + version}}
	for name, way := range map[string]struct {
		env   []string
		steps [][]string
	}{
		"zip":     {[]string{"GOPROXY=file://" + proxy + "," + cache}, get},
		"git":     {[]string{"GONOPROXY=" + module, "GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module}, get},
		"replace": {nil, [][]string{{"mod", "edit", "-replace", module + "=" + root(t)}, {"mod", "tidy"}}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			env := append([]string{"GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw -buildvcs=false", "GOSUMDB=off", "GOPROXY=" + cache, "GIT_ALLOW_PROTOCOL=file"}, way.env...)
			writeFiles(t, dir, map[string]string{"main.go": readme[1]})
			for _, args := range append(append([][]string{{"mod", "init", "example.com/user"}}, way.steps...), []string{"build", "-o", "program"}) {
				run(t, dir, env, "go", args...)
			}
			if got := run(t, dir, nil, filepath.Join(dir, "program")); got != readme[2] {
				t.Errorf("got %s", got)
			}
			linked := run(t, dir, env, "go", "tool", "nm", "program")
			for _, pkg := range []string{module + ".", "github.com/google/go-cmp", "golang.org/x/exp", "testing.", "html/template."} {
				if has := strings.Contains(linked, " "+pkg); has != (pkg == module+".") {
					t.Errorf("linking %s is %v", pkg, has)
				}
			}
		})
	}
}
