package syntax_test

import (
	"errors"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/examples/lua/syntax"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
)

func TestCorpus(t *testing.T) {
	for _, f := range testkit.LuaCorpus(t) {
		if _, err := syntax.Parse(f.Text(), viable.Filename(f.Name())); err != nil {
			t.Error(err)
		}
	}
}

func mutations(t testing.TB, n int) []*runtime.File {
	return testkit.Mutations(t, syntax.Parser().Table().Grammar(), testkit.LuaCorpus(t), n)
}

var notSyntax = regexp.MustCompile(`no visible label|label '.*' already defined|break outside|` +
	`outside a vararg|unknown attribute|const variable|to-be-closed|jumps into the scope|too many`)

func TestAgainstLuac(t *testing.T) {
	luac := testkit.Tool(t, "luac5.4")
	inputs := []string{
		"x = 3x", "x = 0x", "x = 1e", "x = 1..2",
		"x = 0xe+1", "x = 0x1p-2 + .5e+1 + 0x.8", "x = 1 .. 2", "x = 1x1", "x = 0e+x",
		`x = "\256"`, `x = "\q"`, `x = "\u{80000000}"`, "x = 'a\\z \n b\\\n'",
		"x = [==[ ]] ]==]", "x = [=[ ]]", "--[[ a ]] x", "--[= a",
		"f\n(g)()", "(f)", "a.b:c = 1", "return;;",
		"#!/bin/lua\nx = 1", "goto = 1", "local a <const>, b <close> = 1",
	}
	for _, f := range mutations(t, testkit.Rounds(500)) {
		inputs = append(inputs, f.Text())
	}
	accepted := 0
	for _, input := range inputs {
		cmd := exec.Command(luac, "-p", "-")
		cmd.Stdin = strings.NewReader(input)
		out, theirs := cmd.CombinedOutput()
		_, ours := syntax.Parse(input)
		if (ours == nil) != (theirs == nil) && !notSyntax.Match(out) {
			t.Errorf("%.60q: got %v; luac says %q", input, ours, out)
		} else if ours == nil {
			accepted++
		}
	}
	if accepted < len(inputs)/50 {
		t.Errorf("only %d of %d inputs are valid", accepted, len(inputs))
	}
}

// rejected returns the mutations that have a syntax error.
func rejected(t testing.TB, n int) []*runtime.File {
	return slices.DeleteFunc(mutations(t, n), func(f *runtime.File) bool {
		_, err := syntax.Parse(f.Text())
		return err == nil
	})
}

func isFallback(err error) bool {
	var se *viable.SyntaxError
	return !errors.As(err, &se) || se.Fallback
}

func TestRepairQuality(t *testing.T) {
	files := rejected(t, testkit.Rounds(1000))
	var errs, fallbacks float64
	for _, f := range files {
		_, err := syntax.Parse(f.Text(), viable.Repair())
		var list viable.ErrorList
		if !errors.As(err, &list) {
			t.Fatalf("%s: got %v", f.Name(), err)
		}
		errs += float64(len(list))
		if slices.ContainsFunc(list, isFallback) {
			fallbacks++
		}
	}
	n := float64(len(files))
	t.Logf("%d files: %.2f%% repaired without the fallback, %.3f errors each",
		len(files), 100*(1-fallbacks/n), errs/n)
	if fallbacks/n > 0.015 || errs/n > 1.2 {
		t.Error("want at least 98.5% and at most 1.2")
	}
}

// BenchmarkRepair reports the time to parse a broken file with repair, which
// includes parsing all the rest of it.
func BenchmarkRepair(b *testing.B) {
	files := rejected(b, 10_000)
	var times []time.Duration
	for b.Loop() {
		for _, f := range files {
			start := time.Now()
			syntax.Parse(f.Text(), viable.Repair())
			times = append(times, time.Since(start))
		}
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(times[len(times)-1].Seconds()*1000, "worst-ms")
}
