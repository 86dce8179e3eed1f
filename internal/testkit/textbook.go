package testkit

import "testing"

// A Textbook is a classroom grammar with its known figures.
type Textbook struct {
	Plain
	Class         string
	Counts        map[string]Counts // by "lr0", "slr1", "lalr1", "ielr1" and "lr1"
	Nullable      []string
	First, Follow map[string][]string
	Runs          []struct {
		Input        string
		Reductions   []int
		ErrorAtToken *int `json:"error_at_token"`
	}
	SLR1Table []map[string]string `json:"slr1_table"`
}

// MethodKeys names each of [Methods] as the shared files do.
var MethodKeys = []string{"lr0", "slr1", "lalr1", "ielr1", "lr1"}

// Textbooks returns the shared classroom grammars.
func Textbooks(t testing.TB) []Textbook {
	t.Helper()
	return ReadShared[[]Textbook](t, "textbook.json")
}

// Classroom grammars, written as for [Builder].
const (
	Expression   = "E: E '+' T | T; T: T '*' F | F; F: '(' E ')' | 'id'"
	Assignment   = "S: L '=' R | R; L: '*' R | 'id'; R: L"
	MergeClash   = "S: 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e'; A: 'c'; B: 'c'"
	DanglingElse = "S: 'if' 'p' S | 'if' 'p' S 'else' S | 'other'"
	Palindromes  = "S: 'a' S 'a' | 'b' S 'b' | ε"
)
