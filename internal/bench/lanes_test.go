package bench

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
)

// A lane is a small language of assignments and blocks, with one feature.
type lane struct {
	name    string
	declare func(g *viable.Grammar) // what it skips, and options of its literals
	edits   []string                // pairs of old and new, which make its text of the plain one
	head    string                  // comes before that
	options []viable.Option

	number   []viable.TokenOption
	operand  func(g *viable.Grammar) viable.Sym[int] // one more kind, which the text has in place of some others
	after    bool                                    // a line break ends a statement after an operand
	indented bool
	commands int // further statements, which only make the table larger
}

const laneText = `total = price * (count + 12) - discount;
if total > 1000 {
    rebate = total * 3 + bonus(customer, 25);
    if rebate > limit {
        rebate = limit - [base + 1];
    }
    total = total - rebate;
}
`

func skipSpace(g *viable.Grammar) { g.Skip(`[ \t\r\n]+`) }

// literal declares the plain language with options for one literal.
func literal(text string, opts ...viable.TokenOption) func(*viable.Grammar) {
	return func(g *viable.Grammar) {
		skipSpace(g)
		g.Literal(text, opts...)
	}
}

func length(text string) (int, error) { return len(text), nil }

// typeName is a name that the state says is that of a type, as in C.
func typeName(g *viable.Grammar) viable.Sym[int] {
	isType := func(longest int, name string) bool { return len(name) > longest }
	return viable.Token(g, "type", `[a-z]+`, length, viable.When(isType))
}

func quoted(g *viable.Grammar) viable.Sym[int] {
	closer := func(text string) (int, error) { return 2 + strings.IndexByte(text[1:], '"'), nil }
	return viable.Token(g, "string", `"`, length, viable.Match(closer))
}

func rawString(g *viable.Grammar) viable.Sym[int] {
	fence := viable.Delimiter(`#+`)
	open := viable.Token(g, "raw string", `#+"`, length, fence, viable.Push("raw"))
	text := viable.Token(g, "text", `[^"]+|"`, length, viable.In("raw"))
	end := viable.Token(g, "fence", `"#+`, length, fence, viable.In("raw"), viable.Pop())
	return viable.Seq3(open, text, end, func(a, b, c int) int { return a + b + c })
}

func hereDocument(g *viable.Grammar) viable.Sym[int] {
	return viable.Token(g, "document", `<<[A-Z]+`, length, viable.Delimiter(`[A-Z]+`), viable.BodyBelow())
}

func declareInclude(g *viable.Grammar) {
	skipSpace(g)
	g.Skip(`@include \w+`, viable.Include(`\w+$`))
}

func declareModes(g *viable.Grammar) {
	g.Skip(`[ \t\r\n]+`)
	g.Literal("[", viable.Push(viable.MainMode))
	g.Literal("]", viable.Pop())
	g.Literal("{", viable.Push(viable.MainMode))
	g.Literal("}", viable.Pop())
}

var lanes = []lane{
	{name: "plain", declare: skipSpace},
	{
		name:    "LineBreaks.After",
		declare: func(*viable.Grammar) {},
		after:   true,
		edits:   []string{";", ""},
	},
	{
		name:    "LineBreaks",
		declare: func(g *viable.Grammar) { g.LineBreaks(";") },
		edits:   []string{";", ""},
	},
	{
		name:     "Indentation",
		declare:  func(g *viable.Grammar) { g.Indentation() },
		edits:    []string{";", "", " {", ":", "    }\n", "", "}\n", ""},
		indented: true,
	},
	{name: "modes", declare: declareModes},
	{name: "KeepTrivia", declare: skipSpace, options: []viable.Option{viable.KeepTrivia()}},
	{name: "CRLF", declare: skipSpace, edits: []string{"\n", "\r\n"}},
	{name: "large table", declare: skipSpace, commands: 400},
	{
		name:    "comments",
		declare: func(g *viable.Grammar) { g.Skip(`[ \t\r\n]+|#.*`) },
		edits:   []string{";\n", "; # why\n"},
	},
	{name: "Whole", declare: literal("-", viable.Whole())},
	{name: "Soft", declare: literal("if", viable.Soft())},
	{name: "Adjacent", declare: literal(",", viable.Adjacent())},
	{name: "NotFollowedBy", declare: skipSpace, number: []viable.TokenOption{viable.NotFollowedBy(`\.`)}},
	{name: "AtLineStart", declare: literal("if", viable.AtLineStart()), edits: []string{"    if", "if"}},
	{name: "When", declare: skipSpace, operand: typeName, options: []viable.Option{viable.WithState(7)}},
	{name: "Match", declare: skipSpace, operand: quoted, edits: []string{"discount", `"abcdef"`}},
	{name: "Delimiter", declare: skipSpace, operand: rawString, edits: []string{"discount", `#"abcd"#`}},
	{name: "BodyBelow", declare: skipSpace, operand: hereDocument, edits: []string{"discount;", "<<E;\nabc\nE"}},
	{
		name:    "Include",
		declare: declareInclude,
		head:    "@include empty\n",
		options: []viable.Option{viable.Files(fstest.MapFS{"empty": {Data: []byte("\n")}})},
	},
}

