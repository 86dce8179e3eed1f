package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestReadText(t *testing.T) {
	for input, want := range map[string]string{
		"\uFEFF{}":           "{} <nil>",
		"\xff\xfe{\x00}\x00": "{} <nil>",
		"{}\n\"\xe9\"":       " line 2 of the records is invalid UTF-8; save them as UTF-8",
	} {
		if got := fmt.Sprintln(readText(strings.NewReader(input))); got != want+"\n" {
			t.Errorf("%q: got %q, want %q", input, got, want)
		}
	}
}
