package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	goruntime "runtime"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/runtime"
)

// A Pump is a family of texts: its parts in order, with the second, the fourth and
// so on repeated.
type Pump []string

// Text returns the text that has n of each repeated part.
func (p Pump) Text(n int) string {
	var b strings.Builder
	for i, part := range p {
		if i%2 == 1 {
			part = strings.Repeat(part, n)
		}
		b.WriteString(part)
	}
	return b.String()
}

var word = regexp.MustCompile(`\w+ ?|\s+|\S`)

// Pumps returns n pumps that depend on seed and sample alone. Each has the start of
// the sample, then two repeated fragments of it, which may be spoilt, and perhaps
// its end.
func Pumps(seed int, sample string, n int) []Pump {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	words := word.FindAllString(sample, -1)
	junk := []string{"\xff", "§", " ", "\n", "\r\n", `"`}
	fragment := func(start int) string {
		text := strings.Join(words[start:min(len(words), start+1+r.IntN(5))], "")
		switch r.IntN(4) {
		case 0:
			return text + oneOf(r, junk)
		case 1:
			return text + oneOf(r, words)
		}
		return text
	}
	pumps := make([]Pump, n)
	for i := range pumps {
		first := r.IntN(len(words))
		second := r.IntN(len(words))
		head := strings.Join(words[:first], "")
		tail := oneOf(r, []string{"", strings.Join(words[second:], "")})
		pumps[i] = Pump{head, fragment(first), oneOf(r, words), fragment(second), tail}
	}
	return pumps
}

// A Job does something with a text, and gives the options to its parse.
type Job func(text string, opts ...runtime.Option) error

// A Cost is what a job has taken: steps as [machine.Meter] counts them, and
// allocated bytes.
type Cost struct{ Steps, Bytes int64 }

// WithMeter is the option that has a meter count the steps of a parse.
func WithMeter(meter *machine.Meter) runtime.Option {
	return machine.Option[runtime.Option](func(s *machine.Settings) { s.Meter = meter })
}

// Untuned is the option that leaves every token to the plain lexer and the plain loop.
func Untuned() runtime.Option {
	return machine.Option[runtime.Option](func(s *machine.Settings) { s.Plain = true })
}

// Measure returns the cost of a job, and of rendering its error. If allowance is not
// 0, it is the budget of each search for a repair.
func Measure(job Job, text string, allowance int, opts ...runtime.Option) Cost {
	meter := &machine.Meter{Allowance: allowance}
	opts = append([]runtime.Option{WithMeter(meter)}, opts...)
	var before, after goruntime.MemStats
	goruntime.ReadMemStats(&before)
	runtime.Render(job(text, opts...))
	goruntime.ReadMemStats(&after)
	return Cost{Steps: int64(meter.Steps), Bytes: int64(after.TotalAlloc - before.TotalAlloc)}
}

// Linear checks that ten times the repeats of a pump cost a job at most twelve
// times as much, with no limit on errors.
//
// Linear work can grow faster than that for a while: a slice has just doubled, or a
// bounded look down the stack has not met its bound. Quadratic work does so at every
// size. So a pump fails if it does at each of several.
func Linear(t testing.TB, job Job, pump Pump, opts ...runtime.Option) {
	t.Helper()
	const (
		growth    = 12
		allowance = 100
	)
	floor := Cost{Steps: 500, Bytes: 16 << 10} // below which a cost says nothing: storage is pooled
	opts = append([]runtime.Option{runtime.MaxErrors(math.MaxInt)}, opts...)
	var report strings.Builder
	stepsOK := false
	bytesOK := false
	for _, n := range []int{40, 250, 1100, 2800} {
		small := Measure(job, pump.Text(n), allowance, opts...)
		large := Measure(job, pump.Text(10*n), allowance, opts...)
		if !bytesOK && large.Bytes > growth*max(small.Bytes, floor.Bytes) {
			// The small text may have found its storage in a pool, as the large one will now.
			large = Measure(job, pump.Text(10*n), allowance, opts...)
		}
		stepsOK = stepsOK || large.Steps <= growth*max(small.Steps, floor.Steps)
		bytesOK = bytesOK || large.Bytes <= growth*max(small.Bytes, floor.Bytes)
		if stepsOK && bytesOK {
			return
		}
		fmt.Fprintf(&report, "\n%d repeats cost %+v, and ten times as many %+v", n, small, large)
	}
	t.Errorf("%q is not linear:%s", pump, &report)
}

// A Parser is a typed or a generic parser of a V.
type Parser[V any] interface {
	Parse(text string, opts ...runtime.Option) (V, error)
	Complete(text string, cursor int, opts ...runtime.Option) ([]runtime.Completion, error)
}

// LinearParser checks with [Linear] that p parses each pump, repairs it with trivia
// kept, and completes at its end. If options is not nil, it gives more for each parse.
func LinearParser[V any](t testing.TB, p Parser[V], options func() runtime.Option, pumps ...Pump) {
	t.Helper()
	parse := func(text string, opts ...runtime.Option) error {
		if options != nil {
			opts = append(opts, options())
		}
		_, err := p.Parse(text, opts...)
		return err
	}
	complete := func(text string, opts ...runtime.Option) error {
		_, err := p.Complete(text, len(text), opts...)
		return err
	}
	for _, pump := range pumps {
		Linear(t, parse, pump)
		Linear(t, parse, pump, runtime.Repair(), runtime.KeepTrivia())
		Linear(t, complete, pump, runtime.Repair())
	}
}
