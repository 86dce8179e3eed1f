package syntax_test

import (
	"fmt"
	"go/constant"
	"go/scanner"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/examples/golang/syntax"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
)

func inFunction(statement string) string { return "package p; func _() { " + statement + " }" }

// These are corners of the language that GOROOT has seldom or never.
func TestCorners(t *testing.T) {
	const statements = `type T[P *C] int
		type T[P (C)] int
		type T[P *C | D] int
		type T[P *C,] int
		type T[P *C | ~int] int
		type T[P *struct{}] int
		type T[P interface{ *C }, Q, R []P] = map[Q]R
		type T[P []int] int
		type T struct { a [N]int; b[N]; *c[N] "tag"; p.d[N, M]; e, f []g }
		type T func(a [N]int, b, c []int, d ...e) (f[N], g)
		type T func(a[N], p.b, (c), ...d) func() (e)
		type T interface { m(); ~int | (string); p.I[T]; func() }
		var c chan<- chan int
		var c chan (<-chan int)
		var c <-chan <-chan int
		var c chan<- <-chan int
		_ = <-chan int(c)
		_ = (<-chan int)(c)
		_ = make(<-chan <-chan int)
		_ = *[]int(p)
		_ = (**[2]int)(p,)
		_ = func() int(f)
		_ = (func())(f)
		_ = []func(){f}
		_ = interface{ m() }.m
		_ = (*struct{ T }).m
		_ = f[[]int, *T,](x...,)
		_ = [...]p.T[int]{1: {}, {a: {}},}
		_ = a &^ -b << c == d || !e && <-f < ^g
		_ = a[:][b:][:c][:c:d]
		if x == (T{}) {} else if ; []int{1}[0] == y {}
		if f(T{}) && func() bool { return T{} == x }() {}
		for range struct{}{} {}
		for i := range x {}
		for ;; {}
		switch x := y; x := x.(type) { case nil, []int: ; default: f() }
		switch ; {}
		select { case a, b := <-c: case c <- 1: ; case (<-c): }
		L: M: ; N:`
	for statement := range strings.Lines(statements) {
		checkValid(t, statement, inFunction(strings.TrimSpace(statement)))
	}
	for _, text := range []string{
		"package p",
		"\uFEFFpackage p // é",
		"package p\r\nvar größe = `a\r\nb` /*\r\n*/ var x int\r\n",
		"package p; import (); import (. \"a\"; _ `b`); func f(); func (T[_]) m()",
	} {
		checkValid(t, text, text)
	}
}

func TestMistakes(t *testing.T) {
	const statements = `_ = a--b
		_ = a<-b
		_ = a /*p
		_ = f(){}
		_ = a[b::c]
		if x == T{} {}
		if x := 1 {}
		go f
		defer (f())
		var x
		var f func(a, b int, c)
		var f func(a ...int, b int)
		var type int
		switch { case a: f() case b: }
		switch { case a: L: case b: }`
	for statement := range strings.Lines(statements) {
		text := inFunction(strings.TrimSpace(statement))
		_, want := reference(text)
		_, got := newParser(t).Parse(text)
		if got == nil || want == nil {
			t.Errorf("%s: got %v, and go/parser %v", text, got, want)
		}
	}
}

// isLiteral reports whether go/scanner reads all of text as one literal.
func isLiteral(text string) bool {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", 1, len(text)), []byte(text), nil, 0)
	_, kind, literal := s.Scan()
	if !kind.IsLiteral() || literal != text || s.ErrorCount > 0 {
		return false
	}
	// It does not check the digits of one such as 0o8i.
	return kind != token.IMAG || constant.MakeFromLiteral(text, kind, 0).Kind() != constant.Unknown
}

func TestLiteralsAgreeWithScanner(t *testing.T) {
	r := rand.New(rand.NewPCG(18, 3))
	numbers := strings.Fields("0 0 1 7 8 _ . e p - i f 0x 0b 0o")
	quoted := strings.Fields(`\ \ \x \u \U00 00 10 11 d7 d8 e0 ffff 3 4 77 n é ' "`)
	literals := 0
	for i := range testkit.Rounds(10_000) {
		quote := []string{"", "'", `"`}[i%3]
		parts := quoted
		if quote == "" {
			parts = numbers
		}
		text := quote
		for range 1 + r.IntN(5) {
			text += parts[r.IntN(len(parts))]
		}
		text += quote
		tree, err := newParser(t).Parse("package p; var _ = " + text)
		got := err == nil && tree.At(tree.Len()-1).Text() == text && tree.At(tree.Len()-1).IsToken()
		if got != isLiteral(text) {
			t.Errorf("%s is a literal: got %v", text, got)
		}
		if got {
			literals++
		}
	}
	if literals < 1000 {
		t.Errorf("only %d were literals", literals)
	}
}

func TestLinear(t *testing.T) {
	p := newParser(t)
	parse := func(text string, opts ...runtime.Option) error {
		_, err := p.Parse(text, opts...)
		return err
	}
	for _, pump := range []testkit.Pump{
		{"package p; func f(", "a, ", "b int)"},
		{"package p; func f(", "a [N]int, ", ")"},
		{"package p; type T[P ", "*(", "C", ")", "] int"},
		{"package p\nvar v = T{\n", "\t{1, 2,\n", "}\n"},
		{"package p\nfunc f() {\n\tswitch {\n", "\tcase a:\n\t\tb()\n", "}\n"},
	} {
		testkit.Linear(t, parse, pump, runtime.Repair())
	}
}

func ExampleTable() {
	p, _ := cst.NewParser(syntax.Table())
	tree, _ := p.Parse("package p\n\nfunc max[T ~int](a, b T) T {\n\tif a > b { return a }\n\treturn b\n}\n")
	for n := range tree.Root().All() {
		switch n.Name() {
		case "FunctionDecl":
			fmt.Println(n.Field("name").Text(), n.Field("signature").Field("parameters").Text())
		case "ParameterDecl":
			fmt.Println(slices.Collect(n.Fields("names")), n.Field("type"))
		case "IfStmt":
			fmt.Println(n.Field("condition"))
		}
	}
	// Output:
	// max (a, b T)
	// ["a" "," "b"] "T"
	// (BinaryExpr "a" ">" "b")
}

func TestIELRHasNoMoreStates(t *testing.T) {
	lalr := syntax.Table().Automaton()
	ielr := testkit.Must(lr.Build(syntax.Table().Grammar(), lr.IELR1))(t)
	if ielr.NumStates() != lalr.NumStates() {
		t.Errorf("IELR(1) has %d states, and LALR(1) %d", ielr.NumStates(), lalr.NumStates())
	}
}
