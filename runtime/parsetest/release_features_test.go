package parsetest_test

import (
	"path/filepath"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// The ".want" files in this folder were written by release 9ba9bc7, running
// TestFilesOfTheReleaseWithGLR. Never write them again with a later version.
const glrReleaseDir = "testdata/9ba9bc7"

// scripts declares a language with line breaks, strings in a mode, here-documents and an
// error production. Its arrow functions need GLR, and "-" is ambiguous.
func scripts() *grammar.Builder {
	b := testkit.Builder(`%token name [a-z]+; %right '=>'; %left '+'; script: statement*; ` +
		`statement: name '=' value ';' | 'if' value '{' statement* '}' ';' | 'do' chain ';' | error ';'; ` +
		`chain: name | chain '-' chain; ` +
		`value: name | document | '"' (text | '${' value '}')* '"' | value '+' value | ` +
		`'(' value (',' value)* ')' | '(' name (',' name)* ')' '=>' value`)
	b.Skip(`#.*`)
	b.LineBreaks("';'").After("name", "document", "')'", "'}'", `'"'`)
	b.Token("document", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
	b.Token("text", `[^"$]+`, grammar.In("string"))
	b.Literal(`'"'`, grammar.Push("string"))
	b.Literal(`'"'`, grammar.In("string"), grammar.Pop())
	b.Literal("'${'", grammar.In("string"), grammar.Push(grammar.MainMode))
	b.Literal("'{'", grammar.Push(grammar.MainMode))
	b.Literal("'}'", grammar.Pop())
	return b
}

// outlines declares a language with significant indentation.
func outlines() *grammar.Builder {
	b := testkit.Builder("%token name [a-z]+; outline: entry+; " +
		"entry: name ('(' name* ')')? NEWLINE | name ':' NEWLINE INDENT entry+ DEDENT")
	b.Indentation()
	return b
}

func TestFilesOfTheReleaseWithGLR(t *testing.T) {
	forking := testkit.Must(tree.NewParser(testkit.Table(t, scripts(), lr.IELR1, table.GLR())))(t)
	indented := testkit.Must(tree.NewParser(testkit.Table(t, outlines(), lr.IELR1)))(t)
	first := runtime.Disambiguate(func(a, b runtime.Reading, state any) int { return -1 })
	for name, p := range map[string]*tree.Parser{
		"glr":                forking,
		"glr-repair":         forking.With(runtime.Repair()),
		"glr-disambiguate":   forking.With(first),
		"indentation":        indented,
		"indentation-repair": indented.With(runtime.Repair()),
	} {
		parsetest.New(p).Corpus(t, filepath.Join(glrReleaseDir, name))
	}
}
