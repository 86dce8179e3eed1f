package runtime_test

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
)

func TestParseEachCanBeLeft(t *testing.T) {
	p, _ := streamLanguages["values"].parsers(t)
	items := p.ParseEach(iotest.OneByteReader(strings.NewReader("[1] a\n[2]")))
	for _, want := range []string{"[ 1 ] 1:1", "a 1:5", "[ 2 ] 2:1"} {
		got := ""
		for n := range items {
			got = fmt.Sprint(words(n), " ", n.Span.Pos())
			break
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if _, err := p.Parse("[1] [2]"); err == nil {
			t.Error("the next parse took a prefix")
		}
	}
}

func TestParseEachAndActions(t *testing.T) {
	trees, _ := streamLanguages["values"].parsers(t)
	p := testkit.Must(runtime.NewParser(trees.Table(), runtime.Actions[string]{
		Token: func(token runtime.Token) (string, error) {
			if token.Text == "panic" {
				panic(token.Text)
			}
			if token.Text == "bad" {
				return "", io.ErrClosedPipe
			}
			return token.Text, nil
		},
		Reduce: func(runtime.Reduction[string]) (string, error) { return "", nil },
	}))(t)
	func() {
		defer func() {
			if recover() == nil {
				t.Error("the panic was lost")
			}
		}()
		for range p.ParseEach(strings.NewReader("[1] [panic]")) {
		}
	}()
	text := strings.Repeat("[é]\n", 50) + "[1] [2, bad] [3]\n"
	var last error
	for _, err := range p.ParseEach(strings.NewReader(text)) {
		last = err
	}
	_, err := p.Parse(text, runtime.Start("list"))
	if got, want := runtime.Render(last), runtime.Render(err); got != want || !strings.Contains(got, "51:9") {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestParseEachFarIntoAStream(t *testing.T) {
	const far = min(5<<30, math.MaxInt/2)
	trees, _ := streamLanguages["values"].parsers(t)
	p := testkit.Must(runtime.NewParser(trees.Table(), runtime.Actions[runtime.Span]{
		Token:  func(token runtime.Token) (runtime.Span, error) { return token.Span, nil },
		Reduce: func(r runtime.Reduction[runtime.Span]) (runtime.Span, error) { return r.Span, nil },
	}))(t)
	w := input.WindowOn(strings.NewReader("[1]\n[2 3]\n"))
	w.Base = source.Base{Offset: far, Lines: far}
	var spans []runtime.Span
	var last error
	for span, err := range runtime.Each(p.With(runtime.Repair()), w) {
		spans = append(spans, span)
		last = err
	}
	if len(spans) != 2 || spans[1].Start != far+4 || spans[1].Text() != "[2 3]" {
		t.Fatalf("got %v", spans)
	}
	pos := syntaxError(t, last).Pos
	shown := runtime.Render(last)
	if pos.Offset != far+7 || pos.Line != far+2 || pos.Column != 4 || !strings.Contains(shown, "[2 3]") {
		t.Errorf("at %d: %s", pos.Offset, shown)
	}
}

func TestParsePrefixAgainAndAgain(t *testing.T) {
	p, _ := streamLanguages["sums"].parsers(t)
	const count = 2000
	text := strings.Repeat("\r\n(1 + 2)", count)
	meter := new(machine.Meter)
	for range count {
		n, end, err := p.ParsePrefix(text, testkit.WithMeter(meter))
		if err != nil || words(n) != "( 1 + 2 )" {
			t.Fatalf("got %s, %v", words(n), err)
		}
		text = text[end:]
	}
	if text != "" || meter.Steps > 200*count {
		t.Errorf("%d bytes are left after %d steps", len(text), meter.Steps)
	}
}
