package bnf_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/bnf"
)

func read(text string) (*grammar.Grammar, error) {
	b, err := bnf.Read("g", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return b.Build()
}

// productions returns all but production 0, on one line.
func productions(g *grammar.Grammar) string {
	var all []string
	for p := 1; p < g.NumProductions(); p++ {
		all = append(all, g.Format(grammar.Production(p)))
	}
	return strings.Join(all, "; ")
}

// plain holds texts that are read without a warning, by their productions.
var plain = map[string][]string{
	"E → E '-' T; E → T; T → '(' E ')'; T → 'id'": {
		"E -> E - T | T\nT -> ( E ) | id",
		"E->E-T|T\nT→(E)|id",
		"\uFEFFE\u00a0::=\u00a0E - T\r\n| T\r\n\r\nT\u200b ⟶ ( E )\r\n\t–> id\r\n",
		"E -> E - T |\n  T\nT ->\n  ( E )\nT \uF0AE id",
		"1. E -> E - T\n2) E -> T\n(3) T -> ( E )\n4    | id",
		"• E -> E - T ∣ T\n- T -> ( E ) | id",
		"# sums\n/* a -> b\n*/\nE -> E - T  // minus\n | T # just a term\nT -> ( E ) /* it's nested */ | id",
		"E -> E ‘-’ T | T\nT -> “(” E \")\" | 'id'",
		"E' -> E\nE -> E - T | T\nT -> ( E ) | id",
		"0: S′ -> E $\nE -> E - T | T\nT -> ( E ) | id",
		"E -> E - T | T\nT -> ( E ) | id\nE' -> E",
	},
	"S → 'a' S; S → ε": {
		"S -> a S | ε", "S -> a S | ϵ", "S -> a S|λ", "S -> a S | epsilon", "S -> a S |", "S -> a S\nS ->",
		`S ::= a S | ""`,
	},
	"E → 'a' E'; E' → '+' E''; E'' → 'b'": {"E -> a E′\nE’ -> +E″\nE'' -> b"},
	"<a b> → <c> '<' <c> '>' <c>; <a b> → <c> '<=' <c>; <c> → 'x'": {
		"<a b> ::= <c> < <c> > <c> | <c> <= <c>\n<c> ::= x",
		"<a  b>::=<c><<c>><c>|<c><=<c>\n< c >::=x",
		"⟨a b⟩ → ⟨c⟩ < < c > > <c> | <c> <= <c>\n⟨c⟩ → x",
	},
	"E → E '<' E '>' 'x'; E → 'x'":       {"E -> E < E > x | x"},
	"S → '|' '->' 'S' 'ε' '$' 'error'":   {`S -> '|' "->" 'S' 'ε' '$' error`},
	`S → '\'' '\'' '\'' '\\' '\\' '\n'`:  {`S -> ''' "'" '\'' '\' '\\' '\n'`},
	"if-stmt → 'ELSE' 'a-word' ':=' '#'": {"if-stmt -> ELSE a-word := #"},
	"D → '0'; D → '1'; D → '2'":          {"D -> 0 |\n  1 | 2"},
}

func TestPlainReadings(t *testing.T) {
	for want, texts := range plain {
		for _, text := range texts {
			g, err := read(text)
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if got := productions(g); got != want || len(g.Warnings()) > 0 {
				t.Errorf("%q: got %s, %v; want %s", text, got, g.Warnings(), want)
			}
		}
	}
}

// doubtful holds texts with a warning, and each as rewritten by its advice.
var doubtful = []struct{ text, reading, warning, mended string }{
	{"S -> aSb | c", "S → 'aSb';", "g:1: aSb is read as one terminal; write a S b", "S -> 'aSb' | a S b"},
	{"S -> aSb\n| ab", "S → 'ab'", "g:2: ab is read as one terminal; write a b", "S -> a S b | a b"},
	{"E -> x\nE' -> +EE'|ε", "'+' 'EE\\''", "g:2: EE' is read as one terminal; write E E'", "E -> x E'\nE' -> +E E'|ε"},
	{"S -> 0S1 | ε", "'0S1'", "write 0 S 1", "S -> 0 S 1 | ε"},
	{"S -> a B", "'a' 'B'", "B has no rule", "S -> a 'B'"},
	{"<s> ::= <nmae>", "'<nmae>'", "<nmae> has no rule", "<s> ::= '<nmae>'"},
	{"S -> expr\n<expr> -> x", "S → 'expr'", "write <expr> for that rule", "S -> <expr>\n<expr> -> x"},
	{"S -> S-list | x", "S '-' 'list'", "S-list has no rule", "S -> S - list | x"},
	{"S -> a-z", "'a-z'", "write out a range", "S -> a - z"},
	{"S -> a $", "S → 'a'", "$ is read as the end", "S -> a"},
	{"S -> a $ | b", "'a' '$'", "$ is read as a terminal", "S -> a '$' | b"},
	{"S -> a S $ | $", "'a' S '$'", "$ is read as a terminal", "S -> a S '$' | '$'"},
	{"S -> λ x . S | x", "'λ' 'x'", "λ beside other symbols", "S -> 'λ' x . S | x"},
	{"S -> a ε", "S → 'a'", "ε beside other symbols", "S -> a | ε"},
	{"S -> a | ∈", "'∈'", "write ε", "S -> a | ε"},
	{"S -> S || S | a", "S '||' S", "|| is read as a terminal", "S -> S '||' S | a"},
	{"S -> a*-b", "'*-'", "*- is read as one terminal", "S -> a * - b"},
	{"S -> a* b", "'a' '*' 'b'", "a repetition", "S -> a '*' b"},
	{"S -> a { , a }", "'{'", "a repetition", "S -> a '{' , a }"},
	{"S -> ( a | b )", "S → '(' 'a';", "a group of choices", "S -> '(' a | b )"},
	{"S -> A ;\nA -> a ;", "A ';'", "ends every rule", "S -> A\nA -> a"},
	{"S -> A,\nA -> a", "A ','", "ends this rule", "S -> A\nA -> a"},
	{"S -> a # b", "S → 'a'", "is read as a comment", "S -> a '#' b"},
	{"S -> x | S  //  S", "S → S", "is read as a comment", "S -> x | S '//' S"},
	{"S -> a   (1)", "S → 'a'", "is skipped", "(1) S -> a"},
	{"S -> a\n  b", "S → 'a' 'b'", "g:2: this line is read as more", "S -> a\n | b"},
	{"S -> a |\nb", "S → 'b'", "g:2: this line is read as an alternative", "S -> a |\n b"},
	{"S ->\n | a", "S → ε;", "g:1: S gets an empty alternative", "S -> ε\n | a"},
}

func TestWarnings(t *testing.T) {
	for _, c := range doubtful {
		g, err := read(c.text)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		if !strings.Contains(productions(g), c.reading) || !strings.Contains(fmt.Sprint(g.Warnings()), c.warning) {
			t.Errorf("%q: got %s, %v", c.text, productions(g), g.Warnings())
		}
		if g, err := read(c.mended); err != nil {
			t.Errorf("%q: %v", c.mended, err)
		} else if len(g.Warnings()) > 0 {
			t.Errorf("%q: %v", c.mended, g.Warnings())
		}
	}
}

var malformed = map[string]string{
	"// nothing":          "g:1: there is no rule",
	"| a":                 "is not a rule",
	"Grammar one\nS -> a": "g:1: ",
	"S -> a\nb c":         "another alternative with |",
	"S -> a\nT => b":      "g:2: => is not an arrow",
	"S -> a |\nT: b":      "g:2: : is not an arrow",
	"a S -> b":            "want one name before the arrow",
	"S -> A, A -> a":      "give each rule a line of its own",
	"S -> a\n | 'b":       "g:2: this ' is never closed",
	"S -> 0 | ... | 9":    "an ellipsis",
	"S -> a\n/* b":        "g:2: this comment is never closed",
	"S -> a /* b":         "not closed on its line",
	"%left +\nS -> a":     "no directives",
	"S -> a\nS -> \xe5":   "g:2: this line is not valid UTF-8",
	"S -> \uF065":         "U+F065",
	"S -> a\nT -> T b":    "g:2: rule T derives no sentence",
}

func TestErrors(t *testing.T) {
	for text, want := range malformed {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// FuzzRead checks that a text is refused at one of its lines, or else that its
// grammar can be read again as it prints itself.
func FuzzRead(f *testing.F) {
	for _, texts := range plain {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for _, c := range doubtful {
		f.Add(c.text)
	}
	for text := range malformed {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, err := read(text)
		if err != nil {
			var d grammar.Diagnostic
			lines := 1 + strings.Count(text, "\n") + strings.Count(text, "\r")
			if !errors.As(err, &d) || d.Location.File != "g" || d.Location.Line < 1 || d.Location.Line > lines {
				t.Fatalf("got %v", err)
			}
			return
		}
		printed := strings.ReplaceAll(g.String(), "’", `\u2019`) // which would close a quote
		if _, err := read(printed); err != nil {
			t.Fatalf("%s\nis not read again: %v", printed, err)
		}
	})
}
