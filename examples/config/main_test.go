package main

import (
	"os"
	"strings"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/runtime/parsetest"
)

func TestConfig(t *testing.T) {
	k := parsetest.New(parser, parsetest.ParseOptions(func() []viable.Option { return []viable.Option{newState()} }))
	sample, err := os.ReadFile("sample.conf")
	if err != nil {
		t.Fatal(err)
	}
	const url = "http://café.example:8080/"
	want := map[string]any{
		"name":               "café",
		"server.port":        8080,
		"server.tls.enabled": false,
		"server.url":         url,
		"mirrors":            []any{url, url + "backup"},
	}
	k.Value(t, string(sample), want)
	k.Value(t, "\uFEFF"+strings.ReplaceAll(strings.TrimSpace(string(sample)), "\n", "\r\n"), want)
	k.Value(t, `a = ["\"$ ${"${true}"}\n", "", [], [1]]`,
		map[string]any{"a": []any{"\"$ true\n", "", []any{}, []any{1}}})
	k.Value(t, "", map[string]any{})
	k.Accepts(t, `a = "\$"`, `a = "${1}"`)
	k.Rejects(t, "a:\n  b = 1\nc = \"${b}\"", "3:8")
	k.Rejects(t, "a:\nb = 1", "2:1", "INDENT")
	k.NoWarnings(t)
	k.Covered(t)
}

func TestGeneratedFilesAreReadBack(t *testing.T) {
	k := parsetest.New(parser)
	sentences, missed := k.Covering()
	if len(sentences) == 0 || len(missed) > 1 { // two texts in a row are one
		t.Errorf("%d sentences miss productions %v", len(sentences), missed)
	}
}
