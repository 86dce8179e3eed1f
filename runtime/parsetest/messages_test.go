package parsetest_test

import (
	"errors"
	"fmt"
	"math/big"
	goruntime "runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/parsetest"
)

// valueFailure returns what Value reports of a parser whose value is got.
func valueFailure[V any](t *testing.T, got, want V, opts ...cmp.Option) string {
	word := viable.Token(viable.New(), "word", "x", func(string) (V, error) { return got, nil })
	k := parsetest.New(viable.MustCompile(word))
	return failure(t, func(t testing.TB) { k.Value(t, "x", want, opts...) })
}

type private struct{ n int }

func TestValueNeverPanics(t *testing.T) {
	one, two := big.NewInt(1), big.NewInt(2)
	byCmp := cmp.Comparer(func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	const useCmp = "pass the option cmp.Comparer(func(a, b *big.Int) bool { return a.Cmp(b) == 0 })"
	for i, c := range []struct{ got, want string }{
		{valueFailure(t, one, one), useCmp},
		{valueFailure(t, map[string][]any{"": {one}}, map[string][]any{"": {two}}), useCmp},
		{valueFailure(t, one, big.NewInt(1), byCmp), ""},
		{valueFailure(t, one, two, byCmp), "has another value"},
		{valueFailure(t, private{1}, private{1}), "cmp.AllowUnexported(parsetest_test.private{})"},
		{valueFailure(t, private{1}, private{1}, cmp.AllowUnexported(private{})), ""},
		{valueFailure(t, errors.New("a"), errors.New("a")), "or a cmp.Comparer"},
		{valueFailure(t, one, nil, byCmp), "panics"},
		{valueFailure(t, one, one, byCmp, byCmp), "ambiguous"},
		{valueFailure(t, 1, 1, cmp.Ignore()), "unfiltered"},
	} {
		if !strings.Contains(c.got, c.want) || c.want == "" && c.got != "" {
			t.Errorf("case %d: got %q, want %q", i, c.got, c.want)
		}
	}
}

func signed(n viable.Sym[string]) viable.Sym[string] { return viable.Choice(n, n.After("-")) }

func nested(g *viable.Grammar, n viable.Sym[string]) viable.Sym[string] {
	r := viable.Rule[string](g, "nested")
	return r.Is(n, r.Between("(", ")"))
}

func TestGapInHelperFunction(t *testing.T) {
	g := viable.New()
	n := viable.Token(g, "n", "1", viable.Text)
	value := viable.Rule[string](g, "value")
	_, _, line, _ := goruntime.Caller(0)
	value.Is(signed(n))
	value.Is(nested(g, n).After("="))
	value.Is(n.After("+"))
	k := parsetest.New(viable.MustCompile(value))
	k.Accepts(t, "1", "=1")
	got := map[string]string{}
	for _, gap := range k.Uncovered() {
		got[gap.Input] = fmt.Sprint(gap.UsedBy, ":", gap.UsedAt.Line)
	}
	want := map[string]string{"-1": fmt.Sprint("value:", line+1), "=(1)": fmt.Sprint("value:", line+2), "+1": ":0"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if message := failure(t, k.Covered); strings.Count(message, "used by rule value at ") != 2 {
		t.Errorf("got %s", message)
	}
}

func nestedList() viable.Sym[[]string] {
	g := viable.New()
	r := viable.Rule[string](g, "nested")
	return viable.Many(r.Is(viable.OneOf("1"), r.Between("(", ")")))
}

// The function that declares a whole grammar is no helper of the one that compiles it.
func TestGapInGrammarCompiledElsewhere(t *testing.T) {
	gaps := parsetest.New(viable.MustCompile(nestedList())).Uncovered()
	if len(gaps) == 0 {
		t.Fatal("no gaps")
	}
	for _, gap := range gaps {
		if gap.UsedBy != "" {
			t.Errorf("%s is used by %s", gap.Alternative, gap.UsedBy)
		}
	}
}

func TestNoWarningsOfTypedParser(t *testing.T) {
	g := viable.New()
	g.Skip("//.*")
	k := parsetest.New(viable.MustCompile(viable.Token(g, "directive", "//go:.*", viable.Text)))
	if message := failure(t, k.NoWarnings); !strings.Contains(message, "token directive is never read") {
		t.Errorf("got %s", message)
	}
}

func TestCaretAfterEmoji(t *testing.T) {
	p := viable.MustCompile(viable.Token(viable.New(), "word", "[^!]+", viable.Text))
	for _, word := range []string{"\U0001FAF7", "\u2764\uFE0F", "\U0001F44D\U0001F3FD", "ab"} {
		_, err := p.Parse(word + "!")
		if text := runtime.Render(err); !strings.Contains(text, "|   ^") {
			t.Errorf("got\n%s", text)
		}
	}
}
