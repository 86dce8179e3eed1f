package syntax_test

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/viable-go/viable/examples/lua/syntax"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
)

// shape returns a tree as text, in which an inserted literal reads as a real one.
func shape(n *tree.Node) string {
	var b strings.Builder
	for node, entering := range n.Walk() {
		switch {
		case !entering:
			b.WriteString(")")
		case node.IsToken():
			b.WriteString("(" + node.Text)
		default:
			b.WriteString("(" + node.Name)
		}
	}
	return b.String()
}

// A deletion is a file of the corpus with one literal deleted.
type deletion struct {
	name, text string
	literal    string
	original   string // the shape of the whole file
}

// deletions returns n seeded deletions of the literals that are wanted.
func deletions(t *testing.T, p *tree.Parser, n int, wanted func(string) bool) []deletion {
	type place struct {
		file     *runtime.File
		original string
		token    *tree.Node
	}
	var places []place
	for _, f := range testkit.LuaCorpus(t) {
		root, err := p.Parse(f.Text())
		if err != nil { // it starts with #!
			continue
		}
		original := shape(root)
		for token := range root.Tokens() {
			if token.Name[0] == '\'' && wanted(token.Text) {
				places = append(places, place{f, original, token})
			}
		}
	}
	r := rand.New(rand.NewPCG(13, 4))
	list := make([]deletion, n)
	for i := range list {
		at := places[r.IntN(len(places))]
		before := at.file.Text()[:at.token.Span.Start]
		after := at.file.Text()[at.token.Span.End:]
		list[i] = deletion{at.file.Name(), before + " " + after, at.token.Text, at.original}
	}
	return list
}

// restored returns the share of the deletions that are errors for which the
// repaired tree is the original's.
func restored(p *tree.Parser, list []deletion) float64 {
	var broken, same float64
	for _, d := range list {
		root, err := p.Parse(d.text, runtime.Repair())
		if err == nil {
			continue
		}
		broken++
		if shape(root) == d.original {
			same++
		}
	}
	return same / broken
}

func TestRepairRestoresWhatWasDeleted(t *testing.T) {
	p := testkit.Must(tree.NewParser(syntax.Parser().Table()))(t)
	for _, class := range []struct {
		literals string // or "" for all
		least    float64
	}{
		{"", 0.6},
		{"end ) ] }", 0.85},
		{"end", 0.95},
	} {
		wanted := func(text string) bool {
			return class.literals == "" || slices.Contains(strings.Fields(class.literals), text)
		}
		share := restored(p, deletions(t, p, testkit.Rounds(200), wanted))
		t.Logf("literals %q: %.1f%% restored", class.literals, 100*share)
		if share < class.least {
			t.Errorf("want at least %.0f%%", 100*class.least)
		}
	}
}

// unmatched returns the offsets of the brackets that nothing closes, by counting
// each kind on its own.
func unmatched(f *runtime.File) []int {
	open := map[string][]int{}
	openerOf := map[string]string{")": "(", "]": "[", "}": "{"}
	scanner := luaLexer().Scan(f)
	for token, _ := scanner.Next(); token.Span.Start < len(f.Text()); token, _ = scanner.Next() {
		if opener, ok := openerOf[token.Text]; ok {
			open[opener] = open[opener][:max(0, len(open[opener])-1)]
		} else {
			open[token.Text] = append(open[token.Text], token.Span.Start)
		}
	}
	return slices.Concat(open["("], open["["], open["{"])
}

var luaLexer = sync.OnceValue(func() *lex.Lexer {
	lexer, _ := lex.Build(syntax.Parser().Table().Grammar())
	return lexer
})

var (
	notClosed = regexp.MustCompile(`"([^"]+)" at \d+:\d+ is not closed$`)
	meant     = regexp.MustCompile(`did you mean "(\w+)"\?$`)
	reserved  = regexp.MustCompile(`"(\w+)" is a reserved word$`)
)

// fitsAt reports whether the text before an offset, and then word, is the start
// of some Lua.
func fitsAt(text string, offset int, word string) bool {
	_, err := syntax.Parse(text[:offset] + " " + word + " ")
	var se *runtime.SyntaxError
	return !errors.As(err, &se) || se.Incomplete
}

func TestHintsAreTrue(t *testing.T) {
	checked := 0
	for _, f := range rejected(t, testkit.Rounds(500)) {
		text := f.Text()
		_, err := syntax.Parse(text, runtime.Repair())
		for i, err := range err.(runtime.ErrorList) {
			se, ok := err.(*runtime.SyntaxError)
			if !ok {
				continue
			}
			if claim := notClosed.FindStringSubmatch(se.Message); claim != nil {
				checked++
				isBracket := strings.Contains("([{", claim[1])
				if se.Unclosed.Text() != claim[1] || isBracket && !slices.Contains(unmatched(f), se.Unclosed.Start) {
					t.Errorf("%s: false: %v", f.Name(), se)
				}
			}
			if i > 0 { // the text before it is not Lua
				continue
			}
			if claim := reserved.FindStringSubmatch(se.Message); claim != nil {
				checked++
				if !fitsAt(text, se.Pos.Offset, "some_name") || se.Found.Text != claim[1] {
					t.Errorf("%s: false: %v", f.Name(), se)
				}
			}
			if claim := meant.FindStringSubmatch(se.Message); claim != nil {
				checked++
				previous := strings.TrimRightFunc(strings.TrimSpace(text[:se.Pos.Offset]), cfg.IsWordRune)
				if !fitsAt(text, se.Pos.Offset, claim[1]) && !fitsAt(text, len(previous), claim[1]) {
					t.Errorf("%s: false: %v", f.Name(), se)
				}
			}
		}
	}
	if checked < 20 {
		t.Errorf("only %d hints were given", checked)
	}
}
