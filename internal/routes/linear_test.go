package routes

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/forest"
	"github.com/viable-go/viable/runtime/lex"
)

// A job takes a text through one route.
type job struct {
	name string
	run  func(p *parsers, text string, opts []runtime.Option) error
}

var jobs = []job{
	{"Parse", func(p *parsers, text string, opts []runtime.Option) error {
		_, err := p.variants[0].Parse(text, opts...)
		return err
	}},
	{"ParsePrefix", func(p *parsers, text string, opts []runtime.Option) error {
		_, _, err := p.variants[0].ParsePrefix(text, opts...)
		return err
	}},
	{"ParseEach", func(p *parsers, text string, opts []runtime.Option) error {
		var errs []error
		r := cut(text, 64, rand.New(rand.NewPCG(1, 1)))
		for _, err := range p.variants[0].ParseEach(r, append(opts, runtime.Start("item"))...) {
			errs = append(errs, err)
		}
		return errors.Join(errs...)
	}},
	{"Complete", func(p *parsers, text string, opts []runtime.Option) error {
		_, err := p.variants[0].Complete(text, len(text), opts...)
		return err
	}},
	{"cst", func(p *parsers, text string, opts []runtime.Option) error {
		if p.concrete == nil {
			return nil
		}
		_, err := p.concrete.Parse(text, opts...)
		return err
	}},
	{"forest", func(p *parsers, text string, opts []runtime.Option) error {
		_, err := forest.Parse(p.table, text, opts...)
		return err
	}},
	{"push", func(p *parsers, text string, opts []runtime.Option) error {
		tokens := p.lexer.Scan(runtime.NewFile("", text))
		push := p.variants[0].NewPushParser(opts...)
		for {
			token, err := tokens.Next()
			if err != nil || token.Symbol == grammar.End || push.Feed(token) != nil {
				_, err = push.Finish()
				return err
			}
		}
	}},
}

// TestRoutesAreLinear repeats fragments of texts. An ambiguous language may take cubic time.
func TestRoutesAreLinear(t *testing.T) {
	languages := 0
	for seed := uint64(0); languages < testkit.Rounds(5); seed++ {
		l := drawLanguage(t, seed)
		if l.isAmbiguous {
			continue
		}
		languages++
		p := newParsers(t, l)
		p.lexer = testkit.Must(lex.Build(p.table.Grammar()))(t)
		r := rand.New(rand.NewPCG(seed, 4))
		in := l.drawInput(r)
		pumps := testkit.Pumps(int(seed), l.items(r, 4)+in.text, 2)
		pumps = append(pumps, testkit.Pump{"", l.items(r, 1)})
		for _, job := range jobs {
			t.Run(fmt.Sprint(seed, "/", job.name), func(t *testing.T) {
				run := func(text string, opts ...runtime.Option) error {
					usual := []runtime.Option{runtime.WithState(new(state)), runtime.Files(in.files)}
					return job.run(p, text, slices.Concat(opts, usual))
				}
				for _, pump := range pumps {
					testkit.Linear(t, run, pump)
					testkit.Linear(t, run, pump, runtime.Repair(), runtime.KeepTrivia())
				}
				if t.Failed() {
					t.Log(l)
				}
			})
		}
	}
}
