package main

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"iter"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/parsetest"
)

// agree compares with encoding/json, and reports whether the text is valid.
func agree(t *testing.T, name string, text []byte) bool {
	t.Helper()
	var want any
	wantErr := json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &want)
	got, err := parser.ParseBytes(text)
	valid := wantErr == nil && utf8.Valid(text) // encoding/json replaces bad bytes
	if (err == nil) != valid || valid && !reflect.DeepEqual(got, want) {
		t.Fatalf("%q: got %.100v, %v; encoding/json has %.100v, %v", name, got, err, want, wantErr)
	}
	return valid
}

func TestGoRootFiles(t *testing.T) {
	out, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Skip("the go command is needed to find GOROOT:", err)
	}
	files := 0
	err = filepath.WalkDir(strings.TrimSpace(string(out))+"/", func(path string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || filepath.Ext(path) != ".json" {
			return err
		}
		text, err := os.ReadFile(path)
		agree(t, path, text)
		files++
		return err
	})
	if err != nil || files == 0 {
		t.Fatalf("%d files, %v", files, err)
	}
}

func TestMutations(t *testing.T) {
	documents := []string{
		`{"a": [1, -2.5e+3, 0.0], "b": {"c": null, "a": true}, "a": false}`,
		`["\u00e9\ud83d\ude00\ud800\u0041", "a\\\"\/\b\f\n\r\t", "é世"]`,
		"[[], {}, [[1E308]],\r\n\t-0 ]", `"\ud83d"`, `10`,
	}
	const alphabet = "{}[]:,\"\\ \n\r\t0123456789+-.eEtrufalsn/dD\x00\x7f\xc3"
	r := rand.New(rand.NewPCG(1, 1))
	valid := 0
	for range 50_000 {
		text := []byte(documents[r.IntN(len(documents))])
		for range 1 + r.IntN(2) {
			i := r.IntN(len(text) + 1)
			j := r.IntN(len(alphabet))
			end := min(i+r.IntN(2), len(text))
			inserted := alphabet[j : j+r.IntN(2)]
			text = slices.Replace(text, i, end, []byte(inserted)...)
		}
		if agree(t, string(text), text) {
			valid++
		}
	}
	if valid < 5000 || valid > 45_000 {
		t.Errorf("%d of the mutations are valid, which tests little", valid)
	}
}

func TestGrammar(t *testing.T) {
	k := parsetest.New(parser)
	k.Value(t, `{"a": [1, "\n"], "b": {}}`, map[string]any{"a": []any{1.0, "\n"}, "b": map[string]any{}})
	k.Value(t, `[[], true, false, null]`, []any{[]any{}, true, false, nil})
	k.Rejects(t, `{"a": 1,}`, "1:9", "string")
	k.Class(t, lr.SLR1)
	k.NoWarnings(t)
	k.Covered(t)
}

func TestGeneratedInputs(t *testing.T) {
	k := parsetest.New(parser)
	byValidity := map[bool]iter.Seq[parsetest.Sentence]{true: k.Sentences(1, 40), false: k.NearMisses(1, 40)}
	for valid, inputs := range byValidity {
		n := 0
		for s := range inputs {
			agree(t, s.Text, []byte(s.Text))
			if json.Valid([]byte(s.Text)) != valid {
				t.Fatalf("json.Valid(%q) is %v", s.Text, !valid)
			}
			n++
			if n == 10_000 {
				break
			}
		}
		if n < 10_000 {
			t.Errorf("only %d inputs", n)
		}
	}
}
