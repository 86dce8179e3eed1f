package dot_test

import (
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/base/dot"
	"github.com/viable-go/viable/internal/testkit"
)

// texts has each text with its DOT string, and with what a reader of the picture should see.
var texts = []struct{ text, quoted, shown string }{
	{"E → • '+' {<a>|b}", `"E → • '+' {<a>|b}"`, "E → • '+' {<a>|b}"},
	{`say "hi"`, `"say \"hi\""`, `say "hi"`},
	{`\N \l \`, `"\\N \\l \\"`, `\N \l \`},
	{"&lt; &", `"&amp;lt; &amp;"`, "&lt; &"},
	{"a\nb\x00\xff", `"a\\nb\\x00\\xff"`, `a\nb\x00\xff`},
	{strings.Repeat("é", 500), `"` + strings.Repeat("é", 500) + `"`, strings.Repeat("é", 500)},
	{strings.Repeat(`"`, 501), `"` + strings.Repeat(`\"`, 500) + `…"`, strings.Repeat(`"`, 500) + "…"},
}

func TestQuote(t *testing.T) {
	for _, c := range texts {
		if got := dot.Quote(c.text); got != c.quoted {
			t.Errorf("Quote(%q) = %s, want %s", c.text, got, c.quoted)
		}
	}
}

func TestLines(t *testing.T) {
	const want = `"a\\\l" + "\l" + "\"b\"\l"`
	if got := dot.Lines([]string{`a\`, "", `"b"`}); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestGraphvizShowsTheText(t *testing.T) {
	var labels, lines []string
	var centred, flushLeft []drawnText
	for _, c := range texts {
		labels = append(labels, dot.Quote(c.text))
		lines = append(lines, c.text)
		centred = append(centred, drawnText{Text: c.shown, Align: "c"})
		flushLeft = append(flushLeft, drawnText{Text: c.shown, Align: "l"})
	}
	labels = append(labels, dot.Lines(lines))
	want := slices.Concat(centred, flushLeft)
	if got := draw(t, labels); !slices.Equal(got, want) {
		t.Errorf("Graphviz draws\n%q, want\n%q", got, want)
	}
}

// A drawnText is a line of text as Graphviz's JSON output describes it.
type drawnText struct{ Text, Align string }

// draw has Graphviz draw a node for each label, and returns the lines of text in the picture.
func draw(t *testing.T, labels []string) []drawnText {
	source := "digraph {"
	for i, label := range labels {
		source += strings.Repeat("n", i+1) + " [label=" + label + "];"
	}
	command := exec.Command(testkit.Tool(t, "dot"), "-Tjson")
	command.Stdin = strings.NewReader(source + "}")
	output := testkit.Must(command.Output())(t)
	var picture struct {
		Objects []struct {
			Steps []drawnText `json:"_ldraw_"`
		}
	}
	if err := json.Unmarshal(output, &picture); err != nil {
		t.Fatal(err)
	}
	var steps []drawnText
	for _, node := range picture.Objects {
		steps = append(steps, node.Steps...)
	}
	choosesFontOrColour := func(step drawnText) bool { return step.Text == "" }
	return slices.DeleteFunc(steps, choosesFontOrColour)
}
