package report_test

import (
	"fmt"
	"io"
	"maps"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
	"github.com/viable-go/viable/table/report"
)

const hostile = `e: e '</script><b>"' e | '\\' '\\N' '&lt;' '|*x*' '\x1b[2J'`

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestText(t *testing.T) {
	a := testkit.Automaton(t, "e: e '+' e | 'n'", lr.LALR1)
	g := a.Grammar()
	for _, test := range []struct {
		write func(io.Writer) error
		want  string
	}{
		{
			func(w io.Writer) error { return report.Productions(w, g) },
			"number  production\n" +
				"------  -----------\n" +
				"0       e' → e\n" +
				"1       e → e '+' e\n" +
				"2       e → 'n'\n",
		},
		{
			func(w io.Writer) error { return report.Sets(w, g) },
			"e     no        'n'    $end '+'\n",
		},
		{
			func(w io.Writer) error { return report.Table(w, a) },
			"4      s3/r1       r1\n",
		},
		{
			func(w io.Writer) error { return report.Table(w, a, report.Markdown()) },
			"| 1     | s3    |     | acc   |   |\n",
		},
		{
			func(w io.Writer) error { return report.Methods(w, g) },
			"IELR(1)  5       1             0\n",
		},
		{
			func(w io.Writer) error { return report.States(w, a) },
			"state 3\n" +
				"    e → e '+' • e, $end/'+'\n" +
				"  + e → • e '+' e, $end/'+'\n" +
				"  + e → • 'n', $end/'+'\n" +
				"  on 'n' go to 2\n" +
				"  on e go to 4\n",
		},
		{
			func(w io.Writer) error { return report.States(w, a, report.Markdown()) },
			"    conflict on '+': s3/r1, s3 by default\n",
		},
	} {
		if got := written(t, test.write); !strings.Contains(got, test.want) {
			t.Errorf("want\n%s\nin\n%s", test.want, got)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	a := testkit.Automaton(t, hostile, lr.LALR1)
	markdown := written(t, func(w io.Writer) error { return report.Productions(w, a.Grammar(), report.Markdown()) })
	if !strings.Contains(markdown, `'&lt;/script&gt;&lt;b&gt;"'`) ||
		!strings.Contains(markdown, `'\\\\' '\\\\N' '&amp;lt;' '\|\*x\*' '\\x1b\[2J'`) {
		t.Errorf("got\n%s", markdown)
	}
	page := func(w io.Writer) error { return report.HTML(w, a, report.Title("</script>")) }
	got := written(t, page)
	if strings.Count(got, "</script>") != 1 || strings.Contains(got, "\x1b") || got != written(t, page) {
		t.Error("a name got out of the page's data, or the page differs from run to run")
	}
}

func TestGraphvizAccepts(t *testing.T) {
	dot := testkit.Tool(t, "dot")
	tab := testkit.Table(t, testkit.Builder(hostile), lr.LR1, table.AllowConflicts())
	n := testkit.Must(testkit.Must(tree.NewParser(tab))(t).Parse("\\ \\N &lt; |*x* \x1b[2J"))(t)
	for _, write := range []func(io.Writer) error{
		func(w io.Writer) error { return report.DOT(w, tab.Automaton()) },
		func(w io.Writer) error { return report.NFA(w, tab.Grammar(), lr.LR0) },
		func(w io.Writer) error { return report.NFA(w, tab.Grammar(), lr.LR1) },
		n.WriteDOT,
	} {
		cmd := exec.Command(dot, "-Tsvg")
		cmd.Stdin = strings.NewReader(written(t, write))
		svg, err := cmd.Output()
		if err != nil || !strings.Contains(string(svg), `\\N`) || !strings.Contains(string(svg), "&amp;lt;") {
			t.Errorf("%v in\n%s", err, svg)
		}
	}
}

// The subset construction is done on the DOT text itself.
func TestNFAGivesTheAutomaton(t *testing.T) {
	line := regexp.MustCompile(`(?m)^\t(\d+)(?: -> (\d+))? \[label="(.*)"`)
	for seed := range 100 {
		g := testkit.Random(seed, false).Grammar(t)
		for _, m := range []lr.Method{lr.LR0, lr.LR1} {
			labels := map[string]string{}
			edges := map[[2]string][]string{}
			graph := written(t, func(w io.Writer) error { return report.NFA(w, g, m) })
			for _, f := range line.FindAllStringSubmatch(graph, -1) {
				if f[2] == "" {
					labels[f[1]] = f[3]
				} else {
					edges[[2]string{f[1], f[3]}] = append(edges[[2]string{f[1], f[3]}], f[2])
				}
			}
			a := testkit.Must(lr.Build(g, m))(t)
			subsets := map[lr.State]string{}
			var visit func(s lr.State, nodes []string)
			visit = func(s lr.State, nodes []string) {
				got := map[string]bool{}
				want := map[string]bool{}
				for i := 0; i < len(nodes); i++ {
					if !got[labels[nodes[i]]] {
						got[labels[nodes[i]]] = true
						nodes = append(nodes, edges[[2]string{nodes[i], "ε"}]...)
					}
				}
				for _, item := range a.Closure(s) {
					for i := range max(1, len(item.Lookaheads)) {
						one := item.Lookaheads[i:min(i+1, len(item.Lookaheads))]
						want[lr.Item{Production: item.Production, Dot: item.Dot, Lookaheads: one}.Format(g)] = true
					}
				}
				if !maps.Equal(got, want) {
					t.Fatalf("%v: the subset for state %d is %v, want %v\n%v", m, s, got, want, g)
				}
				if subsets[s] != "" {
					return
				}
				subsets[s] = fmt.Sprint(got)
				for x, to := range a.Transitions(s) {
					var next []string
					for _, node := range nodes {
						next = append(next, edges[[2]string{node, g.Name(x)}]...)
					}
					visit(to, next)
				}
			}
			visit(0, []string{"0"})
			if len(slices.Compact(slices.Sorted(maps.Values(subsets)))) != a.NumStates() {
				t.Fatalf("%v: the subsets are not as many as the states\n%v", m, g)
			}
		}
	}
}
