package routes

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/scan/text"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
	"github.com/viable-go/viable/runtime/forest"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table"
)

// checks hold each route to the result of Parse. Where a route must differ, its check has
// the difference that docs/input.md lists under "Where the ways of parsing differ".
var checks = []func(*trial){
	checkParse, checkActions, checkCST, checkForest, checkPrefix, checkStream, checkPush, checkComplete,
}

func checkParse(t *trial) {
	for _, v := range t.variants {
		got := resultOf(v.Parse(t.text, t.options(runtime.KeepTrivia())...))
		t.same(v.name, got, t.want)
		t.same(v.name+", trivia", describeTrivia(got.tree), describeTrivia(t.want.tree))
	}
	t.same("ParseReader", resultOf(t.variants[0].ParseReader(cut(t.text, 7, t.r), t.options()...)), t.want)
	if t.want.tree != nil && !t.includes {
		t.same("Source", t.want.tree.Source(), t.text)
	}
	if t.strict.err == nil {
		t.same("Repair", t.want, t.strict)
	}
	if !isPlacedByLayout(firstSyntaxError(t.want.err)) {
		t.sameFirstError("Parse", t.want.err)
	}
}

// isPlacedByLayout reports whether e is for a closer that Repair has placed before the token
// at which the parser noticed an error.
func isPlacedByLayout(e *runtime.SyntaxError) bool {
	return e != nil && strings.HasPrefix(e.Message, "missing ")
}

// statefulActions spell out the tree, and change the state after each item.
func statefulActions(built *table.Table) runtime.Actions[string] {
	item, _ := built.Grammar().Lookup("item")
	return runtime.Actions[string]{
		Token: func(t runtime.Token) (string, error) { return fmt.Sprintf("%d%q", t.Symbol, t.Text), nil },
		Reduce: func(r runtime.Reduction[string]) (string, error) {
			if built.Grammar().LHS(r.Production) == item {
				r.State.(*state).flips++
			}
			return fmt.Sprint(r.Production, r.Span.Start, r.Span.End, r.Values), nil
		},
	}
}

func checkActions(t *trial) {
	_, err := t.silent.Parse(t.text, t.options()...)
	t.same("no actions", describeErrors(err), describeErrors(t.want.err))

	got, gotErr := t.stateful.Parse(t.text, t.options()...)
	want, wantErr := t.stateful.Parse(t.text, t.options(testkit.Untuned())...)
	t.same("actions", got+describeErrors(gotErr), want+describeErrors(wantErr))
	if !t.usesState {
		t.same("actions", describeErrors(gotErr), describeErrors(t.want.err))
	}
}

// The span of a rule in a cst leaves out what a repair has given up before its first text or after its last token.
func checkCST(t *trial) {
	if t.includes { // newParsers has checked that they are refused
		return
	}
	check := func(route string, got *cst.Tree, err error) {
		t.same(route, describeErrors(err), describeErrors(t.want.err))
		t.same(route, shapeOfCST(got), shapeOfTree(t.want.tree, t.hidden, err != nil))
		t.same(route+", Source", got.Source(), t.text)
		var reprinted strings.Builder
		for token := range got.Root().Tokens() {
			reprinted.WriteString(token.Leading() + token.Text())
		}
		t.same(route+", reprinted", reprinted.String()+t.text[got.Root().Span().End:], t.text)
	}
	got, err := t.concrete.Parse(t.text, t.options()...)
	check("cst", got, err)

	start := t.r.IntN(len(t.text) + 1)
	end := min(len(t.text), start+t.r.IntN(4))
	other := oneOf(t.r, "", " ", "a")
	old, _ := t.concrete.Parse(t.text[:start]+other+t.text[end:], t.options()...)
	got, err = old.Edit(start, start+len(other), t.text[start:end])
	check("Edit", got, err)
}

// A forest has every reading, and does not recover.
func checkForest(t *trial) {
	f, err := forest.Parse(t.table, t.text, t.options(runtime.KeepTrivia())...)
	if t.has("Soft") && !t.forks { // a forest tries a soft keyword as a name too, as GLR does
		if t.strict.err == nil && !slices.ContainsFunc(slices.Collect(f.Trees()), t.strict.tree.Equal) {
			t.fail("forest", "it lacks the reading %v", t.strict.tree)
		}
		return
	}
	t.sameFirstError("forest", err)
	if err != nil {
		return
	}
	t.same("forest, ambiguous", f.Count().BitLen() > 1, isAmbiguous(t.strict.err))
	for got := range f.Trees() {
		if t.strict.err == nil {
			t.same("forest", describeTree(got)+describeTrivia(got), t.strict.String()+describeTrivia(t.strict.tree))
		}
		if !t.includes {
			t.same("forest, Source", got.Source(), t.text)
		}
		break
	}
}

