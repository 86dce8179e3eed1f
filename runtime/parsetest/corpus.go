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
// The comparison passes over the library's own wording, hints and descriptions
// of repairs, so a file stays good from one release to the next. The number of
// errors, their positions, the tree, and text that comes from the caller's code
// must be the same.
//
// If the environment variable PARSETEST_UPDATE is 1, Corpus writes those files
// instead of comparing with them.
func (k *Kit[V]) Corpus(t testing.TB, dir string) {
	t.Helper()
	inputs := 0
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		t.Helper()
		path := filepath.Join(dir, name)
		input, isWant := strings.CutSuffix(path, wantSuffix)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", dir, err)
		case entry.IsDir():
			if name == "fuzz" || name != "." && isHidden(entry) {
				return fs.SkipDir
			}
		case isHidden(entry):
		case isWant:
			if _, err := os.Stat(input); err != nil {
				t.Errorf("%s has no input: %v", path, err)
			}
		default:
			inputs++
			if parent, ok := t.(*testing.T); ok {
				parent.Run(name, func(t *testing.T) {
					t.Helper()
					k.checkFile(t, path)
				})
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

func isHidden(entry fs.DirEntry) bool { return entry.Name()[0] == '.' }

// checkFile compares the outcome of the input at path with the stored one, or
// stores it.
func (k *Kit[V]) checkFile(t testing.TB, path string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Error(err)
		return
	}
	input := string(data)
	_, parseErr := k.parse(input)
	got := k.outcome(input, parseErr)
	if os.Getenv(updateVar) == "1" {
		if err := os.WriteFile(path+wantSuffix, []byte(got.String()+"\n"), 0o666); err != nil {
			t.Error(err)
		}
		return
	}
	data, err = os.ReadFile(path + wantSuffix)
	if err != nil {
		t.Errorf("%v; set %s=1 to write it as\n%s", err, updateVar, got)
		return
	}
	want := readOutcome(string(data))
	if want.tree != got.tree || !k.sameErrors(trimLines(want.errors), input, parseErr) {
		diff := diffLines(want.String(), got.String())
		t.Errorf("%s parses otherwise (-want +got); if that is right, set %s=1:\n%s", path, updateVar, diff)
	}
}
