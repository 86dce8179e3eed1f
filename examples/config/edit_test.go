package main

import (
	"os"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/internal/testkit/edits"
)

func TestEdits(t *testing.T) {
	sample := string(testkit.Must(os.ReadFile("sample.conf"))(t))
	text := strings.Repeat(sample, 12)
	nested := "all:\n  " + strings.ReplaceAll(text, "\n", "\r\n  ")
	edits.Run(t, parser.Table(), []string{text, nested}, edits.Count(300))
}
