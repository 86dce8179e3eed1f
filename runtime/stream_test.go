package runtime_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	goruntime "runtime"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/parse/machine"
	textpkg "github.com/viable-go/viable/internal/scan/text"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// A cutReader returns its text in pieces of random length, up to most.
type cutReader struct {
	text string
	most int
	r    *rand.Rand
}

func (c *cutReader) Read(p []byte) (int, error) {
	if c.text == "" {
		return 0, io.EOF
	}
	n := copy(p, c.text[:min(len(c.text), 1+c.r.IntN(c.most))])
	c.text = c.text[n:]
	return n, nil
}

// A streamLanguage has the rule item, and the pieces that its texts are made of.
type streamLanguage struct {
	rules   string
	declare func(*grammar.Builder)
	pieces  []string
}

func nestedComment(s string) (int, error) {
	for i, depth := 0, 0; i < len(s); i++ {
		depth += map[byte]int{'<': 1, '>': -1}[s[i]]
		if depth == 0 {
			return i + 1, nil
		}
	}
	return 0, io.ErrUnexpectedEOF
}

var streamLanguages = map[string]streamLanguage{
	"values": {
		`%token W \pL+; %token N [0-9]+(\.[0-9]+)?; %token Q "[^"]*"; ` +
			`item: W | N | Q | 'nil' | '[' (item (',' item)*)? ']'`,
		func(b *grammar.Builder) {
			b.Skip(`/\*(?s:.*?)\*/|//.*`)
			b.Skip(`<`, grammar.Match(nestedComment))
		},
		[]string{
			"größe ", "12 ", "3.25\n", "\"a\r\nb\"",
			"[1,[世界],nil]", "nil\r\n", "/* é\n */", "// c\n", "<a<b>>", " ",
		},
	},
	"sums": {
		"%token N [0-9]+; %left '+' '++'; item: N | item '+' item | item '++' | '(' item ')'",
		func(*grammar.Builder) {},
		[]string{"1 ", "1+2\n", "(3++)", "4\n+5 ", "\n\n"},
	},
	"modes and conditions": {
		`%token W [a-z]+; item: W CALL W ')' | W | '(' W ')' | F | '"' (T | '${' item '}')* '"' | DOC ';' | ';' DOC`,
		func(b *grammar.Builder) {
			b.Token("CALL", `\(`, grammar.Adjacent())
			b.Token("F", `[0-9]+`, grammar.NotFollowedBy(` *!`))
			b.Skip(`\*.*`, grammar.AtLineStart())
			b.Token("DOC", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
			b.Token("T", `[^"$]+`, grammar.In("s"))
			b.Literal(`'"'`, grammar.Push("s"))
			b.Literal(`'"'`, grammar.In("s"), grammar.Pop())
			b.Literal("'${'", grammar.In("s"), grammar.Push(grammar.MainMode))
			b.Literal("'}'", grammar.Pop())
		},
		[]string{"f(x)", "f (x)", "12  ", `"a ${"b"} c"`, "\n* note\n", "<<END; x\nENDS\nEND\n", "; <<E\nES\nE\n"},
	},
	"indentation": {
		"%token W [a-z]+; item: W NEWLINE | W ':' NEWLINE INDENT item+ DEDENT | '(' W* ')' NEWLINE",
		func(b *grammar.Builder) {
			b.Indentation()
			b.Skip(`#.*`)
		},
		[]string{"a\n", "b:\n  c\n\n  d:\r\n    e\n", "(x\n y)\n", "# c\n", "\n"},
	},
	"line breaks": {
		"%token W [a-z]+; item: W ('+' W)* ';'",
		func(b *grammar.Builder) { b.LineBreaks("';'").After("W") },
		[]string{"a\n", "a +\n b;", "c\r\n\n", " "},
	},
	"forks": {
		"%token W [a-z]+; item: e ';'; e: W | '(' e (',' e)* ')' | '(' W (',' W)* ')' '=>' e | 'let' W",
		func(b *grammar.Builder) { b.Keywords(grammar.Soft()) },
		[]string{"(a, b) => (a);", "(a,\nb);\n", "let x;", "let;"},
	},
}

// parsers returns parsers of an item and of a list of them.
func (l streamLanguage) parsers(t *testing.T) (item, list *tree.Parser) {
	b := testkit.Builder(l.rules + "; list: item*; %start item list")
	l.declare(b)
	opt := table.AllowConflicts()
	if strings.Contains(l.rules, "=>") {
		opt = table.GLR()
	}
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.IELR1, opt)))(t)
	return p, p.With(runtime.Start("list"))
}

