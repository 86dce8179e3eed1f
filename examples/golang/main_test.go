package main

import (
	"os"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"good.go": "package p\n\nfunc id[T any](x T) T { return x }",
		"bad.go":  "package p\n\nvar v = min(1 2)\n\nfunc f() {\n\tif v != nil {\n\t\tprintln(v)\n\treturn\n}\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	_, absent := os.ReadFile("absent.go")
	const bad = `
bad.go:3:15: unexpected integer "2", expected operator, ")", ".", ",", "[" or "..." (repair: insert ",")
bad.go:8:2: missing "}" before this line, which is not indented under "{" at 6:14 (repair: insert "}" ";")
`
	for _, test := range []struct {
		files  string
		status int
		want   string
	}{
		{"good.go", 0, ""},
		{"bad.go good.go", 1, bad[1:]},
		{"absent.go bad.go", 1, absent.Error() + bad},
		{"", 2, "usage: golang FILE...\n"},
	} {
		var out strings.Builder
		if status := check(strings.Fields(test.files), &out); status != test.status || out.String() != test.want {
			t.Errorf("golang %s: status %d:\n%s", test.files, status, &out)
		}
	}
}
