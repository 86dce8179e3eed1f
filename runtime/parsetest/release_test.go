package parsetest_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/parsetest"
)

// The ".want" files in this folder were written by release a888d40, running
// TestFilesOfTheRelease. Never write them again with a later version.
const releaseDir = "testdata/a888d40"

// quoted measures a text between backquotes.
func quoted(s string) (int, error) {
	n := strings.IndexByte(s[1:], '`')
	switch n {
	case -1:
		return 0, io.ErrUnexpectedEOF
	case 0:
		return 0, errors.New("a text may not be empty")
	}
	return n + 2, nil
}

func statements() *viable.Parser[[]int] {
	g := viable.New()
	g.Skip(`\s+`)
	g.Left("/")
	divide := func(a, b int, c viable.Context) int {
		if b == 0 {
			c.Fail(errors.New("cannot divide: the divisor is zero"))
			return 0
		}
		return a / b
	}
	letter := func(string) (int, error) { return 0, errors.New("no such letter: try another") }
	length := func(s string) (int, error) { return len(s), nil }
	expr := viable.Rule[int](g, "expression")
	expr.Is(
		viable.Seq3(expr.Then("/"), expr, viable.Here(), divide),
		expr.Between("(", ")"),
		viable.Token(g, "number", `[0-9]+`, strconv.Atoi),
		viable.Token(g, "letter", `#.`, letter),
		viable.Token(g, "text", "`", length, viable.Match(quoted)),
	)
	statement := viable.Rule[int](g, "statement").Is(
		expr.Between("print", ";"),
		viable.Seq1(viable.ErrorToken().Between("skip", ";"), func(*viable.SyntaxError) int { return 0 }),
	)
	return viable.MustCompile(viable.Many(statement))
}

// releaseKits returns a kit for each subfolder of releaseDir.
func releaseKits() map[string]*parsetest.Kit[[]int] {
	p := statements()
	with := func(opts ...viable.Option) *parsetest.Kit[[]int] {
		return parsetest.New(p, parsetest.ParseOptions(func() []viable.Option { return opts }))
	}
	replace := viable.Reword(func(*viable.SyntaxError) string { return "no good\n  see the manual" })
	extend := viable.Reword(func(e *viable.SyntaxError) string { return "E1 " + e.Message + " [syntax]" })
	return map[string]*parsetest.Kit[[]int]{
		"plain":    with(),
		"repair":   with(viable.Repair(), viable.Filename("in.txt")),
		"limits":   with(viable.Repair(), viable.MaxDepth(8), viable.MaxBytes(60), viable.MaxErrors(1)),
		"replaced": parsetest.New(p.With(replace, viable.Repair())),
		"extended": with(extend),
	}
}

func TestFilesOfTheRelease(t *testing.T) {
	for name, k := range releaseKits() {
		k.Corpus(t, filepath.Join(releaseDir, name))
	}
}