// placed returns a tree with the place and text of every node.
func placed(n *tree.Node) string {
	var b strings.Builder
	for node := range n.All() {
		fmt.Fprintf(&b, "%s %d %v-%v %q %q\n", node.Name, node.Span.Start, node.Span.Pos(), node.Span.EndPos(),
			node.Span.Text(), node.Text)
	}
	return b.String()
}

// brief returns the place and cause of an error, without a hint, which may depend on
// all the rest of the input.
func brief(err error) string {
	var e *runtime.SyntaxError
	if !errors.As(err, &e) {
		return fmt.Sprint(err)
	}
	message, _, _ := strings.Cut(e.Message, ", expected")
	return fmt.Sprint(e.Pos, e.Pos.Offset, message, e.Expected, e.Incomplete)
}

func TestParseEachAgreesWithAList(t *testing.T) {
	for name, l := range streamLanguages {
		item, list := l.parsers(t)
		r := rand.New(rand.NewPCG(17, uint64(len(name))))
		broken := 0
		for round := range testkit.Rounds(150) {
			text := []string{"", "\uFEFF"}[r.IntN(10)/9]
			for range r.IntN(30) {
				text += l.pieces[r.IntN(len(l.pieces))]
			}
			switch cut := r.IntN(len(text) + 1); round % 4 {
			case 0:
				text = text[:cut]
			case 1:
				text = text[:cut] + "?" + text[cut:]
			}
			if textpkg.LineEnd(text) == '\r' {
				continue
			}
			whole, wantErr := list.Parse(text)
			want := ""
			if wantErr == nil {
				for _, n := range whole.Children {
					want += placed(n)
				}
			} else {
				broken++
			}
			for _, most := range []int{1, 7, 1000} {
				got := ""
				var gotErr error
				for n, err := range item.ParseEach(&cutReader{text, most, r}) {
					got += placed(n)
					gotErr = errors.Join(gotErr, err)
				}
				if brief(gotErr) != brief(wantErr) || wantErr == nil && got != want {
					t.Fatalf("%s, %q in pieces of %d: got %s, want %s; the trees:\n%s\nand\n%s",
						name, text, most, brief(gotErr), brief(wantErr), got, want)
				}
			}
		}
		if broken < 20 {
			t.Errorf("%s: only %d texts had an error", name, broken)
		}
	}
}

// each returns the items of a stream, each as its words and then its errors.
func each(p *tree.Parser, r io.Reader, opts ...runtime.Option) string {
	var items []string
	for n, err := range p.ParseEach(r, opts...) {
		item := words(n)
		if err != nil {
			item += "<" + err.Error() + ">"
		}
		items = append(items, item)
	}
	return strings.Join(items, "|")
}

func TestParseEachDoesNotWait(t *testing.T) {
	for name, input := range map[string]string{
		"values":      "[1]\"x\" [\n[]]",
		"line breaks": "a;b\nc + d\n",
		"forks":       "a;(a, b);(a) => a;",
	} {
		p, _ := streamLanguages[name].parsers(t)
		for _, r := range []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input))} {
			waited := false
			wait := readerFunc(func([]byte) (int, error) {
				waited = true
				return 0, io.EOF
			})
			items := 0
			for _, err := range p.ParseEach(io.MultiReader(r, wait)) {
				items++
				if err != nil || waited {
					t.Errorf("%s: item %d: %v, after waiting: %v", name, items, err, waited)
				}
			}
			if items != 3 {
				t.Errorf("%s: %d items", name, items)
			}
		}
	}
}

func TestParseEachDoesNotWaitForTheNextItemsToken(t *testing.T) {
	b := testkit.Builder("s: name ';' | 'if' name ';'")
	b.Token("name", `[a-z]+`, grammar.NotFollowedBy(`\s*\(`))
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
	wait := readerFunc(func([]byte) (int, error) {
		t.Error("the first item waits for more")
		return 0, io.EOF
	})
	for n, err := range p.ParseEach(io.MultiReader(strings.NewReader("a; if     \n"), wait)) {
		if words(n) != "a ;" || err != nil {
			t.Errorf("got %v, %v", n, err)
		}
		return
	}
	t.Error("there is no item")
}

