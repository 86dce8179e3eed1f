package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/examples/lua/syntax"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

// builder checks the number of states against Bison's, and returns the way from
// builder to table for timing.
func builder(b *testing.B, p *testkit.Plain, m lr.Method) contender {
	got := testkit.Table(b, p.Builder(), m).Automaton().NumStates()
	want := p.Bison[testkit.MethodKeys[m-lr.LR0]].States
	if got != want {
		b.Fatalf("%d states, but Bison has %d", got, want)
	}
	return timed("viable", func() { testkit.Table(b, p.Builder(), m) })
}

// bison returns contenders for Bison's construction phases, and for the whole of
// the run that those were timed in.
func bison(b *testing.B, p *testkit.Plain, kind string) []contender {
	var whole time.Duration
	return []contender{
		{"Bison's phases", func() (phases time.Duration) {
			phases, whole = testkit.BisonPhases(b, p.String(), "-Flr.type="+kind)
			return phases
		}},
		{"Bison's whole run", func() time.Duration { return whole }},
	}
}

func goyacc(b *testing.B, p *testkit.Plain) contender {
	tool := strings.TrimSpace(string(testkit.Must(exec.Command("go", "tool", "-n", "goyacc").Output())(b)))
	file := filepath.Join(b.TempDir(), "g.y")
	os.WriteFile(file, []byte("%{\npackage p\n%}\n%union{}\n"+p.String()), 0o666)
	return contender{"goyacc's whole run", func() time.Duration {
		start := time.Now()
		if out, err := exec.Command(tool, "-v", "", "-o", file+".go", file).CombinedOutput(); err != nil {
			b.Fatalf("goyacc: %v\n%s", err, out)
		}
		return time.Since(start)
	}}
}

func BenchmarkLALR(b *testing.B) {
	for _, name := range []string{"postgres", "mruby", "php7"} {
		p := testkit.Shared(b, name)
		list := []contender{builder(b, p, lr.LALR1)}
		list = append(list, bison(b, p, "lalr")...)
		list = append(list, goyacc(b, p))
		race("builder to LALR(1) table, "+name, 9, list...)
	}
}

func BenchmarkIELR(b *testing.B) {
	p := testkit.Shared(b, "postgres")
	lalr := builder(b, p, lr.LALR1)
	lalr.name = "viable, LALR(1)"
	list := []contender{builder(b, p, lr.IELR1), lalr}
	list = append(list, bison(b, p, "ielr")...)
	race("builder to IELR(1) table, postgres", 9, list...)

	g := testkit.Must(layers(300).Builder().Build())(b)
	buildLALR := func() { lr.Build(g, lr.LALR1) }
	buildIELR := func() { lr.Build(g, lr.IELR1) }
	race("automaton of a grammar without conflicts", 15, timed("LALR(1)", buildLALR), timed("IELR(1)", buildIELR))
	g = p.Grammar(b)
	race("automaton of postgres", 15,
		timed("LALR(1)", buildLALR),
		timed("IELR(1)", buildIELR),
		timed("Classify", func() { lr.Classify(g) }))
}

// BenchmarkDrafts builds grammars that are full of conflicts. Canonical LR(1) is
// timed until it gives up, if it does.
func BenchmarkDrafts(b *testing.B) {
	compare := func(name string, g *grammar.Grammar) {
		race("automaton of "+name, 5,
			timed("LALR(1)", func() { testkit.Must(lr.Build(g, lr.LALR1))(b) }),
			timed("IELR(1)", func() { testkit.Must(lr.Build(g, lr.IELR1))(b) }),
			timed("canonical LR(1)", func() { lr.Build(g, lr.LR1) }))
	}
	for _, name := range testkit.SharedNames {
		p := testkit.Shared(b, name)
		p.Precedence = nil
		for i := range p.Rules {
			p.Rules[i].Prec = ""
		}
		compare(name+" without precedence", p.Grammar(b))
	}
	file := testkit.Must(os.Open(filepath.Join(os.Getenv("VIABLE_SHARED"), "inputs", "draft.y")))(b)
	defer file.Close()
	draft, _, err := yacc.Read(file.Name(), file)
	if err != nil {
		b.Fatal(err)
	}
	compare("a draft for Go", testkit.Must(draft.Build())(b))
}

func BenchmarkCanonical(b *testing.B) {
	p := testkit.Shared(b, "php7")
	whole := contender{"Bison's whole run", func() time.Duration {
		start := time.Now()
		testkit.Bison(b, p.String(), "-Flr.type=canonical-lr", "-Wnone")
		return time.Since(start)
	}}
	race("builder to canonical LR(1) table, php7", 1, builder(b, p, lr.LR1), whole)
}

func BenchmarkCompileCalculator(b *testing.B) {
	race("declaring and compiling the calculator", 15,
		timed("viable", func() { viable.MustCompile(Calc()) }),
		timed("participle, text/scanner", func() { ParticipleCalc(false) }),
		timed("participle, regexps", func() { ParticipleCalc(true) }))
}

// fresh runs a test of this package in a process of its own, and returns the
// number that it prints.
func fresh(b *testing.B, test string) int64 {
	cmd := exec.Command(os.Args[0], "-test.run=^"+test+"$")
	cmd.Env = append(os.Environ(), "BENCH_CHILD=1")
	out := testkit.Must(cmd.Output())(b)
	words := strings.Fields(string(out))
	return testkit.Must(strconv.ParseInt(words[0], 10, 64))(b)
}

func inChild(t *testing.T) {
	if os.Getenv("BENCH_CHILD") == "" {
		t.Skip("part of a benchmark")
	}
}

func TestChildCompilesLua(t *testing.T) {
	inChild(t)
	start := time.Now()
	testkit.Must(viable.Compile(syntax.Chunk()))(t)
	fmt.Println(int64(time.Since(start)))
}

func BenchmarkCompileLua(b *testing.B) {
	files := testkit.LuaCorpus(b)
	size := 0
	for _, f := range files {
		size += len(f.Text())
	}
	corpus := timed("", func() {
		for _, f := range files {
			syntax.Parse(f.Text())
		}
	})
	first := func() time.Duration { return time.Duration(fresh(b, "TestChildCompilesLua")) }
	scaled := func() time.Duration { return corpus.run() * 200_000 / time.Duration(size) }
	race("declaring and compiling Lua, first in a process", 15,
		contender{"viable", first},
		contender{"parsing 200 KB of Lua", scaled},
		timed("viable, again in a warm process", func() { viable.MustCompile(syntax.Chunk()) }))
}

func TestChildBuildsPostgres(t *testing.T) {
	inChild(t)
	testkit.Table(t, testkit.Shared(t, "postgres").Builder(), lr.IELR1)
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	fmt.Println(m.Sys) // all that the process ever got from the system
}

func live() int64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

func BenchmarkMemory(b *testing.B) {
	g := testkit.Shared(b, "postgres").Grammar(b)
	before := live()
	a := testkit.Must(lr.Build(g, lr.IELR1))(b)
	between := live()
	t := testkit.Must(table.Build(a))(b)
	fmt.Printf("postgres, IELR(1): the automaton keeps %.1f MB and the table %.1f MB; the process peaks at %.0f MB\n",
		float64(between-before)/1e6, float64(live()-between)/1e6, float64(fresh(b, "TestChildBuildsPostgres"))/1e6)
	runtime.KeepAlive(t)
}
