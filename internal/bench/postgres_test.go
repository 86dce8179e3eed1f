package bench

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/parsetest"
)

// A tokenSlice is a runtime.TokenSource whose tokens are one byte each.
type tokenSlice struct {
	terminals []grammar.Symbol
	next      int
}

func (s *tokenSlice) Next() (runtime.Token, error) {
	i := s.next
	if i == len(s.terminals) {
		return runtime.Token{}, io.EOF
	}
	s.next++
	return runtime.Token{Symbol: s.terminals[i], Span: runtime.Span{Start: i, End: i + 1}}, nil
}

// sql is some inputs for PostgreSQL's grammar, as each contender wants them.
type sql struct {
	parser  *runtime.Parser[struct{}]
	tokens  [][]grammar.Symbol
	numbers [][]int
	size    int
}

// generateSQL returns about so many tokens, in the inputs that a method of parsetest.Kit yields.
func generateSQL(t testing.TB, size int, inputs func(*parsetest.Kit[struct{}], uint64, int) sentences) *sql {
	table := testkit.Table(t, testkit.Shared(t, "postgres").Builder(), lr.LALR1)
	if YaccPostgres == nil {
		t.Skip("goyacc's parser is missing; run go generate")
	}
	s := &sql{parser: testkit.Must(runtime.NewParser(table, runtime.Actions[struct{}]{}))(t)}
	for sentence := range inputs(parsetest.New(s.parser), 1, 200) {
		var numbers []int
		for _, x := range sentence.Terminals {
			numbers = append(numbers, YaccPostgresNumbers[table.Grammar().Name(x)])
		}
		s.tokens = append(s.tokens, slices.Clone(sentence.Terminals))
		s.numbers = append(s.numbers, numbers)
		s.size += len(numbers)
		if s.size >= size {
			break
		}
	}
	return s
}

type sentences = iter.Seq[parsetest.Sentence]

// ours and theirs return how many of the inputs viable and goyacc accept.
func (s *sql) ours() (accepted int) {
	source := new(tokenSlice)
	for _, terminals := range s.tokens {
		*source = tokenSlice{terminals: terminals}
		if _, err := s.parser.ParseTokens(source); err == nil {
			accepted++
		}
	}
	return accepted
}

func (s *sql) theirs() (accepted int) {
	for _, numbers := range s.numbers {
		if YaccPostgres(numbers) {
			accepted++
		}
	}
	return accepted
}

func TestPostgresParsersAgree(t *testing.T) {
	valid := generateSQL(t, 10_000, (*parsetest.Kit[struct{}]).Sentences)
	if ours, theirs := valid.ours(), valid.theirs(); ours != len(valid.tokens) || theirs != ours {
		t.Errorf("of %d sentences, viable accepts %d and goyacc %d", len(valid.tokens), ours, theirs)
	}
	invalid := generateSQL(t, 2_000, (*parsetest.Kit[struct{}]).NearMisses)
	if ours, theirs := invalid.ours(), invalid.theirs(); ours != 0 || theirs != 0 {
		t.Errorf("of %d near misses, viable accepts %d and goyacc %d", len(invalid.tokens), ours, theirs)
	}
}

func BenchmarkPostgresTokens(b *testing.B) {
	s := generateSQL(b, 100_000, (*parsetest.Kit[struct{}]).Sentences)
	race(fmt.Sprintf("%d tokens in %d generated inputs for PostgreSQL's grammar", s.size, len(s.tokens)), 15,
		timed("viable", func() { s.ours() }),
		timed("goyacc", func() { s.theirs() }))
}
