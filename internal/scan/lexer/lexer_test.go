package lexer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// next reads the token after a cursor and moves that past it: by r if it can, and else by Choose.
func next(s *lexer.Scanner, r *lexer.Reader, at *lexer.Cursor) lexer.Token {
	if token, ok := r.ReadOne(at); ok {
		return token
	}
	c := s.Choose(*at, nil)
	*at = c.After
	return c.Token
}

func TestReaderAgreesWithChoose(t *testing.T) {
	read := 0
	forSamples(t, 1000, func(t *testing.T, x sample) {
		s := scan(x.lexer, x.source)
		var r lexer.Reader
		r.Init(s)
		before := start(s)
		var at lexer.Cursor
		last := lexer.Token{Symbol: cfg.None}
		isReading := false
		for _, want := range choices(s, nil) {
			if !isReading {
				at = before
			}
			got, ok := lexer.Token{}, isReading || r.Seek(&at)
			if ok {
				got, ok = r.Next(last, len(x.source))
				isReading = ok && x.rand.IntN(4) > 0
				read++
			}
			switch {
			case !ok:
			case got != want.Token:
				t.Fatalf("%q: the Reader gives %v, and Choose %v", x.source, got, want.Token)
			case isReading:
			case x.rand.IntN(2) == 0:
				r.Pass(got)
				if at != want.After {
					t.Fatalf("%q: after %v, the Reader is at %v, and Choose at %v", x.source, got, at, want.After)
				}
			default:
				r.Unread(got)
				r.Pass(last)
				if at != before {
					t.Fatalf("%q: before %v, the Reader is at %v, and Choose at %v", x.source, got, at, before)
				}
			}
			last = want.Token
			before = want.After
		}
	})
	if read < 20_000 {
		t.Errorf("the Reader was asked for only %d tokens", read)
	}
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
			s.Text.Unfinished = unfinished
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
	s := scan(l, "")
	var r lexer.Reader
	r.Init(s)
	var at lexer.Cursor
	allocs := testing.AllocsPerRun(10, func() {
		s.Text.Load(`"a{"b{c}"}" {{d}}`)
		for at = start(s); next(s, &r, &at).Symbol != cfg.End; {
		}
		r.Release()
		s.Release()
	})
	if allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func TestReleasedScannerIsAsNew(t *testing.T) {
	scanners := map[*lexer.Lexer]*lexer.Scanner{}
	forSamples(t, 100, func(t *testing.T, x sample) {
		if scanners[x.lexer] == nil {
			scanners[x.lexer] = scan(x.lexer, "")
		}
		used := scanners[x.lexer]
		used.Text.Load(x.source)
		var r lexer.Reader
		r.Init(used)
		at := start(used)
		for _, want := range choices(scan(x.lexer, x.source), nil) {
			got := used.Choose(at, nil)
			if describe(got) != describe(want) || got.Reach != want.Reach {
				t.Fatalf("%q: got %+v, want %+v", x.source, got, want)
			}
			next(used, &r, &at)
		}
		r.Release()
		used.Release()
		if lexer.KeepsText(used, &r) {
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