// compile returns a parser that adds up numbers and the lengths of names.
func (l lane) compile() *viable.Parser[int] {
	g := viable.New()
	l.declare(g)
	g.Left(">")
	g.Left("+", "-")
	g.Left("*")
	add := func(a, b int) int { return a + b }
	name := viable.Token(g, "name", `[a-z]+`, length)
	number := viable.Token(g, "number", `[0-9]+`, digits, l.number...)
	if l.after {
		g.LineBreaks(";").After(name, number, viable.OneOf(")", "]"))
	}
	expr := viable.Rule[int](g, "expression")
	expr.Is(
		viable.Seq2(expr.Then(">"), expr, add),
		viable.Seq2(expr.Then("+"), expr, add),
		viable.Seq2(expr.Then("-"), expr, add),
		viable.Seq2(expr.Then("*"), expr, add),
		viable.Seq3(name.Then("("), expr.Then(","), expr.Then(")"), func(f, a, b int) int { return f + a + b }),
		expr.Between("(", ")"),
		expr.Between("[", "]"),
		name,
		number,
	)
	if l.operand != nil {
		expr.Is(l.operand(g))
	}
	list := viable.Rule[int](g, "statements")
	end := ";"
	block := list.Between("{", "}")
	if l.indented {
		end = viable.Newline
		block = list.Between(viable.Indent, viable.Dedent).After(viable.Newline).After(":")
	}
	kinds := []viable.Sym[int]{
		viable.Seq2(name.Then("="), expr.Then(end), add),
		viable.Seq2(expr.After("if"), block, add),
	}
	for i := range l.commands {
		kinds = append(kinds, expr.Between(fmt.Sprint("@", i), end))
	}
	statement := viable.Rule[int](g, "statement").Is(kinds...)
	return viable.MustCompile(list.Is(statement, viable.Seq2(list, statement, add))).With(l.options...)
}

// work returns a function that parses the lane's text, and checks the sum.
func (l lane) work(t testing.TB) func() {
	const (
		copies = 500
		sum    = 1135 // of one
	)
	p := l.compile()
	text := l.head + strings.Repeat(strings.NewReplacer(l.edits...).Replace(laneText), copies)
	return func() {
		if got := testkit.Must(p.Parse(text))(t); got != copies*sum {
			t.Fatalf("%s: the sum is %d, want %d", l.name, got, copies*sum)
		}
	}
}

// minima does each piece of work in turn, round after round, and returns the least
// time of each. That suits work which is short and leaves little garbage.
func minima(rounds int, works ...func()) []time.Duration {
	least := slices.Repeat([]time.Duration{time.Hour}, len(works))
	for range rounds {
		for i, work := range works {
			start := time.Now()
			work()
			least[i] = min(least[i], time.Since(start))
		}
	}
	return least
}

func BenchmarkLanes(b *testing.B) {
	var works []func()
	for _, l := range lanes {
		works = append(works, l.work(b))
	}
	fmt.Println("26,500 tokens of a small language, with each feature")
	times := minima(100, works...)
	for i, l := range lanes {
		ratio := float64(times[i]) / float64(times[0])
		allocs := testing.AllocsPerRun(10, works[i])
		fmt.Printf("    %-34s %10s  %7.2f×  %3.0f allocations\n", l.name, short(times[i]), ratio, allocs)
	}
}

// BenchmarkProfileLane runs one lane at a time, for a profile.
func BenchmarkProfileLane(b *testing.B) {
	for _, l := range lanes {
		b.Run(l.name, func(b *testing.B) {
			work := l.work(b)
			for b.Loop() {
				work()
			}
		})
	}
}
