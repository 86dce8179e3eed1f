package input_test

import (
	"encoding/binary"
	"errors"
	"testing"
	"unicode/utf16"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/input"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
)

// wordScanner returns a scanner of words, in whose texts @name includes a file.
func wordScanner(t *testing.T) (*lexer.Scanner, *lexer.Lexer) {
	b := testkit.Builder(`%token word \pL+; s: word*`)
	b.Skip(`@\S+`, grammar.Include(`[^@]+`))
	l := testkit.Must(lexer.Compile(hidden.Open(testkit.Must(b.Build())(t))))(t)
	s := new(lexer.Scanner)
	s.Init(l)
	return s, l
}

// readAll notes all the tokens of an input whose text s has, and returns those before End.
func readAll(s *lexer.Scanner, in input.Input) (tokens []lexer.Token) {
	var at lexer.Cursor
	s.Start(&at)
	for {
		c := in.Tokens().Choose(at, nil)
		in.Note(c.Token)
		if c.Symbol == cfg.End {
			return tokens
		}
		tokens = append(tokens, c.Token)
		at = c.After
	}
}

func wide(order binary.AppendByteOrder, text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func TestLoadHidesHowATextWasSaved(t *testing.T) {
	const text = "a\n é 𝒜\n"
	s, _ := wordScanner(t)
	var in input.Text
	for _, saved := range []string{
		text, "\uFEFF" + text, "a\r\n é 𝒜\r\n", "a\r é 𝒜\r",
		wide(binary.LittleEndian, text), wide(binary.BigEndian, text),
	} {
		if err := in.Load(s, saved, &input.Options{Filename: "f", MaxBytes: len(saved)}); err != nil {
			t.Fatalf("%q: %v", saved, err)
		}
		var got string
		for _, token := range readAll(s, &in) {
			span := in.Span(token.Start, token.End)
			got += span.Text() + "@" + span.Pos().String() + " "
		}
		if want := "a@f:1:1 é@f:2:2 𝒜@f:2:4 "; got != want {
			t.Errorf("%q: %s, want %s", saved, got, want)
		}
		s.Release()
		in.Release()
	}
}

func TestSpansHaveTheTextAsItWasGiven(t *testing.T) {
	s, _ := wordScanner(t)
	var in input.Text
	if err := in.Load(s, "a\rb \r", &input.Options{MaxBytes: 100}); err != nil {
		t.Fatal(err)
	}
	readAll(s, &in)
	if b := in.Span(2, 3); b.Leading() != "\r" || b.Trailing() != " \r" {
		t.Errorf("b is between %q and %q", b.Leading(), b.Trailing())
	}
	if b := in.Copy().Span(2, 3); b.Text() != "b" || b.Leading() != "" {
		t.Errorf("a copy has %q after %q", b.Text(), b.Leading())
	}
	if got := in.Span(2, 1); got != (source.Span{Start: 1, End: 1, File: in.File()}) {
		t.Errorf("bounds that cover nothing are at %d to %d", got.Start, got.End)
	}
}

func TestLoadRefuses(t *testing.T) {
	s, _ := wordScanner(t)
	for _, text := range []string{
		"0123456789a",
		wide(binary.LittleEndian, "abcde"), // too long as it is given
		wide(binary.LittleEndian, "世世世世"),  // and once it is decoded
	} {
		var limit *fault.Limit
		err := new(input.Text).Load(s, text, &input.Options{MaxBytes: 10})
		if !errors.As(err, &limit) || limit.Max != 10 {
			t.Errorf("%q in 10 bytes: %v", text, err)
		}
	}
	var syntax *fault.Syntax
	broken := wide(binary.BigEndian, "a\nbc") + "\xdc\x00"
	err := new(input.Text).Load(s, broken, &input.Options{Filename: "f", MaxBytes: 100})
	if !errors.As(err, &syntax) || syntax.Pos.String() != "f:2:3" {
		t.Errorf("half a surrogate pair: %#v", err)
	}
}
