package yacc_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
)

func read(text string) (*grammar.Grammar, error) {
	b, _, err := yacc.Read("g.y", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return b.Build()
}

func counts(t *testing.T, g *grammar.Grammar) testkit.Counts {
	a := testkit.Must(lr.Build(g, lr.LALR1))(t)
	sr, rr := a.ConflictCounts()
	return testkit.Counts{States: a.NumStates(), ShiftReduce: sr, ReduceReduce: rr}
}

func bisonCounts(t *testing.T, text string, args ...string) (c testkit.Counts) {
	dir, _ := testkit.Bison(t, text, append(args, "--report=state", "--report-file=report", "-Wnone")...)
	report := string(testkit.Must(os.ReadFile(filepath.Join(dir, "report")))(t))
	c.States = len(regexp.MustCompile(`(?m)^State \d+$`).FindAllString(report, -1)) - 1
	for _, m := range regexp.MustCompile(`(\d+) (shift|reduce)/reduce`).FindAllStringSubmatch(report, -1) {
		n, _ := strconv.Atoi(m[1])
		if m[2] == "shift" {
			c.ShiftReduce += n
		} else {
			c.ReduceReduce += n
		}
	}
	return c
}

const wild = `/* café */
%{
#include <stdio.h> // %} in a comment
char *s = "%}";
%}
%code requires { struct a { int b; }; }
%union value { int n; char *s; }
%define api.value.type {struct { int x; }}
%name-prefix="p_"
%left "+" '-'
%token <std::map<int, a->b>> NUM 300 _("number"), PLUS "+"
%token LE "<="
%precedence NEG
%type <n> e
%destructor { free($$); } <s> <*>
%expect 1
%%
top[result]: lines
lines: %empty | lines line
line
	: e[value] '\n' { puts("}\""); c = '}'; /* } */ n = 1'000; } // }
	| '\x41' { a := ` + "`}\n'`" + ` } '\102' <n>{ b(); }[mid] { c(); }
	| error '\''
	;;
%nonassoc "<=" ;
e: NUM | e "+" e | e PLUS PLUS | '-' e %prec NEG { $$ = -$2; }
 | e LE e | "while" "-"
%%
int main() { "never closed
`

func inUTF16(order binary.AppendByteOrder, text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func TestRead(t *testing.T) {
	const want = `top ::= lines lines ::= ε | lines line ` +
		`line ::= e '\n' | 'A' $@1 'B' $@2 | error '\'' $@1 ::= ε $@2 ::= ε ` +
		`e ::= NUM | e PLUS e | e PLUS PLUS | '-' e | e LE e | 'while' $string2D`
	for name, text := range map[string]string{
		"clean":    wild,
		"Windows":  "\uFEFF" + strings.ReplaceAll(wild, "\n", "\r\n"),
		"UTF-16LE": inUTF16(binary.LittleEndian, strings.ReplaceAll(wild, "\n", "\r\n")),
		"UTF-16BE": inUTF16(binary.BigEndian, wild),
		"Latin-1":  strings.ReplaceAll(wild, "é", "\xe9"),
	} {
		b, expect, err := yacc.Read("g.y", strings.NewReader(text))
		if err != nil {
			t.Fatal(name, err)
		}
		b.Token("NUM", `[0-9]+`)
		g := testkit.Must(b.Build())(t)
		if got := strings.Join(strings.Fields(g.String()), " "); got != want || expect.ShiftReduce != 1 {
			t.Errorf("%s: got %s, %v", name, got, expect)
		}
		got := fmt.Sprint(g.Format(5), " at ", g.Location(5), ", ", counts(t, g))
		if got != "$@1 → ε at g.y:22, {22 0 0}" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestNoDefaultPrec(t *testing.T) {
	const text = "%no-default-prec\n%left '+' '*'\n%%\ne: e '+' e %prec '+' | e '*' e | 'n'"
	g := testkit.Must(read(text))(t)
	if got, want := counts(t, g), bisonCounts(t, text); got != want || bisonCounts(t, written(t, g)) != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOddButLegal(t *testing.T) {
	const action = "{\n#if 0\nsee `this\n#endif\n}\n"
	const text = "%start s\n%start s\n%expect 2\n%expect 2\n%%\ns: 'a' " + action + "| 'b' " + action + "| s s;"
	b, expect, err := yacc.Read("g.y", strings.NewReader(text))
	if err != nil || expect.ShiftReduce != 2 {
		t.Fatal(expect, err)
	}
	if got, want := counts(t, testkit.Must(b.Build())(t)), bisonCounts(t, text); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "g.y:1: unexpected end of file, expected a declaration, or %% before the rules",
		"%token A\na: A;":             `g.y:2: unexpected "a:", expected a declaration, or %% before the rules`,
		"%%\n":                        "g.y:2: unexpected end of file, expected a rule",
		"\n%lefft '+'\n%%":            "g.y:2: unknown directive %lefft",
		"%%\na: 'x' {\n{ }\n":         "g.y:2: this code is never closed",
		"%%\na: /* \n":                "g.y:2: this comment is never closed",
		"%%\na: 'x\n';":               "g.y:2: this literal is empty or never closed",
		"%%\na: 'x';\nb 'y';":         `g.y:3: unexpected "b", expected a rule, as in "name: symbols;"`,
		"%%\na: 'x' %prec;":           `g.y:2: unexpected ";", expected a token after %prec`,
		"%%\na: 'x'+;":                `g.y:2: unexpected "+", expected a rule, as in "name: symbols;"`,
		"%token NUM\n%%\na: a\n| NUN": "g.y:4: rule a uses NUN, which is undefined; did you mean NUM?",
		"%\x00%\x00":                  "g.y:1: the file is UTF-32, unmarked UTF-16, or not text; save it as UTF-8",
		"\xff\xfe\n\x00\x00\xd8%\x00": "g.y:2: invalid UTF-16 (unpaired surrogate 0xD800)",
		"%start\n%%":                  `g.y:2: unexpected "%%", expected a symbol`,
		"%%\na: '';":                  "g.y:2: this literal is empty or never closed",
		"%%\na -> b":                  `g.y:2: no colon follows this "->"; a rule is written "name: symbols;"`,
	} {
		if _, err := read(text); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestBisonExamples(t *testing.T) {
	files := 0
	filepath.WalkDir("/usr/share/doc/bison/examples", func(path string, _ fs.DirEntry, _ error) error {
		if ext := filepath.Ext(path); ext == ".y" || ext == ".yy" {
			files++
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				text := string(testkit.Must(os.ReadFile(path))(t))
				var args []string
				if strings.Contains(text, "api.header.include") {
					args = []string{"--header"}
				}
				g := testkit.Must(read(text))(t)
				if got, want := counts(t, g), bisonCounts(t, text, args...); got != want {
					t.Errorf("%s: got %+v, want %+v", path, got, want)
				}
			})
		}
		return nil
	})
	if files == 0 {
		testkit.Missing(t, "the folder of Bison's examples")
	}
}

func written(t *testing.T, g *grammar.Grammar) string {
	var b strings.Builder
	if err := yacc.Write(&b, g); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestSharedGrammarsSurviveWriting(t *testing.T) {
	for _, name := range testkit.SharedNames {
		p := testkit.Shared(t, name)
		g := p.Grammar(t)
		text := written(t, g)
		back := testkit.Must(read(text))(t)
		if back.String() != g.String() || counts(t, back) != p.Bison["lalr1"] || written(t, back) != text {
			t.Errorf("%s has changed", name)
		}
	}
}

func TestBisonAcceptsWhatIsWritten(t *testing.T) {
	g := testkit.Grammar(t, `%token É é; %terminals YYEOF _s; %left '<=' 'é'; %right NEG; `+
		`E': (E' ('<=' | 'é') E')+ | '\\' '"' '\'' '\x00' '\t' '</script>"' É %prec NEG `+
		`| YYEOF _s 's'* | error; 1st: ε`)
	text := written(t, g)
	if want := counts(t, g); bisonCounts(t, text) != want || counts(t, testkit.Must(read(text))(t)) != want {
		t.Errorf("want %v from\n%s", want, text)
	}
}

func FuzzRead(f *testing.F) {
	for n := 0; n <= len(wild); n += 7 {
		f.Add(wild[:n])
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, err := read(text)
		if err != nil {
			var d grammar.Diagnostic
			if !errors.As(err, &d) || d.Location.File != "g.y" || d.Location.Line < 1 {
				t.Fatalf("no place in %v", err)
			}
			return
		}
		back, err := read(written(t, g))
		if err != nil || back.NumProductions() != g.NumProductions() {
			t.Fatalf("%v from\n%s", err, written(t, g))
		}
	})
}
