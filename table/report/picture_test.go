package report_test

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/table"
	"github.com/viable-go/viable/table/report"
)

//go:embed testdata/geometry.js
var geometry string

const sums = "E: E '+' E | '(' E ')' | 'id'"

// arrowsFrom returns the transitions of a state as the script's function arrows writes them.
func arrowsFrom(a *lr.Automaton, from lr.State) []string {
	var arrows []string
	for x, to := range a.Transitions(from) {
		arrows = append(arrows, fmt.Sprintf("%d %s %d", from, a.Grammar().Name(x), to))
	}
	return arrows
}

// checkWhole checks that the picture of a has its transitions, items and conflicts, and no overlap.
func (b *browser) checkWhole(name string, a *lr.Automaton) {
	b.t.Helper()
	var arrows, conflicts []string
	items := 0
	for s := range lr.State(a.NumStates()) {
		arrows = append(arrows, arrowsFrom(a, s)...)
		items += len(a.Closure(s))
	}
	for _, c := range a.Conflicts() {
		conflicts = append(conflicts, fmt.Sprint(c.State))
	}
	slices.Sort(arrows)
	slices.Sort(conflicts)
	want := fmt.Sprintf("%s|%s|%d|", strings.Join(arrows, ","), strings.Join(slices.Compact(conflicts), ","), items)
	b.open(a, report.Title(name))
	b.check(name, geometry+`location.hash = "#automaton"`,
		`[arrows("path"), all(".conflict").map(e => e.dataset.state).sort(), all(".item").length, faults()].join("|")`,
		want)
}

func TestPictureOfTextbookGrammars(t *testing.T) {
	b := newBrowser(t)
	for _, book := range testkit.Textbooks(t) {
		b.checkWhole(book.Name+"-lr0", testkit.Must(lr.Build(book.Grammar(t), lr.LR0))(t))
		b.checkWhole(book.Name+"-lr1", testkit.Must(lr.Build(book.Grammar(t), lr.LR1))(t))
	}
}

func TestPictureOfRandomGrammars(t *testing.T) {
	b := newBrowser(t)
	drawn := 0
	for seed := 0; drawn < 20; seed++ {
		g, err := testkit.Random(seed, false).Builder().Build()
		if err != nil {
			continue
		}
		b.checkWhole("random", testkit.Must(lr.Build(g, lr.LALR1))(t))
		drawn++
	}
}

func TestPictureShowsItems(t *testing.T) {
	b := newBrowser(t)
	b.open(testkit.Automaton(t, "S: A 'x' | A 'y'; A: 'a'", lr.LR1))
	b.check("items", `location.hash = "#automaton"`,
		`all("[data-state='0'] text").slice(-2).map(e => e.textContent).join("|")`, "A → • 'a'|'x' 'y'")
	b.check("chosen", `$("[data-state='2']").dispatchEvent(new MouseEvent("click"))`,
		`$(".current").dataset.state + $("h2").textContent`, "2State 2")

	long := strings.Repeat("W", 90)
	b.open(testkit.Automaton(t, "s: '"+long+"' '語語語語' "+strings.Repeat("'word' ", 30), lr.LR1))
	b.check("long", geometry+`location.hash = "#automaton"`,
		`[all(".item .dot").length === all(".item").length, all("rect").every(e => e.getBBox().width < 600), faults()]`,
		"true,true,")
}

func TestGeometryFindsFaults(t *testing.T) {
	b := newBrowser(t)
	a := testkit.Automaton(t, sums, lr.LALR1)
	for want, damage := range map[string]string{
		"runs through": `const {x, y} = $("rect").getBBox();
			$("path").setAttribute("d", "M" + [x, y+9] + "L" + [x+40, y+9])`,
		"overlaps": `$(".entry text").setAttribute("x", +$(".entry text").getAttribute("x") + 20)`,
		"spills":   `$(".item").append(" and a great deal more")`,
		"merge":    `$("path").after($("path").cloneNode()); $("path").dataset.to = 0`,
	} {
		b.open(a)
		b.eval(`location.hash = "#automaton"`, "0")
		b.check("damaged", geometry+damage, fmt.Sprintf(`faults().some(f => f.includes(%q))`, want), "true")
	}
}

func TestPictureLightsTheStack(t *testing.T) {
	b := newBrowser(t)
	tab := testkit.Table(t, testkit.Builder(sums), lr.LALR1, table.AllowConflicts())
	tr := testkit.Must(trace.Parse(tab, "id + ((id + id) + id)"))(t)
	b.open(tab.Automaton(), report.Title("sums"), report.Input(tr.Input()))
	b.check("lit", `type("[type=range]", 8)`, `all("path.lit").length`, "6")
	b.check("pointed", `$("[data-state='3']").dispatchEvent(new Event("pointerover", {bubbles: true}))`,
		`all("path.pointed").map(e => e.dataset.from).sort()`, "0,2,4")
	b.check("lit-steps", geometry+`type("[type=range]", 0)`, `[strayPaths(99), faults()]`, ",")

	tab = testkit.Table(t, testkit.Builder("s: 'a' s 'a' | 'b' s 'b' | ε"), lr.LALR1, table.GLR())
	tr = testkit.Must(trace.Parse(tab, "a b b b b a"))(t)
	b.open(tab.Automaton(), report.Input(tr.Input()), report.GLR(tr.Choices()...))
	b.check("lit-forks", geometry, `strayPaths(99) + $("#action").textContent`, "Accept")
	b.check("lit-typed", geometry+`type("input", "b a a b")`, `strayPaths(99) + $("#action").textContent`, "Accept")
}

func TestPictureIsWholeUpToItsLimit(t *testing.T) {
	b := newBrowser(t)
	for states, boxes := range map[int]string{80: "80", 81: "3"} {
		b.open(testkit.Automaton(t, "s: "+strings.Repeat("'a' ", states-2), lr.LR0))
		b.check("limit", `location.hash = "#automaton"`, `all(".state").length`, boxes)
	}
}

func TestPictureOfALargeGrammar(t *testing.T) {
	b := newBrowser(t)
	a := testkit.Must(lr.Build(testkit.Shared(t, "postgres").Grammar(t), lr.LALR1))(t)
	b.open(a)
	for s := 0; s < a.NumStates(); s += 400 {
		b.check("near", geometry+fmt.Sprintf(`location.hash = "#automaton/%d"`, s),
			`[$(".current").dataset.state, all(".state").length <= 13, faults()]`, fmt.Sprint(s, ",true,"))
	}

	// The pages of a state's transitions have all of them.
	b.eval(`location.hash = "#automaton/0"`, "0")
	b.check("near-pages", `const seen = [];
		for (const option of all("option")) {
			$("select").value = option.value;
			$("select").dispatchEvent(new Event("change"));
			seen.push(...all(".automaton path"));
		}`, `new Set(seen.map(e => e.dataset.to)).size`, fmt.Sprint(len(arrowsFrom(a, 0))))

	b.eval(`location.hash = "#parse"`, "0")
	b.check("near-steps", geometry+`type("input", "SELECT ( ( ( IDENT + ICONST ) ) ) FROM IDENT")`,
		`strayPaths(3) + $("#action").textContent`, "Accept")
	b.check("near-stack", geometry+`type("[type=range]", 14)`, `[all(".state.lit").length, faults()]`, "3,")
}
