package runtime_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

// checkLexing compares each input's tokens, or its error, with what is wanted.
func checkLexing(t *testing.T, b *grammar.Builder, cases map[string]string) {
	t.Helper()
	p := parserOf(t, b)
	for input, want := range cases {
		if got := lexed(p, input); got != want {
			t.Errorf("on %q:\ngot  %s\nwant %s", input, got, want)
		}
	}
}

func lexed(p *tree.Parser, input string) string {
	n, err := p.Parse(input)
	if err != nil {
		return err.Error()
	}
	var words []string
	for token := range n.Tokens() {
		if token.Name[0] == '\'' || token.Text == "" {
			words = append(words, token.Name)
		} else {
			words = append(words, token.Name+":"+token.Text)
		}
	}
	return strings.Join(words, " ")
}

func TestContext(t *testing.T) {
	checkLexing(t, testkit.Builder("%token W [a-z]+; s: t | '=' W '>>' W; t: W ('<' t '>')?"), map[string]string{
		"a<b<c>>": "W:a '<' W:b '<' W:c '>' '>'",
		"= a>>b":  "'=' W:a '>>' W:b",
		"a<b>>":   `1:5: unexpected ">", expected end of input`,
	})
	checkLexing(t, testkit.Builder("%token NUM [0-9]+; %token WORD [a-z]+; s: NUM 'and' WORD"), map[string]string{
		"7 and rew": "NUM:7 'and' WORD:rew",
		"7and x":    "NUM:7 'and' WORD:x",
		"7 andrew":  `1:3: unexpected WORD "andrew", expected "and"`,
		"7 andRew":  `1:3: unexpected "andRew", expected "and"`,
		"7 and and": `1:7: unexpected "and", expected WORD; "and" is a reserved word`,
	})
	versions := testkit.Builder(`%token INT [0-9]+; %token VERSION [0-9.]+; %token TEXT [^\n]+; ` +
		`s: 'v' VERSION ':' TEXT`)
	checkLexing(t, versions, map[string]string{
		"v 12: a: b": "'v' VERSION:12 ':' TEXT: a: b",
	})
}

func TestWordsEndLiterals(t *testing.T) {
	checkLexing(t, testkit.Builder(`%token W [a-z]+; s: ('#if' | 'not-in' | '\\n') W`), map[string]string{
		"#if x":      "'#if' W:x",
		`\nx`:        `'\\n' W:x`,
		"#iffy":      `1:1: unexpected "#iffy", expected "#if", "not-in" or "\\n"`,
		"not-inside": `1:1: unexpected W "not", expected "#if", "not-in" or "\\n"`,
	})
}

func TestLineEndsInTokens(t *testing.T) {
	b := grammar.New()
	b.Token("KEY", `[a-z]+=[^\n]*`)
	b.Token("LINE", `![a-z]*\n`)
	b.Token("NL", `\r?[\n\p{Zl}]`)
	b.Token("DOC", `<<`, grammar.Match(func(s string) (int, error) {
		if i := strings.Index(s, "\nEND\n"); i >= 0 {
			return i + 5, nil
		}
		return 0, io.ErrUnexpectedEOF
	}))
	b.Rule("s").Is("(KEY NL | LINE | DOC)*")
	p := parserOf(t, b)
	for clean, want := range map[string]string{
		"a=1\n!b\n":           "KEY:a=1 NL:\n LINE:!b\n",
		"!\n<<\nx\nEND\nc=\n": "LINE:!\n DOC:<<\nx\nEND\n KEY:c= NL:\n",
		"<<\n\nEND\n":         "DOC:<<\n\nEND\n",
	} {
		crlf := strings.ReplaceAll(clean, "\n", "\r\n")
		for _, input := range []string{clean, crlf, strings.TrimSpace(clean), strings.TrimSpace(crlf)} {
			got := lexed(p, input)
			if got != want || testkit.Must(p.Parse(input, runtime.KeepTrivia()))(t).Source() != input {
				t.Errorf("on %q: got %q", input, got)
			}
		}
	}
}

