package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
)

func inspect(stdin string, args ...string) (string, int) {
	var out strings.Builder
	status := run(args, strings.NewReader(stdin), &out, &out)
	return out.String(), status
}

func TestCommands(t *testing.T) {
	t.Chdir("grammars")
	for _, c := range []struct {
		args, stdin, want string
		status            int
	}{
		{"-h", "", "generate   random sentences", 0},
		{"table -h", "", "-markdown", 0},
		{"tabel x.y", "", `unknown command "tabel"`, 2},
		{"table -method ll1 merged.y", "", "want lr0, slr1", 2},
		{"table", "", "usage: inspect table", 2},
		{"table missing.y", "", "missing.y", 1},
		{"table -start zz merged.y", "", `merged.y has no rule "zz"`, 1},
		{"summary -json merged.y", "", `"states":13,"shift_reduce":0,"reduce_reduce":2`, 0},
		{"summary merged.y -method ielr1", "", "the grammar is LR(1), not LL(1).\nIELR(1): 14 states", 0},
		{"sets -markdown expression.y", "", "| F    | no       | id '('", 0},
		{"sets -k 2 lookahead.y", "", "body   ε, id, id id  $end, id $end, id id, id ':'\n", 0},
		{"sets -k 0 lookahead.y", "", "at least 1", 2},
		{"sets -k 99 expression.y", "", "FIRST_99 sets outgrow the limit", 1},
		{"summary -k 3 lookahead.y", "", "\nLALR(k): the least k is 2.", 0},
		{"summary -k 3 merged.y", "", "LALR(k): for no k up to 3.\nLR(k): the least k is 1.", 0},
		{"summary -k 3 -json merged.y", "", `"answer":"no","k":null},{"family":"LR","answer":"yes","k":1}]`, 0},
		{"summary -k 31 merged.y", "", "from 1 to 30", 1},
		{"states expression.y", "", "state 11\n    F → '(' E ')' •", 0},
		{"table -method slr1 expression.y", "", "2          r2   s7        r2   r2", 0},
		{"conflicts ambiguous.y", "", "ambiguous.y:4: dangling else", 0},
		{"conflicts ambiguous.y", "", "    %left '*'", 0},
		{"conflicts ambiguous.y", "", `    %precedence "else"`, 0},
		{"trace -input= expression.y", "id", "unexpected end of input", 1},
		{"conflicts expression.y", "", "no conflicts", 0},
		{"dot -nfa expression.y", "", "style=dashed", 0},
		{"html -input id+id expression.y", "", `"Input":[{"Symbol":2,"Text":"id"}`, 0},
		{"trace expression.y", "id*id\n", "⇒ T '*' F\n", 0},
		{"trace -start Value settings.ebnf", "[-1]", "Value\n  \"[\"\n  Value\n    \"-1\"\n", 0},
		{"trace expression.y", "id id", "err\ninput:1:4: unexpected id", 1},
	} {
		got, status := inspect(c.stdin, strings.Fields(c.args)...)
		if status != c.status || !strings.Contains(got, c.want) {
			t.Errorf("inspect %s: status %d; want %q in\n%.2000s", c.args, status, c.want, got)
		}
	}
}

func TestAllGroupsOfConflicts(t *testing.T) {
	text := "%%\n"
	for i := range 21 {
		text += strings.ReplaceAll("s: K aN | K bN; aN: 'x'; bN: 'x';\n", "N", strconv.Itoa(i))
		text = strings.ReplaceAll(text, "K", strconv.QuoteRune(rune('a'+i)))
	}
	file := filepath.Join(t.TempDir(), "g.y")
	os.WriteFile(file, []byte(text), 0o666)
	got, _ := inspect("", "conflicts", file)
	if strings.Count(got, ": ambiguity:") != 10 || !strings.Contains(got, "-all") {
		t.Errorf("want ten groups and the flag in\n%s", got)
	}
	got, _ = inspect("", "conflicts", "-all", file)
	if strings.Count(got, ": ambiguity:") != 21 || strings.Contains(got, "more") {
		t.Errorf("want 21 groups in\n%s", got)
	}
}

func TestAdviceFitsTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ command, file, text, want, unwanted string }{
		{"conflicts", "g.ebnf", `E = E "+" E | "n" .`, `b.Left("'+'")`, "%left"},
		{"conflicts", "g.y", "%precedence '+'\n%%\ne: e '+' e | 'n'", "%left or", "Left"},
		{"conflicts", "g.y", "%%\ne: e op e | 'n'; op: '+' | '*'", "an alternative each", "group"},
		{"conflicts", "g.y", "%%\ns: a 'x' 'y' | 'k' 'x' 'z'; a: 'k' | 'j'", "+ s: 'j' 'x' 'y' ;", "('k'"},
		{"summary", "g.y", "%token a\n%%\ns: a | 'a' 'b'", "2 productions", "load.go"},
	} {
		os.WriteFile(c.file, []byte(c.text), 0o666)
		got, _ := inspect("", c.command, c.file)
		if !strings.Contains(got, c.want) || strings.Contains(got, c.unwanted) {
			t.Errorf("%s: got\n%s", c.text, got)
		}
	}
}

func TestGeneratedSentencesCanBeTraced(t *testing.T) {
	lines := filepath.Join(t.TempDir(), "lines.y")
	os.WriteFile(lines, []byte("%token NUM\n%%\ns: %empty | s NUM '\\n'"), 0o666)
	for _, file := range []string{"grammars/settings.ebnf", "grammars/ambiguous.y", lines} {
		out, status := inspect("", "generate", "-n", "20", "-seed", "3", file)
		if status != 0 || strings.Count(out, "\n") != 20 {
			t.Fatalf("%s: status %d:\n%s", file, status, out)
		}
		for sentence := range strings.Lines(out) {
			if got, status := inspect(strings.TrimSpace(sentence), "trace", file); status != 0 {
				t.Errorf("%s:\n%s", file, got)
			}
		}
	}
}

func TestShippedGrammars(t *testing.T) {
	for file, inputs := range map[string][]string{
		"expression.y":  {"(id + id) * id"},
		"ambiguous.y":   {"if id then id = id + id", "if id * id then id = id else id = id"},
		"merged.y":      {"a c d", "b c d", "a c e", "b c e"},
		"settings.ebnf": {"a = [1, b, []]; c = { d = [{}]; };"},
	} {
		var l loaded
		if err := l.load("grammars/"+file, "", lr.IELR1, true); err != nil {
			t.Fatal(err)
		}
		table, _ := l.table()
		p, _ := tree.NewParser(table)
		k := parsetest.New(p)
		k.Accepts(t, inputs...)
		k.Covered(t)
	}
}
