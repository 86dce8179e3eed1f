package syntax

import (
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/internal/testkit/edits"
)

func TestEdits(t *testing.T) {
	var texts []string
	for _, file := range testkit.LuaCorpus(t) {
		if size := len(file.Text()); 2000 < size && size < 6000 {
			texts = append(texts, file.Text())
		}
	}
	edits.Run(t, Parser().Table(), texts, edits.Count(300))
}
