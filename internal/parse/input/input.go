// Package input has the kinds of input that a parse can read, behind one interface: a
// [Text], a [Stream], a text with all that it includes, and a [Queue] of the user's tokens.
//
// Encodings, files and waiting for more input are dealt with here. The rest of a parse
// knows only terminals and offsets.
package input

import (
	"math"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/scan/text"
)

// An Input is where a parse gets its tokens.
type Input interface {
	// Tokens returns the tokens, to be looked at.
	Tokens() lexer.Tokens
	// Take says that the parse has come to a choice. It returns the token if that is the
	// user's own, which is good until the next call. It returns an error if the input has
	// failed there, so that the choice is not to be trusted.
	Take(*lexer.Choice) (*source.Token, error)

	Places
}

// Places say where in the user's files the offsets of a parse are.
type Places interface {
	// Span returns the span with the bounds of a token or an event.
	Span(start, end int32) source.Span
	// Note records a token, so that spans can tell what lies between two.
	Note(lexer.Token)
	// Forget drops the tokens that were noted from an offset onwards.
	Forget(offset int32)
}

// Copyable are places that can outlive their parse.
type Copyable interface {
	Places
	// Copy returns the same places, in which no token has been noted.
	Copy() Copyable
}

// MaxOffset bounds the size of an input: offsets are kept in 32 bits, which halves the stack.
const MaxOffset = math.MaxInt32 - 1<<16

// Options are the user's choices that concern the input.
type Options struct {
	Filename string
	MaxBytes int
	Trivia   bool // spans are to know what lies between tokens
	Open     Opener
}

// A Text is an input that is one string. It keeps its storage for the next.
type Text struct {
	scanner *lexer.Scanner
	name    string
	base    *source.Base // nil unless the text is a part of the input
	file    *source.File // made when first needed
}

// Load gives the scanner all of an input, which is decoded if it is UTF-16.
func (t *Text) Load(scanner *lexer.Scanner, input string, o *Options) error {
	t.scanner = scanner
	t.name = o.Filename
	if utf16text.Marked(input) && !scanner.Text.Verbatim && len(input) <= o.MaxBytes {
		var err error
		input, err = utf16text.Prefix(input)
		if err != nil {
			return fault.Unreadable(source.NewFile(t.name, input, false).Span(len(input), len(input)), err.Error(), nil)
		}
	}
	if len(input) > o.MaxBytes {
		return &fault.Limit{At: source.NewFile(t.name, "", false).Span(0, 0), Option: "MaxBytes", Max: o.MaxBytes}
	}
	scanner.Text.Load(input)
	return nil
}

// Open gives the scanner a part of an input, whose rest is in more.
func (t *Text) Open(scanner *lexer.Scanner, part string, more text.Source) {
	t.scanner = scanner
	scanner.Text.Open(part, more)
}

// Release drops every reference to the input.
func (t *Text) Release() { *t = Text{} }

func (t *Text) Tokens() lexer.Tokens { return t.scanner }

func (t *Text) Take(*lexer.Choice) (*source.Token, error) { return nil, nil }

// File returns the file that spans refer to.
func (t *Text) File() *source.File {
	if t.file == nil {
		t.makeFile()
	}
	return t.file
}

func (t *Text) makeFile() {
	t.file = source.NewFile(t.name, t.scanner.Text.Given().Bytes, t.scanner.Text.Verbatim)
	if t.base != nil {
		t.file.Partial = true
		t.file.Base = *t.base
	}
}

func (t *Text) Span(start, end int32) source.Span {
	f := t.File()
	return f.Span(f.Base.Offset+int(min(start, end)), f.Base.Offset+int(end))
}

func (t *Text) Note(token lexer.Token) {
	if token.Symbol == cfg.End {
		token.End++
	}
	if token.HasText() {
		t.File().Note(token.Start, token.End)
	}
}

func (t *Text) Forget(offset int32) { t.File().Forget(offset) }

func (t *Text) Copy() Copyable { return &Text{file: t.File().WithoutTokens()} }
