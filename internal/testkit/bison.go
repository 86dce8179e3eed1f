package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"
)

// Bison runs Bison on a grammar's text in a new folder. It returns the folder
// and what Bison printed.
func Bison(t testing.TB, text string, args ...string) (dir, output string) {
	t.Helper()
	bison := Tool(t, "bison")
	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "g.y"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(bison, append(args, "-Flr.keep-unreachable-state=true", "g.y")...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "LC_ALL=C")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("bison: %v\n%s\n%s", err, out, text)
	}
	return dir, string(out)
}

const phaseNames = `LR\(0\)|LALR\(1\)|IELR\(1\) Phase \d|parser action tables`

var phaseLine = regexp.MustCompile(`(?m)^ *(?:` + phaseNames + `) .* (\d+\.\d+) \( *\d+%\)$`)

// BisonPhases returns the wall time that Bison reports for building the
// automaton and its actions, and the time of its whole run.
func BisonPhases(t testing.TB, text string, args ...string) (phases, whole time.Duration) {
	t.Helper()
	start := time.Now()
	_, out := Bison(t, text, append(args, "--trace=time", "-Wnone")...)
	whole = time.Since(start)
	for _, m := range phaseLine.FindAllStringSubmatch(out, -1) {
		seconds := Must(strconv.ParseFloat(m[1], 64))(t)
		phases += time.Duration(seconds * float64(time.Second))
	}
	if phases == 0 {
		t.Fatalf("no phases in Bison's output:\n%s", out)
	}
	return phases, whole
}
