// Config reads a file with significant indentation and string interpolation,
// and prints its settings as JSON.
//
//	go run ./examples/config examples/config/sample.conf
package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/viable-go/viable"
)

// A scope is the state of one parse: the settings so far by their full names,
// and the sections that are open.
type scope struct {
	settings map[string]any
	sections []string
}

func (s *scope) name(depth int, path ...string) string {
	return strings.Join(append(s.sections[:depth:depth], path...), ".")
}

// lookup finds a setting in the innermost section that has it.
func (s *scope) lookup(path []string) (any, error) {
	for depth := len(s.sections); depth >= 0; depth-- {
		if value, ok := s.settings[s.name(depth, path...)]; ok {
			return value, nil
		}
	}
	return nil, fmt.Errorf("%s is not set", strings.Join(path, "."))
}

var parser = viable.MustCompile(grammar())

func grammar() viable.Sym[map[string]any] {
	g := viable.New()
	g.Indentation("[", "]")
	g.Skip(`#.*`)
	g.Literal(`"`, viable.Push("string"))
	g.Literal(`"`, viable.In("string"), viable.Pop())
	g.Literal("${", viable.In("string"), viable.Push(viable.MainMode))
	g.Literal("}", viable.Pop())

	name := viable.Token(g, "name", `[\pL_][\pL\pN_-]*`, viable.Text)
	number := viable.Token(g, "number", `-?[0-9]+`, func(s string) (any, error) { return strconv.Atoi(s) })
	text := viable.Token(g, "text", `[^"\\$\n]+|\$`, viable.Text, viable.In("string"))
	escape := viable.Token(g, "escape", `\\["\\$n]`, func(s string) (string, error) {
		return strings.ReplaceAll(s[1:], "n", "\n"), nil
	}, viable.In("string"))
	state := viable.State[*scope]()

	value := viable.Rule[any](g, "value")
	piece := viable.Choice(text, escape, viable.Seq1(value.Between("${", "}"), func(v any) string { return fmt.Sprint(v) }))
	value.Is(
		number,
		viable.Const[any](true, "true"),
		viable.Const[any](false, "false"),
		viable.Seq1(viable.Many(piece).Between(`"`, `"`), func(pieces []string) any { return strings.Join(pieces, "") }),
		viable.Seq1(viable.SepEndBy(value, ",").Between("[", "]"), func(items []any) any { return append([]any{}, items...) }),
		viable.Seq3(viable.SepBy1(name, "."), state, viable.Here(), func(path []string, s *scope, c viable.Context) any {
			v, err := s.lookup(path)
			c.Fail(err)
			return v
		}),
	)

	// The heading is a rule of its own so that its action runs before the body's.
	heading := viable.Rule[*scope](g, "heading").Is(viable.Seq2(name.Then(":", viable.Newline), state, func(name string, s *scope) *scope {
		s.sections = append(s.sections, name)
		return s
	}))
	entry := viable.Rule[*scope](g, "entry")
	entry.Is(
		viable.Seq3(name.Then("="), value.Then(viable.Newline), state, func(name string, v any, s *scope) *scope {
			s.settings[s.name(len(s.sections), name)] = v
			return s
		}),
		viable.Seq2(heading, viable.Many1(entry).Between(viable.Indent, viable.Dedent), func(s *scope, _ []*scope) *scope {
			s.sections = s.sections[:len(s.sections)-1]
			return s
		}),
	)
	return viable.Seq2(viable.Many(entry), state, func(_ []*scope, s *scope) map[string]any { return s.settings })
}

func newState() viable.Option { return viable.WithState(&scope{settings: map[string]any{}}) }

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: config FILE")
		os.Exit(2)
	}
	var settings map[string]any
	file, err := os.Open(os.Args[1])
	if err == nil {
		settings, err = parser.ParseReader(file, newState())
	}
	if err != nil {
		fmt.Fprint(os.Stderr, viable.Render(err))
		os.Exit(1)
	}
	out := json.NewEncoder(os.Stdout)
	out.SetIndent("", "  ")
	out.Encode(settings)
}
