package bench

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
)

// arithmetic returns random sums of products, with some brackets and negations.
func arithmetic(size int) string {
	r := rand.New(rand.NewPCG(1, 1))
	var b strings.Builder
	var operand func(depth int)
	operator := func() { b.WriteString([]string{" + ", " - ", " * "}[r.IntN(3)]) }
	operand = func(depth int) {
		switch n := r.IntN(20); {
		case n == 0:
			b.WriteString("-")
			operand(depth)
		case n < 5 && depth < 8:
			b.WriteString("(")
			operand(depth + 1)
			for {
				operator()
				operand(depth + 1)
				if r.IntN(2) == 0 {
					break
				}
			}
			b.WriteString(")")
		default:
			fmt.Fprint(&b, 1+r.IntN(999))
		}
	}
	operand(0)
	for b.Len() < size {
		operator()
		operand(0)
	}
	return b.String()
}

// records returns a compact JSON array of objects, as an API might.
func records(size int) string {
	r := rand.New(rand.NewPCG(2, 2))
	words := strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda")
	word := func() string { return words[r.IntN(len(words))] }
	var list []string
	for total := 0; total < size; total += len(list[len(list)-1]) + 1 {
		tags := make([]string, r.IntN(5))
		var note any
		for i := range tags {
			tags[i] = word()
		}
		if n := r.IntN(20); n < 10 {
			note = strings.Repeat(word()+" ", n) + []string{"\"café\"\n", "end"}[min(n, 1)]
		}
		text, _ := json.Marshal(map[string]any{
			"id":     r.IntN(1e6),
			"name":   word() + " " + word(),
			"active": r.IntN(2) == 0,
			"score":  float64(r.IntN(1e5)) / 100,
			"tags":   tags,
			"note":   note,
			"place":  map[string]int{"x": r.IntN(2000) - 1000, "y": r.IntN(2000) - 1000},
		})
		list = append(list, string(text))
	}
	return "[" + strings.Join(list, ",") + "]"
}

const query = "age >= 21 and (score < 9 or not id = 42)"

type parser[T any] struct {
	name  string
	parse func(string) (T, error)
}

func ours[T any](start viable.Sym[T]) parser[T] {
	p := viable.MustCompile(start)
	return parser[T]{"viable", func(text string) (T, error) { return p.Parse(text) }}
}

// contenders checks that the parsers agree on text, and returns them for timing.
func contenders[T any](t testing.TB, text string, parsers ...parser[T]) (list []contender) {
	if YaccCalc == nil {
		t.Skip("goyacc's parsers are missing; run go generate")
	}
	want := testkit.Must(parsers[0].parse(text))(t)
	for _, p := range parsers {
		if got, err := p.parse(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s disagrees with %s: %v", p.name, parsers[0].name, err)
		}
		list = append(list, timed(p.name, func() { p.parse(text) }))
	}
	return list
}

func calculators(t testing.TB) []contender {
	return contenders(t, arithmetic(400_000),
		ours(Calc()),
		parser[int]{"goyacc", YaccCalc},
		parser[int]{"recursive descent", DescentCalc},
		parser[int]{"viable with strconv.Atoi", ours(calc(strconv.Atoi)).parse},
		parser[int]{"participle, text/scanner", ParticipleCalc(false)},
		parser[int]{"participle, regexps", ParticipleCalc(true)})
}

func decoders(t testing.TB) []contender {
	text := records(500_000)
	data := []byte(text)
	unmarshal := func(string) (v any, err error) {
		err = json.Unmarshal(data, &v)
		return v, err
	}
	return contenders(t, text,
		ours(JSON()),
		parser[any]{"goyacc", YaccJSON},
		parser[any]{"encoding/json", unmarshal},
		parser[any]{"participle, text/scanner", ParticipleJSON(false)},
		parser[any]{"participle, regexps", ParticipleJSON(true)})
}

func filters(t testing.TB, text string) []contender {
	return contenders(t, text, ours(Query()), parser[bool]{"goyacc", YaccQuery})
}

func TestContendersAgree(t *testing.T) {
	calculators(t)
	decoders(t)
	filters(t, query)
	filters(t, "not "+query)
}

func BenchmarkArithmetic(b *testing.B) { race("400 KB of arithmetic", 15, calculators(b)...) }

func BenchmarkJSON(b *testing.B) { race("500 KB of JSON", 15, decoders(b)...) }

func BenchmarkQuery(b *testing.B) {
	race(fmt.Sprintf("a query of %d bytes", len(query)), 15, filters(b, query)...)
	p := viable.MustCompile(Query())
	fmt.Printf("    viable allocates %v times\n", testing.AllocsPerRun(1000, func() { p.Parse(query) }))
}

func BenchmarkTwoGoroutines(b *testing.B) {
	p := viable.MustCompile(Calc())
	text := arithmetic(400_000)
	parse := func(goroutines int) func() {
		return func() {
			var wg sync.WaitGroup
			for range goroutines {
				wg.Go(func() {
					for range 20 / goroutines {
						p.Parse(text)
					}
				})
			}
			wg.Wait()
		}
	}
	race("20 parses with one parser", 15, timed("on two goroutines", parse(2)), timed("on one", parse(1)))
}
