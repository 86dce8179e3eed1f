package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/runtime/tree"
)

// A journal is a TokenSource that lists its reads among a parser's reductions.
type journal struct {
	from    runtime.TokenSource
	entries []string
}

func (j *journal) Next() (runtime.Token, error) {
	token, err := j.from.Next()
	j.entries = append(j.entries, "<"+token.Text+">")
	return token, err
}

func TestEmptyRuleRunsBeforeTheNextToken(t *testing.T) {
	table := parser(t, `cmd: begin 'set' 'x' raw 'y'; begin: ε; raw: ε`).Table()
	g := table.Grammar()
	var j journal
	note := func(r runtime.Reduction[int]) (int, error) {
		name, _, _ := strings.Cut(g.Format(r.Production), " ")
		j.entries = append(j.entries, name)
		return 0, nil
	}
	p := testkit.Must(runtime.NewParser(table, runtime.Actions[int]{Reduce: note}))(t)
	lexer := testkit.Must(lex.Build(g))(t)
	check := func() {
		t.Helper()
		if got := strings.Join(j.entries, " "); got != "begin <set> <x> raw <y> cmd <>" {
			t.Errorf("got %s", got)
		}
	}

	j = journal{from: lexer.Scan(runtime.NewFile("", "set x y"))}
	testkit.Must(p.ParseTokens(&j))(t)
	check()

	j = journal{from: lexer.Scan(runtime.NewFile("", "set x y"))}
	push := p.NewPushParser()
	for range 4 {
		push = push.Clone()
		if err := push.Feed(testkit.Must(j.Next())(t)); err != nil {
			t.Fatal(err)
		}
	}
	check()
}

func TestNoReductionAfterCancellation(t *testing.T) {
	table := parser(t, `s: x x; x: 'a'`).Table()
	ctx, cancel := context.WithCancel(t.Context())
	p := testkit.Must(runtime.NewParser(table, runtime.Actions[int]{
		Token: func(runtime.Token) (int, error) {
			cancel()
			return 0, nil
		},
		Reduce: func(runtime.Reduction[int]) (int, error) { return 0, errors.New("reduced") },
	}))(t)
	tokens := testkit.Must(lex.Build(table.Grammar()))(t).Scan(runtime.NewFile("", "a a"))
	if _, err := p.ParseTokens(tokens, runtime.WithContext(ctx)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The built-in lexer makes no reduction early, so it is the reference.
func TestEarlyReductionsKeepTheirSpans(t *testing.T) {
	conflictFree(t, 600, func(trees *tree.Parser, r *rand.Rand) {
		g := trees.Table().Grammar()
		var spans []string
		note := func(r runtime.Reduction[int]) (int, error) {
			spans = append(spans, fmt.Sprint(r.Production, r.Span.Start, r.Span.End))
			return 0, nil
		}
		p := testkit.Must(runtime.NewParser(trees.Table(), runtime.Actions[int]{Reduce: note}))(t)
		push := p.NewPushParser()
		text := ""
		for !slices.Contains(push.Expected(), grammar.End) {
			expected := push.Expected()
			if len(text) > 40 {
				return
			}
			if push.Feed(runtime.Token{Symbol: grammar.End}) == nil {
				t.Fatal("the end was accepted, but not expected")
			}
			next := expected[r.IntN(len(expected))]
			start := len(text) + 1
			text += " " + strings.Trim(g.Name(next), "'")
			push.Feed(runtime.Token{Symbol: next, Span: runtime.Span{Start: start, End: len(text)}})
		}
		testkit.Must(push.Finish())(t)
		early := spans
		spans = nil
		testkit.Must(p.Parse(text))(t)
		if !slices.Equal(early, spans) {
			t.Fatalf("%v\non %q: got %q, want %q", g, text, early, spans)
		}
	})
}
