package input_test

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
)

const (
	word      = cfg.Error + 1
	terminals = int(word) + 1
)

// A script is a TokenSource of so many words, of which number n covers byte 2n, and then an error.
type script struct {
	words, calls int
	err          error
}

func (s *script) Next(t *source.Token) error {
	n := s.calls
	s.calls++
	if n >= s.words {
		return s.err
	}
	*t = source.Token{Symbol: word, Span: source.Span{Start: 2 * n, End: 2*n + 1}}
	return nil
}

func openQueue(from input.TokenSource, maxBytes int) *input.Queue {
	q := new(input.Queue)
	q.Open(from, terminals, &input.Options{MaxBytes: maxBytes})
	return q
}

func TestQueueReadsEachTokenOnceAndNoSooner(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range testkit.Rounds(200) {
		from := &script{words: 1 + r.IntN(20), err: io.EOF}
		q := openQueue(from, 100)
		furthest := 0
		check := func(n int, got lexer.Token) {
			t.Helper()
			want := lexer.Token{Symbol: word, Start: int32(2 * n), End: int32(2*n + 1)}
			if n >= from.words {
				n = from.words
				want = lexer.Token{Symbol: cfg.End, Start: int32(2*n - 1), End: int32(2*n - 1)}
			}
			furthest = max(furthest, n)
			if got != want || from.calls != furthest+1 {
				t.Fatalf("token %d of %d is %v after %d calls, want %v", n, from.words, got, from.calls, want)
			}
		}
		for n := 0; n <= from.words; n++ {
			if ahead := n + r.IntN(4); r.IntN(3) == 0 {
				check(ahead, q.Tokens().Choose(lexer.Cursor{Offset: ahead}, nil).Token)
			}
			at := lexer.Cursor{Offset: n}
			if q.Seek(&at) == nil {
				check(n, q.Tokens().Choose(at, nil).Token)
				continue
			}
			token, _ := q.Pull()
			check(n, token)
		}
	}
}

func TestQueueHoldsAnErrorUntilItIsTaken(t *testing.T) {
	broken := errors.New("broken")
	q := openQueue(&script{words: 1, err: broken}, 100)
	first := q.Tokens().Choose(lexer.Cursor{}, nil)
	second := q.Tokens().Choose(first.After, nil)
	if _, err := q.Take(&first); err != nil || second.Symbol != cfg.End || q.Unreported() != broken {
		t.Errorf("before the error: %v, then %v, with %v unreported", err, second.Token, q.Unreported())
	}
	if q.Seek(&first.After) != nil {
		t.Error("it would pull past the error")
	}
	if _, err := q.Take(&second); err != broken || q.Unreported() != nil {
		t.Errorf("at the error: %v, with %v unreported", err, q.Unreported())
	}
}

func TestAdmitRefuses(t *testing.T) {
	for name, token := range map[string]source.Token{
		"a negative symbol":  {Symbol: -1},
		"the terminal error": {Symbol: cfg.Error},
		"a rule":             {Symbol: cfg.Symbol(terminals)},
		"a negative start":   {Symbol: word, Span: source.Span{Start: -1}},
		"a reversed span":    {Symbol: word, Span: source.Span{Start: 2, End: 1}},
		"too many bytes":     {Symbol: word, Span: source.Span{End: 101}},
	} {
		if got, err := openQueue(nil, 100).Admit(&token); err == nil {
			t.Errorf("%s is admitted as %v", name, got)
		}
	}
	q := openQueue(nil, input.MaxOffset)
	for i := range 2 {
		half := source.NewFile("", "", false).Span(0, math.MaxInt32/2+1)
		if got, err := q.Admit(&source.Token{Symbol: word, Span: half}); (err == nil) != (i == 0) {
			t.Errorf("gigabyte %d is admitted as %v, %v", i+1, got, err)
		}
	}
}

// A spliced is a queue with the spans that it has admitted, and the tokens that it has made of them.
type spliced struct {
	*input.Queue
	spans  []source.Span
	tokens []lexer.Token
}

func TestSpansSurviveTheSplice(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 1))
	files := []*source.File{{Name: "a"}, {Name: "b"}, {Name: "c"}}
	for range testkit.Rounds(300) {
		queues := []*spliced{{Queue: openQueue(nil, 1000)}}
		for n := range 30 {
			s := queues[r.IntN(len(queues))]
			span := files[r.IntN(len(files))].Span(3*n, 3*n+r.IntN(4))
			testkit.Must(s.Try(&source.Token{Symbol: word, Span: span}, func(token lexer.Token) bool {
				if r.IntN(4) == 0 {
					return false
				}
				s.spans = append(s.spans, span)
				s.tokens = append(s.tokens, token)
				return true
			}))(t)
			if r.IntN(10) == 0 {
				c := &spliced{Queue: openQueue(nil, 1000)}
				c.spans = append(c.spans, s.spans...)
				c.tokens = append(c.tokens, s.tokens...)
				s.CopyTo(c.Queue)
				queues = append(queues, c)
			}
		}
		for _, s := range queues {
			for i, want := range s.spans {
				for j := i; j < len(s.spans); j++ {
					if s.spans[j].File == want.File { // a span ends with its last token from the file of its first
						want.End = s.spans[j].End
					}
					if got := s.Span(s.tokens[i].Start, s.tokens[j].End); got != want {
						t.Fatalf("tokens %d to %d of %v: %v, want %v", i, j, s.spans, got, want)
					}
				}
			}
		}
	}
}
