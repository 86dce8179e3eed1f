package main

import (
	"os"
	"strings"
	"testing"
)

func TestNotationIsToldByContent(t *testing.T) {
	for _, file := range []string{"lecture.bnf", "expression.y", "settings.ebnf"} {
		want, _ := inspect("", "table", "grammars/"+file)
		text, err := os.ReadFile("grammars/" + file)
		if err != nil {
			t.Fatal(err)
		}
		renamed := t.TempDir() + "/g.txt"
		if err := os.WriteFile(renamed, text, 0o666); err != nil {
			t.Fatal(err)
		}
		for _, args := range [][]string{{"table"}, {"table", "-"}, {"table", renamed}} {
			if got, status := inspect(string(text), args...); status != 0 || got != want {
				t.Errorf("%s, %q: status %d:\n%s", file, args, status, got)
			}
		}
	}
}

func TestClassroomNotation(t *testing.T) {
	for _, c := range []struct {
		args, stdin, want string
		status            int
	}{
		{"trace grammars/lecture.bnf", "id+id", "⇒ T '+' T E'\n", 0},
		{"trace -input aabb", "S -> a S b | ε", "⇒ 'a' 'a' 'b' 'b'\n", 0},
		{"trace -glr -input abba", "S -> a S a | b S b | ε", "⇒ 'a' 'b' 'b' 'a'\n", 0},
		{"trace -", "S -> a", "give -input", 1},
		{"table", "S -> aSb | ε", "stdin:1: warning: aSb is read as one terminal; write a S b", 0},
		{"summary", "S -> aSb | ε", "stdin:1: aSb is read", 0},
		{"table", "S = a S | b", "stdin:1: = is not an arrow", 1},
		{"generate -n 1", "<a b> ::= x y", "x y\n", 0},
		{"conflicts", "E -> E + E | id", "stdin:1:", 0},
	} {
		got, status := inspect(c.stdin, strings.Fields(c.args)...)
		if status != c.status || !strings.Contains(got, c.want) {
			t.Errorf("inspect %s: status %d; want %q in\n%s", c.args, status, c.want, got)
		}
	}
}