func TestKeywords(t *testing.T) {
	b := testkit.Builder("%token WORD [a-z]+; s: 'ask' WORD | 'select' WORD 'from' WORD")
	b.Keywords(grammar.IgnoreCase())
	b.Literal("'select'", grammar.Soft())
	checkLexing(t, b, map[string]string{
		"ASK me":                    "'ask' WORD:me",
		"askme":                     `1:1: unexpected WORD "askme", expected "select" or "ask"`,
		"ASKme":                     `1:1: unexpected "ASKme", expected "select" or "ask"`,
		"Select select FROM select": "'select' WORD:select 'from' WORD:select",
		"select from from x":        `1:8: unexpected "from", expected WORD; "from" is a reserved word`,
	})
}

func TestModes(t *testing.T) {
	b := testkit.Builder(`%token W \pL+; e: W | '{' e '}' | '"' (TEXT | '${' e '}')* '"'`)
	b.Token("TEXT", `[^"$]+`, grammar.In("string"))
	b.Literal(`'"'`, grammar.Push("string"))
	b.Literal(`'"'`, grammar.In("string"), grammar.Pop())
	b.Literal("'${'", grammar.In("string"), grammar.Push(grammar.MainMode))
	b.Literal("'{'", grammar.Push(grammar.MainMode))
	b.Literal("'}'", grammar.Pop())
	checkLexing(t, b, map[string]string{
		` " a ${ { "é${日本}" } } } " `: `'"' TEXT: a  '${' '{' '"' TEXT:é '${' W:日本 '}' '"' '}' '}' TEXT: }  '"'`,
		`"a`: `1:3: unexpected end of input, expected TEXT, "\"" or "${"; ` +
			`"\"" at 1:1 is not closed`,
	})
}

func TestMatchFunctions(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: (W | DOC | '(' | '*' | '<<')*")
	b.Skip(`\(\*`, grammar.Match(func(s string) (int, error) {
		for i, depth := 0, 0; i+2 <= len(s); i++ {
			depth += map[string]int{"(*": 1, "*)": -1}[s[i:i+2]]
			if depth == 0 {
				return i + 2, nil
			}
		}
		return 0, io.ErrUnexpectedEOF
	}))
	b.Token("DOC", `<<`, grammar.Match(func(s string) (int, error) {
		tag, body, _ := strings.Cut(s[2:], "\n")
		switch end := strings.Index(body, "\n"+tag); {
		case tag == "BAD":
			return len(s) + 1, nil
		case tag != strings.ToUpper(tag):
			return 0, nil
		case end >= 0:
			return len(s) - len(body) + end + 1 + len(tag), nil
		}
		return 0, errors.New("no " + tag)
	}))
	checkLexing(t, b, map[string]string{
		"a (* b (* c *) d *) ( * e": "W:a '(' '*' W:e",
		"a <<END\nx\nEND b << c":    "W:a DOC:<<END\nx\nEND W:b '<<' W:c",
		"a (* b":                    "1:3: unterminated comment",
		"a (* \xff *)":              "1:6: invalid UTF-8 (byte 0xFF); save the input as UTF-8",
		"<<END\nx":                  "1:1: no END",
		"<<BAD":                     "1:1: the Match function for DOC returned the length 6 with 5 bytes left",
	})
}

