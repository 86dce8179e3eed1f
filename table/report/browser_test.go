package report_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/table"
	"github.com/viable-go/viable/table/report"
)

// A browser is a headless Chromium, driven over the DevTools protocol on a pipe.
type browser struct {
	t       *testing.T
	in      *os.File
	out     *bufio.Reader
	id      int
	session string
}

func newBrowser(t *testing.T) *browser {
	if !testkit.Slow() {
		t.Skip("starts a browser; set VIABLE_SLOW")
	}
	profile := testkit.Must(os.MkdirTemp("", "chromium"))(t)
	args := strings.Fields("--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run " +
		"--disable-background-networking --disable-component-update --disable-sync " +
		"--hide-scrollbars --window-size=1200,900")
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it will not start as root otherwise
	}
	theirIn, in, _ := os.Pipe()
	out, theirOut, _ := os.Pipe()
	cmd := exec.Command(testkit.Tool(t, "chromium"), append(args, "--user-data-dir="+profile)...)
	cmd.ExtraFiles = []*os.File{theirIn, theirOut}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	theirIn.Close()
	theirOut.Close()
	out.SetReadDeadline(time.Now().Add(5 * time.Minute))
	t.Cleanup(func() {
		in.Close() // which ends it
		cmd.Wait()
		os.RemoveAll(profile)
	})
	b := &browser{t: t, in: in, out: bufio.NewReader(out)}
	target := b.call("Target.createTarget", `{"url": "about:blank"}`).TargetID
	b.session = b.call("Target.attachToTarget", `{"targetId": %q, "flatten": true}`, target).SessionID
	b.call("Runtime.enable", "{}")
	return b
}

type result struct {
	TargetID, SessionID string
	Data                []byte
	Result              struct{ Value string }
	ExceptionDetails    json.RawMessage
}

func (b *browser) call(method, params string, args ...any) result {
	b.t.Helper()
	b.id++
	encoded := fmt.Sprintf(params, args...)
	fmt.Fprintf(b.in, `{"id": %d, "sessionId": %q, "method": %q, "params": %s}`+"\x00",
		b.id, b.session, method, encoded)
	for {
		text := strings.TrimSuffix(testkit.Must(b.out.ReadString(0))(b.t), "\x00")
		var message struct {
			ID     int
			Method string
			Error  json.RawMessage
			Result result
		}
		err := json.Unmarshal([]byte(text), &message)
		threw := message.Result.ExceptionDetails != nil || message.Method == "Runtime.exceptionThrown"
		if err != nil || message.Error != nil || threw {
			b.t.Fatalf("%s: %v: %.900s", method, err, text)
		}
		if message.ID == b.id {
			return message.Result
		}
	}
}

// eval runs statements, lets the page settle, and returns an expression as text.
func (b *browser) eval(statements, expression string) string {
	b.t.Helper()
	script, _ := json.Marshal(`(async () => {
		const $ = q => document.querySelector(q), all = q => [...document.querySelectorAll(q)];
		const type = (q, text) => { $(q).value = text; $(q).dispatchEvent(new Event("input")); };
		const before = location.hash, changed = new Promise(done => addEventListener("hashchange", done));
		` + statements + `;
		if (location.hash !== before) await changed;
		return String(` + expression + `);
	})()`)
	return b.call("Runtime.evaluate", `{"expression": %s, "awaitPromise": true}`, script).Result.Value
}

func (b *browser) open(a *lr.Automaton, opts ...report.Option) {
	f := testkit.Must(os.Create(filepath.Join(b.t.TempDir(), "page.html")))(b.t)
	defer f.Close()
	if err := report.HTML(f, a, opts...); err != nil {
		b.t.Fatal(err)
	}
	b.call("Page.navigate", `{"url": %q}`, "file://"+f.Name())
	for b.eval("", `document.readyState + !!$("nav")`) != "completetrue" {
		time.Sleep(10 * time.Millisecond)
	}
}

// check runs statements, compares an expression with want, and leaves screenshots
// in the folder that VIABLE_SCREENSHOTS names, if it is set.
func (b *browser) check(name, statements, expression, want string) {
	b.t.Helper()
	if got := b.eval(statements, expression); got != want {
		b.t.Errorf("%s: got %q, want %q", name, got, want)
	}
	for _, scheme := range []string{"light", "dark"} {
		if dir := os.Getenv("VIABLE_SCREENSHOTS"); dir != "" {
			b.call("Emulation.setEmulatedMedia",
				`{"features": [{"name": "prefers-color-scheme", "value": %q}]}`, scheme)
			os.WriteFile(filepath.Join(dir, name+"-"+scheme+".png"), b.call("Page.captureScreenshot", "{}").Data, 0o666)
		}
	}
}