func TestItemOfOnlyAnErrorAndALineBreak(t *testing.T) {
	b := testkit.Builder("%token name [a-z]+; s: name ';' | error ';' | '{' s* '}'")
	b.LineBreaks("';'")
	b.Skip(`#.*`)
	p := testkit.Must(tree.NewParser(testkit.Table(t, b, lr.LALR1)))(t)
	got := each(p, strings.NewReader("{\n}#cc\n}\na\n"))
	if !strings.HasPrefix(got, `{ }|} <3:1: unexpected "}"`) || !strings.HasSuffix(got, "|a ") {
		t.Errorf("got %s", got)
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestParseEachFailures(t *testing.T) {
	p, _ := streamLanguages["values"].parsers(t)
	failing := func(text string) io.Reader {
		return iotest.DataErrReader(io.MultiReader(strings.NewReader(text), iotest.ErrReader(errors.New("lost"))))
	}
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF[é] \"😀\" a")) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	repair := []runtime.Option{runtime.Repair()}
	for _, c := range []struct {
		r    io.Reader
		opts []runtime.Option
		want string
	}{
		{failing("[1] [2] ab"), nil, "[ 1 ]|[ 2 ]|<lost>"},
		{failing("[1]"), nil, "[ 1 ]|<lost>"},
		{failing("[1 2] [3] [4] [5"), repair,
			`[ 1 +, 2 ]<1:4: unexpected N "2", expected "," or "]" (repair: insert ",")>|[ 3 ]|[ 4 ]|<lost>`},
		{strings.NewReader("a [1,"), nil, `a|<1:6: unexpected end of input, expected item; "[" at 1:3 is not closed>`},
		{strings.NewReader("[1]]\n[2]\n[3]"), repair,
			`[ 1 ]|+[ ]<1:4: unexpected "]", expected item or end of input (repair: insert "[")>|[ 2 ]|[ 3 ]`},
		{strings.NewReader("[1] [1,2] [1,2,3] [4]"), []runtime.Option{runtime.MaxBytes(5)},
			"[ 1 ]|[ 1 , 2 ]|<1:11: the input is too long (MaxBytes is 5)>"},
		{io.MultiReader(strings.NewReader(`a "`), endless("x")), []runtime.Option{runtime.MaxBytes(5)},
			"a|<1:3: the input is too long (MaxBytes is 5)>"},
		{readerFunc(func([]byte) (int, error) { return 0, nil }), nil, "<" + io.ErrNoProgress.Error() + ">"},
		{iotest.OneByteReader(bytes.NewReader(wide)), nil, `[ é ]|"😀"|a`},
	} {
		if got := each(p, c.r, c.opts...); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var errs []error
	for _, err := range p.ParseEach(endless("[1]"), runtime.WithContext(ctx)) {
		errs = append(errs, err)
		cancel()
	}
	if len(errs) != 2 || errs[0] != nil || !errors.Is(errs[1], context.Canceled) {
		t.Errorf("got %v", errs)
	}

	empty := parser(t, "s: 'a'?")
	const want = `a|a|<1:5: unexpected "b", expected "a" or end of input>`
	if got := each(empty, strings.NewReader("a a b")) + each(empty, strings.NewReader(" ")); got != want {
		t.Errorf("got %s", got)
	}
}

// endless returns a reader of text, again and again.
func endless(text string) io.Reader {
	offset := 0
	block := strings.Repeat(text, 1+4096/len(text))
	return readerFunc(func(p []byte) (int, error) {
		n := copy(p, block[offset:])
		offset = (offset + n) % len(block)
		return n, nil
	})
}

func TestParseEachRendersAndKeepsTrivia(t *testing.T) {
	p, list := streamLanguages["values"].parsers(t)
	for _, before := range []string{"a\n[1] é ", "a\n" + strings.Repeat("[é] ", 200)} {
		text := before + "[2 3] [4]\nb"
		var last error
		for _, err := range p.ParseEach(strings.NewReader(text)) {
			last = err
		}
		_, err := list.Parse(text)
		if got, want := runtime.Render(last), runtime.Render(err); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
	const text = "// one\na // aside\n/* two */ [1, /* 2 */ 3]  b"
	var source, docs string
	for n := range p.ParseEach(iotest.OneByteReader(strings.NewReader(text)), runtime.KeepTrivia()) {
		source += n.Source()
		docs += n.Span.Doc() + "|"
	}
	if source != text || docs != "// one|/* two */||" {
		t.Errorf("got %q and %q", source, docs)
	}
}

func heapInUse() int64 {
	var stats goruntime.MemStats
	goruntime.GC()
	goruntime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestParseEachHoldsLittle(t *testing.T) {
	p, _ := streamLanguages["values"].parsers(t)
	const size = 1 << 21
	for _, text := range []string{"[1, \"some text\"]\n", "[1] "} {
		var kept []runtime.Span
		before := heapInUse()
		i := 0
		for n := range p.ParseEach(io.LimitReader(endless(text), size/4)) {
			if i%100 == 0 {
				kept = append(kept, n.Span)
			}
			i++
		}
		each := (heapInUse() - before - 1<<17) / int64(len(kept))
		if each > 600 || kept[1].Text() != strings.TrimSpace(text) || kept[1].Start != 100*len(text) {
			t.Errorf("%q: a span holds %d bytes, and is %q at %d", text, each, kept[1].Text(), kept[1].Start)
		}
	}
	for _, gap := range []string{" \n", "// c\n"} {
		r := io.MultiReader(strings.NewReader("[]"), io.LimitReader(endless(gap), size/10*10), strings.NewReader("a"))
		if got := each(p, r, runtime.MaxBytes(10)); got != "[ ]|a" {
			t.Errorf("with a gap of %q: got %s", gap, got)
		}
	}
}

func TestParseEachIsLinearInSmallReads(t *testing.T) {
	p, _ := streamLanguages["values"].parsers(t)
	for _, pump := range []testkit.Pump{{`"`, "x", `"`}, {"[", "/**/ ", "]"}, {"[", "1,", "1]"}, {"", " ", "a"}} {
		steps := func(n int) int {
			meter := new(machine.Meter)
			each(p, iotest.OneByteReader(strings.NewReader(pump.Text(n))), testkit.WithMeter(meter))
			return meter.Steps
		}
		if few, many := steps(2000), steps(20_000); many > 12*few {
			t.Errorf("%q: %d steps, and %d for ten times as much", pump, few, many)
		}
	}
}

func TestParsePrefix(t *testing.T) {
	p, _ := streamLanguages["sums"].parsers(t)
	for input, want := range map[string]string{
		"1 + 2  3":         "1 + 2, 5, <nil>",
		" (1)\xff\xfe\x00": "( 1 ), 4, <nil>",
		"\uFEFF1++ ) ((":   "1 ++, 6, <nil>",
		"12":               "12, 2, <nil>",
		"1 + 2 + )":        `, 0, 1:9: unexpected ")", expected N or "("`,
		"":                 `, 0, 1:1: unexpected end of input, expected N or "("`,
	} {
		n, end, err := p.ParsePrefix(input)
		if got := fmt.Sprintf("%s, %d, %v", words(n), end, err); got != want {
			t.Errorf("on %q: got %s, want %s", input, got, want)
		}
	}
	n, end, err := p.ParsePrefix("(1 + 2\xff\xff", runtime.Repair())
	if words(n) != "( 1 + 2 +)" || end != 6 || len(err.(runtime.ErrorList)) != 1 {
		t.Errorf("got %s, %d, %v", words(n), end, err)
	}

	for _, rest := range []string{"\xff", "\r", "9", "?"} {
		meter := new(machine.Meter)
		text := "1 + 2 (" + strings.Repeat(rest, 1<<20)
		if rest != "\r" {
			text = "1 + 2 " + text[len("1 + 2 ("):]
		}
		_, end, err := p.ParsePrefix(text, testkit.WithMeter(meter), runtime.MaxBytes(5))
		if end != 5 || err != nil || meter.Steps > 1000 {
			t.Errorf("before %q: got %d, %v after %d steps", rest, end, err, meter.Steps)
		}
	}
}