// refusesIncludes checks that a route refuses the language if it has includes, and reports
// whether it has.
func refusesIncludes(t *trial, route string, err error) bool {
	t.same(route+" refuses", strings.Contains(fmt.Sprint(err), "do not support a grammar with Include"), t.includes)
	return t.includes
}

// needsAllOfIt reports whether it takes all of a text to tell how it was saved: its lines end in a
// lone CR, or it is in a wide encoding. A prefix and a stream then read other characters than Parse does.
func needsAllOfIt(input string) bool {
	var whole text.Text
	whole.Load(input)
	return text.LineEnd(input) == '\r' || whole.WideEncoding() != ""
}

// A prefix ends at a wrong token where the input may end. It has no closers placed by layout,
// and no hints that need the rest of the text.
func checkPrefix(t *trial) {
	parse := func(p *tree.Parser) (result, int) {
		n, end, err := p.ParsePrefix(t.text, t.options(runtime.KeepTrivia())...)
		return result{n, err}, end
	}
	want, end := parse(t.trees)
	if refusesIncludes(t, "ParsePrefix", want.err) {
		return
	}
	for _, v := range t.variants {
		got, gotEnd := parse(v.Parser)
		t.same("ParsePrefix, "+v.name, fmt.Sprint(got, gotEnd), fmt.Sprint(want, end))
	}
	if want.tree != nil && (want.tree.Span.End != end || !strings.HasPrefix(t.text, want.tree.Source())) {
		t.fail("ParsePrefix", "%v ends at %d, and reprints as %q", want, end, want.tree.Source())
	}
	switch e := t.first; {
	case needsAllOfIt(t.text):
	case e == nil:
		t.same("ParsePrefix", want, t.want)
	case slices.Contains(e.Expected, "$end"):
		if firstSyntaxError(want.err) != nil || end > e.Found.Span.Start {
			t.fail("ParsePrefix", "it does not end before %v: %v", e, want)
		}
	default:
		t.sameFirstError("ParsePrefix", want.err)
	}
}

// A cutReader returns its text in pieces of random length.
type cutReader struct {
	text string
	most int
	r    *rand.Rand
}

func cut(text string, most int, r *rand.Rand) io.Reader { return &cutReader{text, most, r} }

func (c *cutReader) Read(p []byte) (int, error) {
	if c.text == "" {
		return 0, io.EOF
	}
	n := copy(p, c.text[:min(len(c.text), 1+c.r.IntN(c.most))])
	c.text = c.text[n:]
	return n, nil
}

// A stream has the items of the list. It is like a prefix in its hints and closers. Its recovery
// reaches into no earlier item, and each item has errors of its own, ambiguity among them.
func checkStream(t *trial) {
	each := func(p *tree.Parser, most int) (items []result) {
		opts := t.options(runtime.Start("item"), runtime.KeepTrivia())
		for n, err := range p.ParseEach(cut(t.text, most, t.r), opts...) {
			items = append(items, result{n, err})
		}
		return items
	}
	want := each(t.trees, 1<<20)
	var errs runtime.ErrorList
	var trees, trivia string
	for _, item := range want {
		errs = append(errs, listOf(item.err)...)
		trees += describeTree(item.tree)
		trivia += describeTrivia(item.tree)
	}
	if refusesIncludes(t, "ParseEach", errs) {
		return
	}
	t.same("ParseEach by bytes", each(t.trees, 1), want)
	for _, v := range t.variants {
		t.same("ParseEach, "+v.name, each(v.Parser, oneOf(t.r, 1, 5, 100, 1<<20)), want)
	}
	checkItemsCoverText(t, want)
	if needsAllOfIt(t.text) {
		return
	}
	if t.strict.err == nil {
		var wantTrees string
		for _, item := range t.want.tree.Children {
			wantTrees += describeTree(item)
		}
		t.same("ParseEach", trees+errs.Error(), wantTrees)
		t.same("ParseEach, trivia", trivia, describeTrivia(t.want.tree))
		return
	}
	if len(errs) == 0 {
		t.fail("ParseEach", "it has no error, and Parse has %v", t.strict.err)
	}
	if !isAmbiguous(errs[0]) || t.repairs {
		t.sameFirstError("ParseEach", errs)
	}
	for i := 1; !t.repairs && i < len(errs); i++ {
		a, b := firstSyntaxError(errs[i-1]), firstSyntaxError(errs[i])
		if a != nil && b != nil && describePlace(a) == describePlace(b) && a.Found.Text != "" {
			t.fail("ParseEach", "it reports %v twice", a)
		}
	}
}

// checkItemsCoverText checks that the items reprint the text, as far as they go.
func checkItemsCoverText(t *trial, items []result) {
	var reprinted strings.Builder
	for _, item := range items {
		reprinted.WriteString(item.tree.Source())
	}
	if !strings.HasPrefix(t.text, reprinted.String()) {
		t.fail("ParseEach", "its items reprint as %q", &reprinted)
	}
}

