package testkit

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
)

// LuaCorpus returns the Lua files of Debian's lua-penlight and luarocks, each
// once: the packages link them into a folder for each version of Lua.
func LuaCorpus(t testing.TB) []*runtime.File {
	t.Helper()
	var files []*runtime.File
	for _, pkg := range []struct{ name, pattern string }{
		{"lua-penlight", "/usr/share/lua/*/pl"},
		{"luarocks", "/usr/share/lua/*/luarocks"},
	} {
		dirs, _ := filepath.Glob(pkg.pattern)
		if len(dirs) == 0 {
			Missing(t, pkg.name)
		}
		for _, dir := range dirs {
			filepath.WalkDir(dir, func(path string, d fs.DirEntry, err error) error {
				if err == nil && d.Type().IsRegular() && strings.HasSuffix(path, ".lua") {
					files = append(files, runtime.NewFile(path, string(Must(os.ReadFile(path))(t))))
				}
				return err
			})
		}
	}
	return files
}

// Mutations returns n of the files, each with one token deleted, inserted or
// replaced. A new token is of any kind with equal chance.
func Mutations(t testing.TB, g *grammar.Grammar, files []*runtime.File, n int) []*runtime.File {
	t.Helper()
	lexer := Must(lex.Build(g))(t)
	spans := make([][]runtime.Span, len(files))
	samples := make([]string, g.NumTerminals())
	for i, f := range files {
		s := lexer.Scan(f)
		for {
			token := Must(s.Next())(t)
			if token.Symbol == grammar.End {
				break
			}
			spans[i] = append(spans[i], token.Span)
			samples[token.Symbol] = token.Text
		}
	}
	for x := range samples {
		if name := g.Name(grammar.Symbol(x)); name[0] == '\'' {
			samples[x] = strings.Trim(name, "'")
		}
	}
	r := rand.New(rand.NewPCG(5, 4))
	var mutants []*runtime.File
	for len(mutants) < n {
		i := r.IntN(len(files))
		if len(spans[i]) == 0 {
			continue
		}
		text := files[i].Text()
		span := spans[i][r.IntN(len(spans[i]))]
		word := samples[2+r.IntN(len(samples)-2)]
		switch r.IntN(3) {
		case 0:
			word = ""
		case 1:
			span.End = span.Start
		}
		text = text[:span.Start] + " " + word + " " + text[span.End:]
		mutants = append(mutants, runtime.NewFile(files[i].Name(), text))
	}
	return mutants
}
