package parsetest

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	wantSuffix = ".want"
	updateVar  = "PARSETEST_UPDATE"
)

// Corpus runs a subtest for each input file in dir and its subfolders. The file
// of the same name plus ".want" holds a line "error: message" for each error
// that the input should have, and then its tree if it has one, with free white
// space. Names that start with a dot are passed over, and so is the folder fuzz,
// where go test keeps its own inputs.
//
// If the environment variable PARSETEST_UPDATE is 1, Corpus writes those files
// instead of comparing with them.
func (k *Kit[V]) Corpus(t testing.TB, dir string) {
	t.Helper()
	inputs := 0
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		t.Helper()
		path := filepath.Join(dir, name)
		switch input, isWant := strings.CutSuffix(path, wantSuffix); {
		case err != nil:
			return fmt.Errorf("%s: %w", dir, err)
		case entry.IsDir() && name != "." && (name == "fuzz" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case entry.IsDir() || entry.Name()[0] == '.':
		case isWant:
			if _, err := os.Stat(input); err != nil {
				t.Errorf("%s has no input: %v", path, err)
			}
		default:
			inputs++
			if parent, ok := t.(*testing.T); ok {
				parent.Run(name, func(t *testing.T) { t.Helper(); k.checkFile(t, path) })
			} else {
				k.checkFile(t, path)
			}
		}
		return nil
	})
	if err != nil {
		t.Errorf("the corpus cannot be read: %v", err)
	} else if inputs == 0 {
		t.Errorf("the corpus %s has no inputs", dir)
	}
}

func (k *Kit[V]) checkFile(t testing.TB, path string) {
	t.Helper()
	input, err := os.ReadFile(path)
	if err != nil {
		t.Error(err)
		return
	}
	_, err = k.parse(string(input))
	got := k.outcome(string(input), err)
	if os.Getenv(updateVar) == "1" {
		if err := os.WriteFile(path+wantSuffix, []byte(got+"\n"), 0o666); err != nil {
			t.Error(err)
		}
		return
	}
	data, err := os.ReadFile(path + wantSuffix)
	if err != nil {
		t.Errorf("%v; set %s=1 to write it as\n%s", err, updateVar, got)
		return
	}
	var want, tree string
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\uFEFF")) {
		if strings.HasPrefix(line, errorPrefix) {
			want += strings.TrimSpace(line) + "\n"
		} else {
			tree += line
		}
	}
	want = strings.TrimSpace(want + indent(tree))
	if want != got {
		t.Errorf("%s parses otherwise (-want +got); if that is right, set %s=1:\n%s", path, updateVar, diffLines(want, got))
	}
}
