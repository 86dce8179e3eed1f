package repair_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/parse/repair"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit/scene"
)

// A rehearsal steps a parse with the driver alone.
type rehearsal struct {
	*scene.Stopped
	runs int
}

func (r *rehearsal) Rewind() {
	r.Begin(0, 0, 1000)
	r.At = lexer.Cursor{}
	r.Scanner.Start(&r.At)
}

func (r *rehearsal) Next() *lexer.Choice {
	r.Found = r.Scanner.Choose(r.At, r.Accepts)
	return &r.Found
}

func (r *rehearsal) Step() (lexer.Cursor, bool) {
	if r.Feed(r.Found.Token) != driver.Done {
		return r.At, false
	}
	r.At = r.Found.After
	return r.At, true
}

func (r *rehearsal) RunToError() (lexer.Choice, bool) {
	r.runs++
	for moved := true; moved; _, moved = r.Step() {
		r.Next()
	}
	wrong := r.Found
	wrong.Reach = r.Scanner.Text.Furthest()
	return wrong, !r.Accepts(r.Found.Symbol)
}

func (r *rehearsal) plan(p *repair.Planner) repair.Plan {
	r.Rewind()
	return p.Plan(&repair.Situation{At: r.At, Rehearsal: r, Text: r.Scanner.Text.Bytes})
}

const nested = "p: s*; s: 'go' e ';' | 'if' '{' s* '}' | 'def' '{' s* '}' '!'; e: 'n' | '[' l ']'; l: e | l ',' e"

func rehearse(t *testing.T, text string) repair.Plan {
	r := &rehearsal{Stopped: scene.Stop(t, nested, text)}
	return r.plan(planner(r.Stopped))
}

func TestLayoutPlacesACloser(t *testing.T) {
	// In each text, ^ stands before what is not closed, and $ where the edits belong.
	for marked, want := range map[string]string{
		"if {\n  ^if {\n    go n;$\n  go n;\n}\n":            "+}, at the end",
		"if {\n\t^if {\n\t\tgo n;$\n        go n;\n}\n":      "+}, at the end",
		"^if { go n;$\ngo n;\ngo n;\n":                       "+}, at the end",
		"def {\n  ^if {\n    go n;$\n  go n;\n}!\ngo n;":     "+}",
		"if {\n  ^def {\n    go n;$\n  go n;\n}\ngo n;":      "+} +!",
		"go [\n  ^[n, n$,\n  [n, n],\n  n\n];\ngo n;":        "+], on its line",
		"if {\n  if {\n    go n;\n  }\n}\n":                  "",
		"if {\n  if {\n    go n;\n  go n;\n}\n}\ngo n n;":    "",
		"go [\n  [n, n,\n    [n, n],\n  n\n];\ngo n; go n n": "",
	} {
		text := strings.NewReplacer("^", "", "$", "").Replace(marked)
		r := &rehearsal{Stopped: scene.Stop(t, nested, text)}
		plan := r.plan(planner(r.Stopped))
		c := plan.Closer
		got, edits := text, spell(r.Stopped, c.Edits)
		if plan.Kind == repair.InsertCloser {
			got = text[:c.Start] + "^" + text[c.Start:c.At.Offset] + "$" + text[c.At.Offset:]
		}
		if c.AtEnd {
			edits += ", at the end"
		}
		if c.SameLine {
			edits += ", on its line"
		}
		if got != marked || edits != want {
			t.Errorf("%q with %q, want %q with %q", got, edits, marked, want)
		}
	}
}

func TestCloserDoesNotDependOnTextPastItsReach(t *testing.T) {
	text := "def {\n  if {\n    go n;\n  go n;\n}!\n" + strings.Repeat("go n;\n", 10)
	want := rehearse(t, text)
	if want.Kind != repair.InsertCloser || want.Reach > len(text) {
		t.Fatalf("the plan is %s", describe(want))
	}
	for _, rest := range []string{"", "]", "o"} {
		if got := rehearse(t, text[:want.Reach]+rest); describe(got) != describe(want) {
			t.Errorf("the plan is %s, but with %q from %d, %s", describe(want), rest, want.Reach, describe(got))
		}
	}
	if valid := "go n;"; rehearse(t, valid).Reach != len(valid)+1 {
		t.Error("that a text has no mistake is said not to depend on its end")
	}
}

func TestOneParseIsRehearsedForFewClosers(t *testing.T) {
	r := &rehearsal{Stopped: scene.Stop(t, nested, "if { go n;\ngo n;\n")}
	p := planner(r.Stopped)
	closers := 0
	for range 20 {
		if r.plan(p).Kind == repair.InsertCloser {
			closers++
		}
	}
	if closers != 8 || r.runs != 8 {
		t.Errorf("%d closers in %d rehearsals", closers, r.runs)
	}
}

// A text without indentation should get no closer, however the block's body is written.
func TestNoCloserIsPlacedInUnindentedText(t *testing.T) {
	for _, body := range []string{"s*", "l; l: l s | ε"} {
		name, more, _ := strings.Cut(body, "; ")
		rules := strings.TrimSuffix("p: s*; s: 'go' 'n' ';' | 'if' '{' "+name+" '}'; "+more, "; ")
		r := &rehearsal{Stopped: scene.Stop(t, rules, "if {\nif {\ngo n;\ngo n;\n}\n")}
		if p := r.plan(planner(r.Stopped)); p.Kind != repair.None {
			t.Errorf("body %s: a closer at %d", body, p.Closer.At.Offset)
		}
	}
}
