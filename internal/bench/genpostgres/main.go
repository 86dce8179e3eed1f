// Genpostgres has goyacc write postgres.y.go, a parser for the shared grammar of
// PostgreSQL. It does nothing if VIABLE_SHARED is not set.
package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/viable-go/viable/internal/testkit"
)

func main() {
	dir := os.Getenv("VIABLE_SHARED")
	if dir == "" {
		return
	}
	if err := generate(filepath.Join(dir, "grammars", "postgres.json")); err != nil {
		log.Fatal(err)
	}
}

func generate(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var p testkit.Plain
	if err := json.Unmarshal(data, &p); err != nil {
		return err
	}
	const input = "postgres.y"
	if err := os.WriteFile(input, []byte(forGoyacc(&p)), 0o666); err != nil {
		return err
	}
	defer os.Remove(input)
	goyacc := exec.Command("go", "tool", "goyacc", "-l", "-v", "", "-p", "postgres", "-o", input+".go", input)
	goyacc.Stderr = os.Stderr
	return goyacc.Run()
}

// forGoyacc returns p with no actions, and with a lexer that reads a slice. Named
// tokens become constants of package bench, so they get a prefix.
func forGoyacc(p *testkit.Plain) string {
	prefixed := map[string]string{}
	var numbers strings.Builder
	for i, name := range p.Terminals {
		switch {
		case name == "error":
		case strings.HasPrefix(name, "'"):
			fmt.Fprintf(&numbers, "%q: %s,\n", name, name)
		default:
			prefixed[name] = fmt.Sprint("postgresToken", i)
			fmt.Fprintf(&numbers, "%q: %s,\n", name, prefixed[name])
		}
	}
	rename := func(name string) string { return cmp.Or(prefixed[name], name) }
	grammar := regexp.MustCompile(`'.'|\w+`).ReplaceAllStringFunc(p.String(), rename)
	return "%{\npackage bench\n%}\n%union{}\n" + grammar + "%%\n" + fmt.Sprintf(epilogue, &numbers)
}

const epilogue = `
type postgresTokens struct {
	parser postgresParserImpl
	rest   []int
}

func (*postgresTokens) Error(string) {}

func (s *postgresTokens) Lex(*postgresSymType) int {
	if len(s.rest) == 0 {
		return 0
	}
	token := s.rest[0]
	s.rest = s.rest[1:]
	return token
}

func init() {
	YaccPostgresNumbers = map[string]int{
%s}
	s := new(postgresTokens)
	YaccPostgres = func(tokens []int) bool {
		s.rest = tokens
		return s.parser.Parse(s) == 0
	}
}
`
