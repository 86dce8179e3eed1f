package runtime_test

import (
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

// wantItems checks the items of a stream, however it is cut into reads.
func wantItems(t *testing.T, p *tree.Parser, text, want string, opts ...runtime.Option) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for _, most := range []int{1, 2, 3, 1000} {
		if got := each(p, &cutReader{text, most, r}, opts...); got != want {
			t.Errorf("%q in reads of up to %d:\ngot  %s\nwant %s", text, most, got, want)
		}
	}
}

func TestForksAcrossLineBreaksInAStream(t *testing.T) {
	b := testkit.Builder("s: e ';' | l '=>' 'a' ';'; e: '(' v ')'; v: 'a'; l: '(' 'a' ')'")
	b.LineBreaks("';'")
	p := general(t, b)
	const text = "(a)\n=> a\n(a)\n(a)\n"
	wantItems(t, p, text, "( a ) => a |( a ) |( a ) ")
	if n, end, err := p.ParsePrefix(text); words(n) != "( a ) => a " || end != 8 || err != nil {
		t.Errorf("the prefix is %v, %d, %v", n, end, err)
	}
}

func TestAnItemGoesOnWhileAnyReadingCan(t *testing.T) {
	b := testkit.Builder("%start item list; list: item*; item: one 'a' | two 'a' 'a' 'b'; one: ε; two: ε")
	p := general(t, b)
	testkit.Must(p.Parse("a a", runtime.Start("list")))(t)
	wantItems(t, p, "a a", `<1:4: unexpected end of input, expected "b">`)
}

func TestLineBreakThatIsAnItem(t *testing.T) {
	b := testkit.Builder("item: 'a'? ';' | '{' item* '}'")
	b.LineBreaks("';'")
	wantItems(t, parserOf(t, b), "{} \n{}", "{ }||{ }")
}

func TestTokenThatStartsWithALineBreak(t *testing.T) {
	b := testkit.Builder(`%token dot \n\.; item: 'a' (dot 'a')* ';'`)
	b.LineBreaks("';'").After("'a'")
	p := parserOf(t, b)
	wantItems(t, p, "a\n.a\n", "a \n. a ")
	wantItems(t, p, "a;a\n.a\n", "a ;|a \n. a ")
}

// eachOf returns the job that parses a stream, in reads of some size.
func eachOf(p *tree.Parser, size int) testkit.Job {
	return func(text string, opts ...runtime.Option) (last error) {
		r := strings.NewReader(text)
		for _, err := range p.ParseEach(readerFunc(func(b []byte) (int, error) { return r.Read(b[:size]) }), opts...) {
			last = err
		}
		return last
	}
}

func TestStreamOfHereDocumentsIsLinear(t *testing.T) {
	b := testkit.Builder("item: document ';' | error ';'")
	b.Token("document", `<<[A-Z]`, grammar.Delimiter(`[A-Z]`), grammar.BodyBelow())
	job := eachOf(parserOf(t, b), 4096)
	for _, pump := range []testkit.Pump{{"", "<<E;\n"}, {"", "<<E;"}, {"", "<<E;", "\n", "x\nE\n"}, {"", "<<E;\nE\n"}} {
		few := testkit.Measure(job, pump.Text(1500), 0)
		many := testkit.Measure(job, pump.Text(15_000), 0)
		if many.Bytes > 15*few.Bytes || many.Steps > 15*few.Steps {
			t.Errorf("%q costs %+v, and ten times as much %+v", pump, few, many)
		}
	}
}

// longTokens returns a parser, and a count of the bytes that its Match function has read.
func longTokens(t *testing.T) (*tree.Parser, *int) {
	read := new(int)
	b := testkit.Builder(`%token string "[^"]*"; item: (string | document | key '=' | 'a') ';' | error ';'`)
	b.Token("document", `<<[A-Z]`, grammar.Delimiter(`[A-Z]`), grammar.BodyBelow())
	b.Token("key", `k`, grammar.FollowedBy(` *=`))
	b.Skip(`\{`, grammar.Match(func(text string) (int, error) {
		*read += len(text)
		if end := strings.IndexByte(text, '}'); end >= 0 {
			return end + 1, nil
		}
		return 0, io.ErrUnexpectedEOF
	}))
	return parserOf(t, b), read
}

func TestLongTokenInSmallReadsIsLinear(t *testing.T) {
	p, read := longTokens(t)
	for _, pump := range []testkit.Pump{
		{"", "????", ";"}, {`"`, "xy\r\n", `";`}, {"<<E;\n", "xyz\n", "E\n"},
		{"{", "xyz\n", "}a;"}, {"k", "    ", "=;"},
	} {
		const size = 1 << 20
		*read = 0
		cost := testkit.Measure(eachOf(p, 4096), pump.Text(size/4), 0)
		if cost.Steps > 10*size || cost.Bytes > 40*size || *read > 20*size {
			t.Errorf("%q costs %+v, and Match has read %d bytes", pump, cost, *read)
		}
	}
}

func TestLongMatchDoesNotWaitForASilentSender(t *testing.T) {
	p, _ := longTokens(t)
	r, w := io.Pipe()
	answered := make(chan bool)
	go func() {
		defer w.Close()
		text := "{" + strings.Repeat("x", 1<<20) + "}a;\n"
		io.CopyBuffer(w, iotest.HalfReader(strings.NewReader(text)), make([]byte, 4096))
		select {
		case <-answered:
			io.WriteString(w, "a;")
		case <-time.After(time.Minute): // the test then fails, and does not hang
		}
	}()
	items := 0
	for _, err := range p.ParseEach(r) {
		items++
		if err != nil {
			t.Fatal(err)
		}
		if items == 1 {
			close(answered)
		}
	}
	if items != 2 {
		t.Errorf("%d items", items)
	}
}

func TestLongGapBeforeAnItem(t *testing.T) {
	b := testkit.Builder("item: mark 'a' ';'; mark: ε")
	b.Skip(`#.*`)
	b.LineBreaks("';'").After("'a'")
	p := testkit.Must(runtime.NewParser(parserOf(t, b).Table(), runtime.Actions[string]{
		Reduce: func(r runtime.Reduction[string]) (string, error) { return fmt.Sprint(r.Span.Pos(), r.Values), nil },
	}))(t)
	for _, gap := range []string{"\n", " ", "# c\n"} {
		text := "a\n" + strings.Repeat(gap, 100_000) + "a\n"
		var want string
		for _, most := range []int{1 << 20, 1, 5000} {
			got := ""
			r := &cutReader{text, most, rand.New(rand.NewPCG(1, 1))}
			for item, err := range p.ParseEach(r, runtime.MaxBytes(10)) {
				got += fmt.Sprint(item, err)
			}
			want = cmp.Or(want, got)
			if got != want || strings.Count(got, "<nil>") != 2 {
				t.Errorf("%q in reads of up to %d: got %s, want %s", gap, most, got, want)
			}
		}
	}
}
