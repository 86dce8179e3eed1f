package grammarfile_test

import (
	"testing"

	"github.com/viable-go/viable/internal/model/grammarfile"
)

func TestGuess(t *testing.T) {
	for want, texts := range map[grammarfile.Notation][]string{
		grammarfile.Yacc: {
			"%token A\n%%\ns: A;",
			"/* A comment. */ %%\ns: 'a';",
			"%token A %% s: A;",
			"%{ int n; %} %% s: 'a';",
		},
		grammarfile.EBNF: {
			`S = "a" .`,
			"// A comment.\nÉtape_1 =\n\t\"a\" . // Another.\nT = S",
			"/*\n%%\n*/\nS = \"%%\" . /* A comment. */",
		},
		grammarfile.BNF: {
			"",
			"S -> a '%%' b",
			"S ::= a .",
			"S => a .",
			"S = a '.' b",
			"S = a\n// A comment that ends in a full stop.",
			"S -> a\nT = b .",
		},
	} {
		for _, text := range texts {
			if got := grammarfile.Guess(text); got != want {
				t.Errorf("Guess(%q) = %d, want %d", text, got, want)
			}
		}
	}
}
