package lexer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
)

func TestNextAgreesWithChoose(t *testing.T) {
	forSamples(t, 1000, func(t *testing.T, x sample) {
		s := scan(x.lexer, x.source)
		for _, want := range choices(s, nil) {
			got := s.Next()
			if got != want.Token {
				t.Fatalf("%q: Next gives %v, and Choose %v", x.source, got, want.Token)
			}
			if s.Cursor() != want.After {
				t.Fatalf("%q: after %v, Next is at %v, and Choose at %v", x.source, got, s.Cursor(), want.After)
			}
			if again := s.Choose(s.Before(got), nil).Token; again != got {
				t.Fatalf("%q: from before %v comes %v", x.source, got, again)
			}
		}
	})
}

func TestTokensNeverOverlap(t *testing.T) {
	forSamples(t, 1000, func(t *testing.T, x sample) {
		end := 0
		for _, c := range choices(scan(x.lexer, x.source), nil) {
			if c.At.Offset < end {
				t.Fatalf("%q: %v starts before %d", x.source, c.Token, end)
			}
			end = c.After.Offset
		}
	})
}

// describe spells out all of c but its Reach.
func describe(c lexer.Choice) string {
	return fmt.Sprint(c.Token, lexer.Describe(c.At), lexer.Describe(c.After), c.Fault, c.Sole, c.InComment)
}

func TestTextPastReachChangesNothing(t *testing.T) {
	changes := 0
	forSamples(t, 300, func(t *testing.T, x sample) {
		unfinished := x.rand.IntN(4) == 0
		refused := x.rand.Uint64() & x.rand.Uint64()
		viable := func(s cfg.Symbol) bool { return refused>>s&1 == 0 }
		read := func(text string) []lexer.Choice {
			s := scan(x.lexer, text)
			s.Unfinished = unfinished
			return choices(s, viable)
		}
		reach := 0 // of all the choices so far, which lead to the cursor
		for i, want := range read(x.source) {
			reach = max(reach, want.Reach)
			if reach > len(x.source)+1 {
				t.Fatalf("%q: %v has Reach %d", x.source, want.Token, reach)
			}
			if reach > len(x.source) {
				return
			}
			described := describe(want)
			for range 2 {
				changed := x.source[:reach] + x.text(x.rand, 3)
				if got := read(changed)[i]; describe(got) != described {
					t.Fatalf("%q gives\n%s\nbut %q gives\n%s", x.source, described, changed, describe(got))
				}
				changes++
			}
		}
	})
	if changes < 5000 {
		t.Errorf("only %d changes were tried", changes)
	}
}

func TestReach(t *testing.T) {
	tests := []struct {
		language language
		text     string
		token    int // its index
		want     int
	}{
		{plain, "ab cd", 0, 3},
		{plain, "ab cd", 1, 6},
		{plain, " (", 0, 2}, // nothing could extend it
		{plain, "1.a b", 0, 3},
		{plain, "1é b", 0, 3},
		{plain, "#if a", 0, 4},
		{plain, "/* a b", 0, 7},
		{plain, "a\r\nb c", 0, 3},
		{plain, "a\rb\rc", 0, 6}, // an LF anywhere would change what CR means
		{plain, "", 0, 1},
		{plain, "a\xe4\xb8 b c", 0, 5}, // a character may have four bytes
		{lines, "\n\\\r a", 1, 4},      // the token would include an LF after the CR
		{indented, "a\n b c", 1, 5},
		{functions, "[a] b", 0, 6},
		{functions, "[a] b c", 1, 6},
	}
	for _, test := range tests {
		s := scan(test.language.compile(t), test.text)
		if got := choices(s, nil)[test.token].Reach; got != test.want {
			t.Errorf("token %d of %q has Reach %d, want %d", test.token, test.text, got, test.want)
		}
	}
}

func TestCursorsOfEqualValueAreEqual(t *testing.T) {
	forSamples(t, 100, func(t *testing.T, x sample) {
		s := scan(x.lexer, x.source)
		seen := map[string]lexer.Cursor{}
		check := func(at lexer.Cursor) {
			value := lexer.Describe(at)
			if earlier, ok := seen[value]; ok && earlier != at {
				t.Fatalf("%q: two cursors differ, though both are %s", x.source, value)
			}
			seen[value] = at
		}
		for range 2 {
			for _, c := range choices(s, nil) {
				check(c.After)
				check(s.Deleted(c))
				check(s.Popped(c.After, []cfg.Symbol{c.Symbol}))
				check(s.Inserted(c.At, cfg.Symbol(x.rand.IntN(x.terminals))))
			}
		}
	})
}

// Each pair of texts, of one length, ends in the same word.
func TestCursorsForgetHowTheyWereReached(t *testing.T) {
	tests := []struct {
		language language
		a, b     string
		equal    bool
	}{
		{modes, `{}"{a`, `"b{ a`, true},
		{modes, `"b{ a`, `{ { a`, false},
		{indented, "b\nb b a", "b b\nb a", true},
		{indented, "b\n b\n  b\n a", "bb bb\n bb a", true},
		{indented, "b\n a", "b\n\ta", false},
		{indented, "(b a", "bb a", false},
	}
	for _, test := range tests {
		l := test.language.compile(t)
		last := func(text string) string {
			for _, c := range choices(scan(l, text), nil) {
				if c.After.Offset == len(text) {
					return lexer.Describe(c.After)
				}
			}
			panic("the end was not reached")
		}
		a, b := last(test.a), last(test.b)
		if (a == b) != test.equal {
			t.Errorf("%q ends at\n%s\nand %q at\n%s", test.a, a, test.b, b)
		}
	}
}

func TestKnownModesAllocateNothing(t *testing.T) {
	l := modes.compile(t)
	var s lexer.Scanner
	allocs := testing.AllocsPerRun(10, func() {
		s.Reset(l, `"a{"b{c}"}" {{d}}`)
		for s.Next().Symbol != cfg.End {
		}
		s.Release()
	})
	if allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func TestReleasedScannerIsAsNew(t *testing.T) {
	var used lexer.Scanner
	forSamples(t, 100, func(t *testing.T, x sample) {
		used.Reset(x.lexer, x.source)
		for _, want := range choices(scan(x.lexer, x.source), nil) {
			got := used.Choose(used.Cursor(), nil)
			if describe(got) != describe(want) || got.Reach != want.Reach {
				t.Fatalf("%q: got %+v, want %+v", x.source, got, want)
			}
			used.Next()
		}
		used.Release()
		if lexer.KeepsText(&used) {
			t.Fatalf("%q is kept", x.source)
		}
	})
}

func TestDeepBlocksAreShared(t *testing.T) {
	var text strings.Builder
	for depth := range 30 {
		text.WriteString(strings.Repeat(" ", depth) + "a\n")
	}
	s := scan(indented.compile(t), text.String())
	if !slices.Equal(choices(s, nil), choices(s, nil)) {
		t.Error("a second reading gives other cursors")
	}
}