// An edit to a stored file stands for the opposite change in the parser.
func TestWhatAStoredFileHoldsTo(t *testing.T) {
	t.Setenv("PARSETEST_UPDATE", "")
	const passes, fails = true, false
	kits := releaseKits()
	for _, c := range []struct {
		file, old, new string
		want           bool
	}{
		{"plain/misspelled", "unexpected", "surprising", passes},
		{"plain/misspelled", "did you mean", "perhaps", passes},
		{"plain/unclosed", `; "(" at 1:7 is not closed`, "", passes},
		{"plain/stray", "unexpected", "stray", passes},
		{"plain/unterminated", "unterminated", "endless", passes},
		{"plain/range", "bad number", "wrong numeral", passes},
		{"plain/convert", "bad letter", "wrong letter", passes},
		{"plain/recovered", "unexpected", "surprising", passes},
		{"repair/several", "repair: insert", "repair: add", passes},
		{"repair/mixed", "unexpected", "surprising", passes},
		{"limits/depth", "nested too deeply", "too deep", passes},
		{"limits/bytes", "too long", "too large", passes},
		{"limits/errors", "too many errors", "enough", passes},
		{"replaced/missing", "repair: insert", "repair: add", passes},
		{"extended/missing", "unexpected", "surprising", passes},

		{"plain/misspelled", "1:1:", "1:2:", fails},
		{"plain/misspelled", "1:1:", "1:11:", fails},
		{"plain/misspelled", "1:1:", "11:1:", fails},
		{"plain/misspelled", "error: ", "error: 1:1: twice\nerror: ", fails},
		{"plain/misspelled", "\n", "\nerror: 1:9: another\n", fails},
		{"plain/valid", "(input", "error: 1:1: none\n(input", fails},
		{"plain/valid", `"6"`, `"7"`, fails},
		{"plain/recovered", `"skip"`, `"skip" "more"`, fails},
		{"plain/recovered", "error: 1:", "error: 2:", fails},
		{"repair/several", "\nerror: ", " ", fails},
		{"repair/several", "in.txt:2:", "in.txt:3:", fails},
		{"limits/depth", "MaxDepth", "MaxBytes", fails},
		{"limits/depth", "1:", "2:", fails},

		{"plain/action", "is zero", "is nil", fails},
		{"plain/action", "is zero", "is zero here", fails},
		{"plain/action", "cannot divide", "oh: cannot divide", fails},
		{"plain/convert", "try another", "try again", fails},
		{"plain/convert", "no such", "oh: no such", fails},
		{"plain/range", "out of range", "too large", fails},
		{"plain/match", "be empty", "be blank", fails},
		{"repair/mixed", "is zero", "is nil", fails},
		{"replaced/missing", "no good", "not good", fails},
		{"replaced/missing", "the manual", "the manual first", fails},
		{"extended/missing", "E1", "E2", fails},
		{"extended/missing", "[syntax]", "[grammar]", fails},
	} {
		path := filepath.Join(releaseDir, c.file)
		stored := readFile(t, path+".want")
		if !strings.Contains(stored, c.old) {
			t.Errorf("%s.want has no %q", c.file, c.old)
		}
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "input"), readFile(t, path))
		writeFile(t, filepath.Join(dir, "input.want"), strings.Replace(stored, c.old, c.new, 1))
		k := kits[filepath.Dir(c.file)]
		got := failure(t, func(tb testing.TB) { k.Corpus(tb, dir) })
		if passed := got == ""; passed != c.want {
			t.Errorf("%s with %q for %q: passing is %v\n%s", c.file, c.new, c.old, passed, got)
		}
	}
}

// A failingLexer returns its error in place of the first token.
type failingLexer struct{ err error }

func (l failingLexer) Next() (runtime.Token, error) { return runtime.Token{}, l.err }

func TestStoredErrorsOfALexer(t *testing.T) {
	t.Setenv("PARSETEST_UPDATE", "")
	const text = "s: 'a'"
	lexer := testkit.Must(lex.Build(testkit.Grammar(t, text)))(t)
	library := func(input string) runtime.TokenSource { return lexer.Scan(runtime.NewFile("", input)) }
	failing := func(err error) func(string) runtime.TokenSource {
		return func(string) runtime.TokenSource { return failingLexer{err} }
	}
	start := runtime.NewFile("", "?").Span(0, 1).Pos()
	for _, c := range []struct {
		scan   func(string) runtime.TokenSource
		stored string
		passes bool
	}{
		{library, "1:1: a stray character", true},
		{failing(errors.New("no ink")), "no ink", true},
		{failing(errors.New("no ink")), "no ink left", false},
		{failing(&runtime.SyntaxError{Pos: start, Message: "no ink"}), "1:1: no paper", false},
	} {
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "input"), "?")
		writeFile(t, filepath.Join(dir, "input.want"), "error: "+c.stored)
		k := kitOf(t, testkit.Builder(text), parsetest.Lexer(c.scan))
		got := failure(t, func(tb testing.TB) { k.Corpus(tb, dir) })
		if passed := got == ""; passed != c.passes {
			t.Errorf("%q: passing is %v\n%s", c.stored, passed, got)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
