package main

import (
	"os"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	os.WriteFile("good.lua", []byte("#!/usr/bin/lua\nprint 'hello'"), 0o666)
	os.WriteFile("bad.lua", []byte("local t = {1 2}\nprint(t, 3x)\nif t then\n  print(t)\n"), 0o666)
	var out strings.Builder
	if status := check([]string{"good.lua"}, &out); status != 0 {
		t.Errorf("status %d: %s", status, &out)
	}
	const want = `bad.lua:1:14: unexpected number "2", expected operator, ",", ";" or "}" (repair: insert ",")
bad.lua:2:10: bad number "3x": it is malformed
bad.lua:5:1: unexpected end of input, expected statement, arguments, "[", ".", ":", "end", "elseif", "else" or "return"; "if" at 3:1 is not closed (repair: insert "end")
`
	if status := check([]string{"bad.lua", "good.lua"}, &out); status != 1 || out.String() != want {
		t.Errorf("status %d:\n%s", status, &out)
	}
}