func TestPage(t *testing.T) {
	b := newBrowser(t)
	a := testkit.Automaton(t, "%token name [a-z]+; "+
		"stmt: 'if' expr 'then' stmt ('else' stmt)? | name '=' expr | '{' stmt* '}'; "+
		"expr: expr '+' expr | name '(' (expr (',' expr)*)? ')' | '[' expr ']' | name", lr.LALR1)
	tab := testkit.Must(table.Build(a, table.AllowConflicts()))(t)
	tr := testkit.Must(trace.Parse(tab, "if ok then x = f(a, b + c) else y = z"))(t)
	steps := 0
	for range tr.Steps() {
		steps++
	}
	b.open(a, report.Title("statements"), report.Input(tr.Input()))
	b.check("stepper", `for (let i = 0; i < 17; i++) $("#forward").click(); $("#back").click()`,
		`$("#action").textContent + "|" + all("#stack .hot").length`,
		"Reduce by expr → expr '+' expr|3")
	b.check("accepted", `type("[type=range]", 999)`,
		`$("#action").textContent + $("[type=range]").max`, fmt.Sprint("Accept", steps-1))
	b.check("typed", `type("input", "name = ]"); type("[type=range]", 999)`, `$("#action .bad").textContent`, "Error")
	b.check("rules", `location.hash = "#rules"`, `all("svg.railroad").length`, "2")
	b.check("conflicts", `location.hash = "#conflicts"`,
		`all("h2").map(e => e.firstChild.data) + all("svg.tree").length`, "Dangling else,Missing precedence4")
	b.check("state", `$("p a").click()`, `all("td .bad").length`, "1")
	b.check("table", `location.hash = "#table"`,
		`all("tbody tr").length + " " + all("td.bad").length`, fmt.Sprint(a.NumStates(), " 2"))

	a = testkit.Automaton(t, "s: 'a' ';' | error ';'", lr.LALR1)
	tr, _ = trace.Parse(testkit.Must(table.Build(a))(t), "x ;")
	b.open(a, report.Input(tr.Input()))
	b.check("no-token", `type("[type=range]", 999)`,
		`$("#action").textContent + "|" + $("input").value`, "Error this state acts on 'a'|x ;")

	b.open(testkit.Automaton(t, hostile, lr.LALR1), report.Title("</title><img src=x>"))
	for _, view := range []string{"rules", "automaton", "states", "table", "conflicts"} {
		b.check("hostile", `location.hash = "#`+view+`"`,
			`all("img, b").length + " " + $("main").textContent.includes('</script><b>"')`, "0 true")
	}
}

func TestStepperTakesTerminalsAndSaysSo(t *testing.T) {
	b := newBrowser(t)
	g := grammar.New()
	g.Token("name", `\w+`)
	g.Token("call", `\(`, grammar.Adjacent())
	g.LineBreaks("EOL")
	g.Rule("s").Is(`(name call ')' EOL | name 'is not' '(' ')' EOL)*`)
	tab := testkit.Table(t, g, lr.LALR1)
	tr := testkit.Must(trace.Parse(tab, "f()\ng is not ()"))(t)
	b.open(tab.Automaton(), report.Input(tr.Input()))
	b.check("contextual", `type("input", $("input").value); type("[type=range]", 999)`,
		`[$("input").value, $("#action").textContent, all("#note").length]`,
		"name call ) EOL name 'is_not' ( ) EOL,Accept,1")
}

func TestStepperForks(t *testing.T) {
	b := newBrowser(t)
	const last = `type("[type=range]", 999)`
	for _, c := range []struct{ rules, right, wrong string }{
		{"s: a 'x' 'y' | b 'x' 'z'; a: ε; b: ε", "x z", "x x"},
		{"s: p s 'm' | 'k'; p: ε", "k m m", "k m k"},
		{"s: 'a' s 'a' | 'b' s 'b' | ε", "a b b b b a", "a b a"},
		{"s: s s s | s s | 'b' | 'c' 'c'", strings.Repeat("b ", 40), "b b b c b"},
	} {
		tab := testkit.Table(t, testkit.Builder(c.rules), lr.LALR1, table.GLR())
		b.open(tab.Automaton(), report.GLR())
		b.eval(`location.hash = "#parse"`, "0")
		b.check("fork-right", `type("input", "`+c.right+`");`+last, `$("#action").textContent`, "Accept")
		tr, _ := trace.Parse(tab, c.wrong)
		steps := slices.Collect(tr.Steps())
		b.check("fork-wrong", `type("input", "`+c.wrong+`");`+last,
			`$("#action .bad").textContent + all(".flow:not(#stack) > .read").length`,
			fmt.Sprint("Error", steps[len(steps)-1].Read))
	}

	tab := testkit.Table(t, testkit.Builder("s: a 'x' | b 'x'; a: ε; b: ε"), lr.LALR1, table.GLR())
	for verdict, want := range map[int]string{-1: "a → ε|r4", +1: "b → ε|r3"} {
		choose := runtime.Disambiguate(func(a, b runtime.Reading, state any) int { return verdict })
		tr := testkit.Must(trace.Parse(tab, "x", choose))(t)
		b.open(tab.Automaton(), report.Input(tr.Input()), report.GLR(tr.Choices()...))
		b.check("fork", "", `$("#action code").textContent + "|" + $("#fork code").textContent`, want)
		b.check("fork-end", last, `$("#action").textContent + all("#fork").length`, "Accept0")
	}
}

func TestPageOfALargeGrammar(t *testing.T) {
	b := newBrowser(t)
	b.open(testkit.Must(lr.Build(testkit.Shared(t, "postgres").Grammar(t), lr.LALR1))(t))
	const small = `all("*").length < 40000`
	b.check("large-rules", `type("input", "CreateStmt")`, `$("h2 a").textContent + (`+small+`)`, "CreateStmttrue")
	b.check("large-states", `location.hash = "#states"`, small, "true")
	b.check("large-state", `type("input", "4000"); $("h2 a").click()`, `$("h2").textContent`, "State 4000")
	b.check("large-table", `location.hash = "#table/3000"`, `$("tbody th").textContent + (`+small+`)`, "3000true")
	b.check("large-parse", `location.hash = "#parse"`, small, "true")
	b.check("large-parse", `type("input", "SELECT IDENT + ICONST FROM IDENT"); type("[type=range]", 999)`,
		`$("#action").textContent`, "Accept")
}