func TestIndentation(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: line*; line: W ('(' W* ')')? NEWLINE (INDENT line+ DEDENT)?")
	b.Skip(`#.*`)
	b.Skip(`[ \t]*\\\n`)
	b.Indentation()
	const nested = "W:a NEWLINE INDENT W:b NEWLINE INDENT W:c NEWLINE DEDENT DEDENT W:d NEWLINE"
	checkLexing(t, b, map[string]string{
		"a\n  b\n    c\nd\n":                              nested,
		"\uFEFF\r\na # x\r\n\tb\r\n \r\n# y\r\n\t c\r\nd": nested,
		"a(\nx\n    y)\n b":                               "W:a '(' W:x W:y ')' NEWLINE INDENT W:b NEWLINE DEDENT",
		"a \\\n  ()":                                      "W:a '(' ')' NEWLINE",
		"":                                                "",
		"a\n    b\n  c":                                   "3:3: this line's indentation matches no enclosing block",
		"a\n  b\n\tc": "3:2: this line's indentation mixes tabs and spaces " +
			"differently from the lines before it",
		" a": "1:2: unexpected indentation, expected W or end of input",
	})
	n := testkit.Must(parserOf(t, b).Parse("a\n  b # x\n\nc"))(t)
	if got := n.Children[0].Span.Text(); got != "a\n  b" {
		t.Errorf("the block spans %q", got)
	}

	// One match may hold a line break and more.
	b = testkit.Builder("%token W [a-z]+; s: (W+ NEWLINE)*")
	b.Skip(`(\s|/\*[^*]*\*/)+`)
	b.Indentation()
	const two = "W:a NEWLINE W:b NEWLINE"
	checkLexing(t, b, map[string]string{
		"a\n/* */ b":         two,
		"a /* */\r\n/* */ b": two,
		"a\n\fb":             two,
		"a /*\n*/ b":         "W:a W:b NEWLINE",
	})

	// The last line is closed even if the grammar could do without.
	b = testkit.Builder("%token W [a-z]+; s: (W | NEWLINE | INDENT | DEDENT)*")
	b.Indentation()
	checkLexing(t, b, map[string]string{"a": "W:a NEWLINE", "a\n b\n": "W:a NEWLINE INDENT W:b NEWLINE DEDENT"})
}

func TestMatchIsSparedWhereItsTokenDoesNotFit(t *testing.T) {
	calls := 0
	b := testkit.Builder("%token W [a-z]+; s: (e ';')*; e: DOC | W | e '<<' W")
	b.Token("DOC", `<<[a-z]+`, grammar.Match(func(s string) (int, error) {
		calls++
		return strings.Index(s, ".") + 1, nil
	}))
	checkLexing(t, b, map[string]string{"a<<b; c<<d; <<e.;": "W:a '<<' W:b ';' W:c '<<' W:d ';' DOC:<<e. ';'"})
	if calls != 1 {
		t.Errorf("%d calls", calls)
	}
}

func TestMatchAtTheStartOfALine(t *testing.T) {
	b := testkit.Builder("%token W [a-z]+; s: line*; line: (W | PRAGMA) NEWLINE (INDENT line+ DEDENT)?")
	b.Indentation()
	b.Skip(`#.*`)
	b.Token("PRAGMA", `#\[`, grammar.Match(func(s string) (int, error) { return strings.Index(s, "]") + 1, nil }))
	checkLexing(t, b, map[string]string{
		"a\n#[x]\nb":        "W:a NEWLINE PRAGMA:#[x] NEWLINE W:b NEWLINE",
		"a\n  #[x]\n#[y]\n": "W:a NEWLINE INDENT PRAGMA:#[x] NEWLINE DEDENT PRAGMA:#[y] NEWLINE",
		"a #[x]\n# y\nb":    "W:a NEWLINE W:b NEWLINE",
	})
	// Completion reads the pragma too, or else the block could not be opened.
	if _, err := parserOf(t, b).Complete("#[x]\n  #[y]\n    a\n  ", 20); err != nil {
		t.Error(err)
	}
}

// Each of these is quadratic in a simple lexer, and would not finish.
func TestLinearTime(t *testing.T) {
	const n = 500_000
	for _, c := range []struct{ grammar, input string }{
		{"%token BANG ~+!; s: ('~' | BANG)*", strings.Repeat("~", 2*n)},
		{"%token RUN >+; s: '>'* | '=' RUN", strings.Repeat(">", n)},
		{"%token ALL (ab)+c; s: ('(' | AB | ALL)*; %token AB [ab]", strings.Repeat("ab", n)},
		// '>>' is a merged lookahead, found wrong only at the bottom of the stack.
		{"s: l | '=' l '>>'; l: '>' l | '>'", strings.Repeat(">", n)},
	} {
		tree := testkit.Must(parser(t, c.grammar).Parse(c.input))(t)
		tokens := 0
		for range tree.Tokens() {
			tokens++
		}
		if tokens != len(c.input) {
			t.Errorf("%s: %d tokens", c.grammar, tokens)
		}
	}
}
