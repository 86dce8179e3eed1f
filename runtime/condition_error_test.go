package runtime_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
)

// conditional declares a language that has every condition on text, and both kinds
// of here-document. Its statements end with the given terminal.
func conditional(end string) *grammar.Builder {
	b := testkit.Builder("%token W [a-z]+; %token N [0-9]+; %token Q \"[^\"]*\"; " +
		"s: (st " + end + " | error " + end + ")*; st: LABEL ':' | DIRECTIVE | e (',' e)*; " +
		"e: W | N | F | Q | DOC | N '..' N | W CALL e ')' | W SUFFIX | OPEN (TEXT | '${' e '}')* CLOSE")
	b.Token("LABEL", `[A-Z]+`, grammar.FollowedBy(` *:`))
	b.Token("DIRECTIVE", `%[a-z]+%`, grammar.AtLineStart())
	b.Token("F", `[0-9]+\.`, grammar.NotFollowedBy(`\.`))
	b.Token("CALL", `\(`, grammar.Adjacent())
	b.Token("SUFFIX", `'[^']*'`, grammar.Adjacent())
	b.Skip(`/\*(?s:.*?)\*/`, grammar.AtLineStart())
	tag := grammar.Delimiter(`[A-Z]+`)
	b.Token("DOC", `<<[A-Z]+`, tag, grammar.BodyBelow())
	b.Token("OPEN", `\[[A-Z]+\[`, tag, grammar.Push("body"))
	b.Token("CLOSE", `\][A-Z]+\]`, tag, grammar.In("body"), grammar.Pop())
	b.Token("TEXT", `[^\]$]+|[\]$]`, grammar.In("body"))
	b.Literal("'${'", grammar.In("body"), grammar.Push(grammar.MainMode))
	b.Literal("'}'", grammar.Pop())
	return b
}

// layouts returns that language with each way of ending a statement.
func layouts() map[string]*grammar.Builder {
	all := map[string]*grammar.Builder{
		"semicolons":  conditional("';'"),
		"context":     conditional("';'"),
		"after":       conditional("';'"),
		"indentation": conditional("(NEWLINE | ';')"),
	}
	all["context"].LineBreaks("';'").NotBefore("','")
	all["after"].LineBreaks("';'").After("W", "N", "F", "Q", "DOC", "CLOSE", "DIRECTIVE", "SUFFIX", "')'", "':'")
	all["indentation"].Indentation()
	return all
}

func TestConditionMessages(t *testing.T) {
	p := parserOf(t, conditional("';'"))
	for _, c := range []struct {
		input, place, ending string
		incomplete           bool
	}{
		{"f (x);", "1:3", "; CALL must directly follow the token before", false},
		{"f (", "1:3", "; CALL must directly follow the token before", false},
		{" %a%;", "1:2", "; DIRECTIVE must start in column 1", false},
		{"a /* b */;", "1:3", "; comment must start in column 1", false},
		{"AB;", "1:1", "; LABEL must be followed by ` *:`", false},
		{"AB  ", "1:1", "; LABEL must be followed by ` *:`", true},
		{"a, AB;", "1:4", "expected e", false},
		{"a'b", "1:2", "unterminated SUFFIX", true},
		{"a 'b", "1:3", "; SUFFIX must directly follow the token before", false},
		{"/* a", "1:1", "unterminated comment", true},
		{"a /* b", "1:3", "; comment must start in column 1", false},
		{"[END[ a ]EN] b", "1:15", `; the delimiter "END" is not closed`, true},
		{"[A[ ${[B[ ]A]", "1:14", `; the delimiter "B" is not closed`, true},
		{"[A[ ]A]", "1:8", `or ","`, true},
		{"<<END;\na", "1:1", `no line holds only "END"`, true},
	} {
		for _, opts := range [][]runtime.Option{nil, {runtime.Repair()}} {
			_, err := p.Parse(c.input, opts...)
			e := syntaxError(t, err)
			if e.Pos.String() != c.place || !strings.HasSuffix(e.Message, c.ending) || e.Incomplete != c.incomplete {
				t.Errorf("on %q with %d options: got %v, incomplete: %t", c.input, len(opts), e, e.Incomplete)
			}
		}
	}
}

func TestUnterminatedNeedsItsConditions(t *testing.T) {
	b := testkit.Builder(`%token W [a-z]+; %token Q "[a-z]*"; s: W ('/' W | Q | LONG)*`)
	b.Skip(`/\*(?s:.*?)\*/`, grammar.Adjacent())
	b.Token("LONG", `"""(?s:.*?)"""`, grammar.Adjacent())
	b.Literal("'*'")
	wantReadings(t, b, map[string]string{
		"a/* b":    "1:2: unterminated comment",
		"a /* b":   `1:4: unexpected "*", expected W`,
		`a"""b c`:  "1:2: unterminated LONG",
		`a """b c`: `1:5: malformed Q: unexpected " " after "\"b"`,
	})
}

// Whatever the text, recovery ends, agrees with a plain parse on whether it is wrong, and
// loses no byte.
func TestConditionsInRecovery(t *testing.T) {
	pieces := append(strings.Fields(`a AB : 1. 1..2 f( ) , ; ; %a% 'x' ' " <<A <<B [T[ ]T] ${ } /* */ ?`),
		" ", "\n", "\n", "\r\n", "\n  ", "\nA\n", "\nB\n")
	for name, b := range layouts() {
		p := parserOf(t, b)
		r := rand.New(rand.NewPCG(1, 0))
		for range testkit.Rounds(400) {
			text := randomText(r, 10, pieces...)
			_, plain := p.Parse(text)
			n, repaired := p.Parse(text, runtime.Repair(), runtime.KeepTrivia())
			if n != nil && n.Source() != text {
				t.Errorf("%s on %q: %v is reprinted as %q", name, text, n, n.Source())
			}
			if (plain == nil) != (repaired == nil) || n == nil {
				t.Fatalf("%s on %q: got %v, and with Repair %v, %v", name, text, plain, n, repaired)
			}
			var e *runtime.SyntaxError
			if _, err := p.Complete(text, len(text), runtime.Repair()); err != nil && !errors.As(err, &e) {
				t.Fatalf("%s on %q: Complete gives %v", name, text, err)
			}
		}
	}
}
