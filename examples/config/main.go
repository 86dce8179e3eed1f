// Config reads a file with significant indentation and string interpolation,
// and prints its settings as JSON.
//
//	go run ./examples/config examples/config/sample.conf
package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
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

// name returns the full name of path within the outermost depth sections.
func (s *scope) name(depth int, path ...string) string {
	return strings.Join(slices.Concat(s.sections[:depth], path), ".")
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
	value := declareValue(g, name)
	state := viable.State[*scope]()

	// The heading is a rule of its own so that its action runs before the body's.
	heading := viable.Rule[*scope](g, "heading").Is(
		viable.Seq2(name.Then(":", viable.Newline), state, openSection),
	)
	entry := viable.Rule[*scope](g, "entry")
	body := viable.Many1(entry).Between(viable.Indent, viable.Dedent)
	entry.Is(
		viable.Seq3(name.Then("="), value.Then(viable.Newline), state, assign),
		viable.Seq2(heading, body, closeSection),
	)
	return viable.Seq2(viable.Many(entry), state, func(_ []*scope, s *scope) map[string]any { return s.settings })
}

// declareValue declares what may stand after an equals sign.
func declareValue(g *viable.Grammar, name viable.Sym[string]) viable.Sym[any] {
	number := viable.Token(g, "number", `-?[0-9]+`, func(s string) (any, error) { return strconv.Atoi(s) })
	text := viable.Token(g, "text", `[^"\\$\n]+|\$`, viable.Text, viable.In("string"))
	escape := viable.Token(g, "escape", `\\["\\$n]`, unescape, viable.In("string"))

	value := viable.Rule[any](g, "value")
	interpolation := viable.Seq1(value.Between("${", "}"), func(v any) string { return fmt.Sprint(v) })
	pieces := viable.Many(viable.Choice(text, escape, interpolation))
	items := viable.SepEndBy(value, ",")
	path := viable.SepBy1(name, ".")
	return value.Is(
		number,
		viable.Const[any](true, "true"),
		viable.Const[any](false, "false"),
		viable.Seq1(pieces.Between(`"`, `"`), func(pieces []string) any { return strings.Join(pieces, "") }),
		viable.Seq1(items.Between("[", "]"), func(items []any) any { return append([]any{}, items...) }),
		viable.Seq3(path, viable.State[*scope](), viable.Here(), resolve),
	)
}

func unescape(s string) (string, error) {
	if s == `\n` {
		return "\n", nil
	}
	return s[1:], nil
}

func resolve(path []string, s *scope, c viable.Context) any {
	value, err := s.lookup(path)
	if err != nil {
		c.Fail(err)
	}
	return value
}

func assign(name string, value any, s *scope) *scope {
	s.settings[s.name(len(s.sections), name)] = value
	return s
}

func openSection(name string, s *scope) *scope {
	s.sections = append(s.sections, name)
	return s
}

func closeSection(s *scope, _ []*scope) *scope {
	s.sections = s.sections[:len(s.sections)-1]
	return s
}

func newState() viable.Option { return viable.WithState(&scope{settings: map[string]any{}}) }

func load(name string) (map[string]any, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return parser.ParseReader(file, newState())
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: config FILE")
		os.Exit(2)
	}
	settings, err := load(os.Args[1])
	if err != nil {
		fmt.Fprint(os.Stderr, viable.Render(err))
		os.Exit(1)
	}
	out := json.NewEncoder(os.Stdout)
	out.SetIndent("", "  ")
	out.Encode(settings)
}
