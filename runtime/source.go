package runtime

import (
	"fmt"
	"math"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/window"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A source knows the input as users see it. It turns the bare symbols and offsets
// that the driver works with into Tokens and Spans.
type source struct {
	lang     *language
	settings *settings
	scanner  *lexer.Scanner
	env      *event.Env

	fed     bool           // tokens come from the user, not from the scanner
	current Token          // then, or if it is inserted, the one being shifted
	file    *File          // of the scanner's text, made when first needed
	window  *window.Window // that holds the text, unless it is the whole input
	splice  splice         // the files of the user's tokens
	whole   *assembly      // the files of the scanner's text, if the grammar has includes
}

func (s *source) init(lang *language, scanner *lexer.Scanner, env *event.Env) {
	s.lang = lang
	s.scanner = scanner
	s.env = env
	env.Text = func(e *event.Event) string {
		if s.fed || env.Inserted {
			return s.current.Text
		}
		return scanner.Text(tokenOf(e))
	}
}

// load makes text the input.
func (s *source) load(text string) {
	s.scanner.Reset(s.lang.lexer, text)
	s.connect(text)
}

// divide says which files the loaded text comes from.
func (s *source) divide(whole *assembly) {
	s.whole = whole
	s.file = whole.input
	s.scanner.Divide(whole.parts)
}

// resume makes the window of an item the input.
func (s *source) resume(it *item) {
	s.scanner.Resume(s.lang.partial(), it.window.Text(), it.at, it.more)
	s.connect(it.window.Text())
	s.window = it.window
	s.file = nil
	if s.settings.trivia && it.lastEnd > 0 { // the item before counts as one token
		s.knownFile().tokens = []bounds{{0, int32(it.lastEnd)}}
	}
}

// extend makes a longer text of the window the input. Spans that have been made keep
// the file that they have, since others may be reading it.
func (s *source) extend(text string) {
	s.scanner.Extend(text)
	s.connect(text)
	s.renewFile()
}

// forError returns span in a file that has as much of its line as a message shows.
func (s *source) forError(span Span) Span {
	if s.window == nil || span.file == nil || span.file.base != s.window.Base {
		return span
	}
	s.window.ShowLine()
	s.renewFile()
	span.file = s.knownFile()
	return span
}

// renewFile drops the file, which has less than the window.
func (s *source) renewFile() {
	shorter := s.file
	s.file = nil
	if shorter != nil && shorter.tokens != nil {
		s.knownFile().tokens = shorter.tokens
	}
}

// connect tells the scanner and the evaluator what they need of one another.
func (s *source) connect(text string) {
	if s.lang.lexer.HearsParser() {
		s.scanner.State = s.settings.state
		s.scanner.Tape, _ = s.settings.ctx.(*lexer.Tape)
	}
	s.env.Source = text
	s.env.Altered = s.scanner.Altered()
}

// beFed makes the user's tokens the input.
func (s *source) beFed() {
	s.fed = true
	s.env.Altered = cfg.AllSymbols
}

// release drops every reference to the input.
func (s *source) release() {
	s.scanner.State = nil
	s.scanner.Tape = nil
	s.scanner.Release()
	if s.fed || s.current.Span.file != nil {
		s.current = Token{}
		s.splice = splice{}
	}
	s.fed = false
	s.file = nil
	s.window = nil
	s.whole = nil
	s.settings = nil
	s.env.Source = ""
}

// knownFile returns the file being parsed, or nil if that is not known.
func (s *source) knownFile() *File {
	if s.file == nil && !s.fed {
		s.file = &File{name: s.settings.filename, text: s.env.Source, verbatim: s.lang.g.Lexicon.Verbatim}
		if s.window != nil {
			s.file.text = s.window.Text()
			s.file.base = s.window.Base
			s.file.partial = true
		}
	}
	return s.file
}

// span returns the span with the bounds of an event or token.
func (s *source) span(start, end int32) Span {
	if s.fed {
		return s.splice.span(min(start, end), end)
	}
	if s.whole != nil {
		return s.whole.span(min(start, end), end)
	}
	f := s.knownFile()
	return Span{Start: f.base.Offset + int(min(start, end)), End: f.base.Offset + int(end), file: f}
}

// offsets returns the bounds of a span in the scanner's text.
func (s *source) offsets(span Span) (start, end int) {
	if s.whole != nil {
		return s.whole.offsets(span)
	}
	f := s.knownFile()
	return int(f.local(span.Start)), int(f.local(span.End))
}

// Slice and Line make a source a diagnose.Text.
func (s *source) Slice(start, end int32) string { return s.span(start, end).Text() }
func (s *source) Line(offset int32) int         { return s.span(offset, offset).Pos().Line }

func tokenOf(e *event.Event) lexer.Token {
	return lexer.Token{Symbol: cfg.Symbol(e.Kind), Start: e.Start, End: e.End}
}

// shiftedBy returns the token that e shifts.
func (s *source) shiftedBy(e *event.Event) Token {
	if s.fed || s.env.Inserted {
		return s.current
	}
	return Token{Symbol: grammar.Symbol(e.Kind), Text: s.scanner.Text(tokenOf(e)), Span: s.span(e.Start, e.End)}
}

// chosen returns t, which was chosen at a cursor of in.
func (s *source) chosen(in lexer.Input, at lexer.Cursor, t lexer.Token) Token {
	if q, ok := in.(*tokenQueue); ok {
		return q.at(at.Offset).user
	}
	span := s.span(t.Start, max(t.Start, t.End))
	token := Token{Symbol: grammar.Symbol(t.Symbol), Text: s.scanner.Text(t), Span: span}
	if t.Symbol == s.lang.lexer.Invalid {
		token.Symbol = grammar.Error
	}
	return token
}

// admit checks a token of the user's, and returns it as the driver wants it.
func (s *source) admit(t *Token) (lexer.Token, error) {
	switch {
	case t.Symbol < 0 || t.Symbol == grammar.Error || int(t.Symbol) >= s.lang.g.NumTerminals:
		const format = "%v: token %q has symbol %d, which is not a terminal that a lexer can supply"
		return lexer.Token{}, fmt.Errorf(format, t.Span.Pos(), t.Text, t.Symbol)
	case t.Span.Start < 0 || t.Span.End < t.Span.Start:
		const format = "token %q has the span %d to %d, which is not one"
		return lexer.Token{}, fmt.Errorf(format, t.Text, t.Span.Start, t.Span.End)
	case t.Span.End > s.settings.maxBytes:
		return lexer.Token{}, &LimitError{Pos: t.Span.Pos(), Limit: "MaxBytes", Max: s.settings.maxBytes}
	}
	place, ok := s.splice.add(t.Span)
	if !ok {
		return lexer.Token{}, &LimitError{Pos: t.Span.Pos(), Limit: "MaxBytes", Max: math.MaxInt32 - 1}
	}
	return lexer.Token{Symbol: cfg.Symbol(t.Symbol), Start: place.start, End: place.end}, nil
}

// hold makes t the token that evaluators and errors are told about.
func (s *source) hold(t Token) { s.current = t }

// note records the bounds of a token for KeepTrivia, and reports whether it has.
// That comes before the token is shifted, so that the reductions before it know
// what follows them.
func (s *source) note(t lexer.Token) bool {
	if t.Symbol == cfg.End {
		t.End++
	}
	if s.fed || t.Start >= t.End {
		return false
	}
	if s.whole != nil {
		s.whole.note(t)
		return true
	}
	f := s.file
	if f == nil || len(f.tokens) == cap(f.tokens) {
		f = s.knownFile()
		f.tokens = slices.Grow(f.tokens, f.tokensToCome(t.End))
	}
	f.tokens = append(f.tokens, bounds{t.Start, t.End})
	return true
}

// unnote forgets the tokens from an offset onwards.
func (s *source) unnote(offset int32) {
	switch {
	case !s.settings.trivia:
	case s.whole != nil:
		s.whole.unnote(offset)
	case s.file != nil:
		s.file.forgetTokens(offset)
	}
}
