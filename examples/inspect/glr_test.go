package main

import (
	"os"
	"strings"
	"testing"
)

func TestGLR(t *testing.T) {
	t.Chdir(t.TempDir())
	const rules = "%%\ns: a '+' '+' | b '+' '-' %dprec 1; a: '!'; b: '!';"
	for name, text := range map[string]string{"plain.y": rules, "general.y": "%glr-parser\n" + rules} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args, want string
		status     int
	}{
		{"trace -input !+- plain.y", `unexpected "-"`, 1},
		{"trace -input !+- -glr plain.y", "s\n  b\n", 0},
		{"trace -input !+- general.y", "s\n  b\n", 0},
		{"summary plain.y", "can never be reduced", 0},
		{"summary plain.y", "%dprec has no effect without %glr-parser", 0},
		{"summary -json -glr plain.y", `"warnings":[]`, 0},
		{"summary -json general.y", `"warnings":[]`, 0},
		{"html general.y", `"GLR":true`, 0},
		{"html -glr plain.y", `"GLR":true`, 0},
		{"html -input !+- general.y", `"Choices":[`, 0},
		{"conflicts general.y", "this parser is GLR", 0},
		{"conflicts plain.y", "add %glr-parser", 0},
		{"conflicts -glr plain.y", "this parser is GLR", 0},
	} {
		got, status := inspect("", strings.Fields(c.args)...)
		if status != c.status || !strings.Contains(got, c.want) {
			t.Errorf("inspect %s: status %d; want %q in\n%s", c.args, status, c.want, got)
		}
	}
}