// tokenList is a TokenSource.
type tokenList []runtime.Token

func (l *tokenList) Next() (runtime.Token, error) {
	if len(*l) == 0 {
		return runtime.Token{}, io.EOF
	}
	t := (*l)[0]
	*l = (*l)[1:]
	return t, nil
}

// The tokens of a tree, even a repaired one, give that tree again. A push parser does not recover.
func checkPush(t *trial) {
	if !t.repairs && firstSyntaxError(t.want.err) != nil {
		checkPushRefuses(t)
	}
	var tokens tokenList
	for n := range t.want.tree.Tokens() {
		tokens = append(tokens, runtime.Token{Symbol: n.Symbol, Text: n.Text, Span: n.Span, Inserted: n.Inserted})
	}
	hasError := slices.ContainsFunc(tokens, func(t runtime.Token) bool { return t.Symbol == grammar.Error })
	if t.want.tree == nil || hasError {
		return
	}
	p := oneOf(t.r, t.variants...)
	push := p.NewPushParser(t.options(takeFirstReading)...)
	for _, token := range tokens {
		if t.r.IntN(8) == 0 {
			push = push.Clone()
		}
		if err := push.Feed(token); err != nil {
			t.fail("Feed", "%v", err)
		}
	}
	pushed := resultOf(push.Finish())
	t.same("ParseTokens", resultOf(p.ParseTokens(&tokens, t.options(takeFirstReading)...)), pushed)
	if pushed.err != nil || !pushed.tree.Equal(t.want.tree) && (t.want.err == nil || !t.isAmbiguous) {
		t.fail("push", "got %v, want %v", pushed, t.want)
	}
}

// checkPushRefuses feeds the tokens before the first error. The push parser then expects what the
// error does, and also what the lexer could not have given there.
func checkPushRefuses(t *trial) {
	steps, err := trace.Parse(t.table, t.text, t.options()...)
	e := firstSyntaxError(t.want.err)
	t.same("trace", describePlace(firstSyntaxError(err)), describePlace(e))
	if errors.Is(e, fs.ErrNotExist) { // files are included before any token is read
		return
	}
	push := t.trees.NewPushParser()
	for _, token := range steps.Tokens {
		if token == firstSyntaxError(err).Found || token.Symbol == grammar.End {
			break
		}
		if err := push.Feed(token); err != nil {
			t.fail("Feed", "%v", err)
		}
	}
	var shared int // how many terminals both expect
	for _, symbol := range push.Expected() {
		name := t.table.Grammar().Name(symbol)
		if slices.Contains(e.Expected, name) {
			shared++
		} else if !t.mayBeOutOfPlace(name) && !t.forks {
			t.fail("push", "it expects %s, and %v only %v", name, e, e.Expected)
		}
	}
	// The stacks of a fork may have read different tokens, and the trace has those of one.
	if shared < len(e.Expected) && (!t.forks || shared == 0) {
		t.fail("push", "it expects only %v, and %v %v", push.Expected(), e, e.Expected)
	}
	if !e.Lexical && !t.forks && firstSyntaxError(push.Feed(e.Found)) == nil {
		t.fail("push", "it takes the token of %v", e)
	}
}

func checkComplete(t *trial) {
	cursor := t.r.IntN(len(t.text) + 1)
	complete := func(p *tree.Parser, cursor int) ([]runtime.Completion, string) {
		list, err := p.Complete(t.text, cursor, t.options()...)
		return list, fmt.Sprint(list, describeErrors(err))
	}
	_, want := complete(t.trees, cursor)
	for _, v := range t.variants {
		_, got := complete(v.Parser, cursor)
		t.same(fmt.Sprint("Complete at ", cursor, ", ", v.name), got, want)
	}
	if t.want.err != nil || t.includes {
		return
	}
	// Where a valid text has a token after a space, that token is offered.
	var starts []*tree.Node
	for n := range t.want.tree.Tokens() {
		hasSameLines := text.LineEnd(t.text[:n.Span.Start]) == text.LineEnd(t.text) // what follows has no say
		if n.Span.Start < n.Span.End && isAfterSpace(n.Span.Leading()) && hasSameLines {
			starts = append(starts, n)
		}
	}
	if len(starts) == 0 {
		return
	}
	next := oneOf(t.r, starts...)
	list, got := complete(t.variants[0].Parser, next.Span.Start)
	if !slices.ContainsFunc(list, func(c runtime.Completion) bool { return c.Symbol == next.Symbol }) {
		t.fail(fmt.Sprint("Complete at ", next.Span.Start), "it does not offer %s: %s", next.Name, got)
	}
}

// isAfterSpace reports whether skipped text ends in a space that is in no comment.
func isAfterSpace(skipped string) bool {
	line := skipped[strings.LastIndexAny(skipped, "\r\n")+1:]
	return line != "" && strings.Trim(line, " ") == ""
}
