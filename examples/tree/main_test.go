package main

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/viable-go/viable/runtime/parsetest"
)

func TestStatements(t *testing.T) {
	p, err := newParser()
	if err != nil {
		t.Fatal(err)
	}
	k := parsetest.New(p)
	printed := cmp.Transformer("String", (*node).String)
	k.Value(t, "x = max(a, b + 1, f()) * 2;", &node{text: "(do (= x (* (max a (+ b 1) (f)) 2)))"}, printed)
	k.Value(t, "x = (a - b) / g(c); y = x;", &node{text: "(do (= x (/ (- a b) (g c))) (= y x))"}, printed)
	k.Tree(t, "", "(program)")
	k.Rejects(t, "x = f(a,);", "1:9", "NAME", "NUMBER", "'('")
	k.NoWarnings(t)
	k.Covered(t)
}
