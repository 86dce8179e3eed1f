package bench
import ("testing";"strings";"github.com/viable-go/viable/internal/testkit";"github.com/viable-go/viable/lr";"github.com/viable-go/viable/runtime/forest";"github.com/viable-go/viable/table")
func BenchmarkZW(b *testing.B){ built := testkit.Table(b, testkit.Builder("s: s s s | s s | 'b'"), lr.LALR1, table.GLR()); for range b.N { forest.Parse(built, strings.Repeat("b ",200)) } }
