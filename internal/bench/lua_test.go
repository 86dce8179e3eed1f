package bench

import (
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/examples/lua/syntax"
	"github.com/viable-go/viable/internal/testkit"
	gopher "github.com/yuin/gopher-lua/parse"
)

// commonLua returns the texts of the Lua corpus that gopher-lua, which has Lua 5.1, can parse.
func commonLua(t testing.TB) (texts []string, size int) {
	for _, f := range testkit.LuaCorpus(t) {
		if _, err := gopher.Parse(strings.NewReader(f.Text()), ""); err == nil {
			texts = append(texts, f.Text())
			size += len(f.Text())
		}
	}
	return texts, size
}

func BenchmarkLuaTree(b *testing.B) {
	texts, size := commonLua(b)
	race(fmt.Sprintf("%d files of Lua, %.1f MB, to a typed tree", len(texts), float64(size)/1e6), 15,
		timed("viable", func() {
			for _, text := range texts {
				testkit.Must(syntax.Parse(text))(b)
			}
		}),
		timed("gopher-lua, by goyacc", func() {
			for _, text := range texts {
				testkit.Must(gopher.Parse(strings.NewReader(text), ""))(b)
			}
		}))
}
