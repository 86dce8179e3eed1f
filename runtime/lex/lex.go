// Package lex runs a grammar's lexer on its own, to list the tokens of a text
// or to filter them on their way to a parser. A parser does not need it: it has
// the same lexer built in.
//
// All patterns are compiled to one DFA, and a text is read in linear time. The
// longest match wins; a tie goes to a literal, then to the first declared. A
// keyword of several letters never matches directly before another letter.
//
// A parser can do one thing more. Where the longest token cannot come next, it
// takes the longest that can, provided that cuts no word in two and takes no
// reserved word for a name.
//
// If the last line has no newline, a parser supplies one where the input cannot
// end without it. A Scanner does so where, anywhere in the grammar, the newline
// can follow the last token and the end of the input cannot. Tokens that no rule
// uses, which a filter is to drop, do not count as the last.
package lex

import (
	"errors"
	"math"

	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/runtime"
)

// A Lexer is the compiled tokens of a grammar. It is immutable, and safe for
// use by several goroutines at once.
type Lexer struct {
	lexer *lexer.Lexer
	g     *cfg.Grammar
	sets  *first.Sets
}

// Build returns the lexer of g. If that would have more than 20,000 states,
// the error is a [grammar.Diagnostic] that names the token to blame.
func Build(g *grammar.Grammar) (*Lexer, error) {
	if g == nil {
		return nil, errors.New("lex.Build: the grammar is nil; check the error from Builder.Build")
	}
	compiled, err := lexer.Compile(hidden.Open(g))
	if err != nil {
		return nil, err
	}
	return &Lexer{lexer: compiled, g: hidden.Open(g), sets: first.Build(g)}, nil
}

// Scan returns a scanner at the start of file.
func (l *Lexer) Scan(file *runtime.File) *Scanner {
	s := &Scanner{lexer: l, file: file, previous: cfg.None}
	if utf16text.Marked(file.Text()) { // NewFile could not decode it
		s.undecoded = file
		s.file = runtime.NewFile(file.Name(), "")
	}
	s.scanner.Init(l.lexer)
	s.scanner.Text.Load(s.file.Text())
	s.reader.Init(&s.scanner)
	s.scanner.Start(&s.at)
	return s
}

// A Scanner reads the tokens of one file. It is a [runtime.TokenSource].
type Scanner struct {
	lexer     *Lexer
	file      *runtime.File
	scanner   lexer.Scanner
	reader    lexer.Reader
	at        lexer.Cursor
	last      int           // where the last token starts
	previous  cfg.Symbol    // the last terminal that some rule uses, or None
	undecoded *runtime.File // a file of invalid UTF-16, until that is reported
}

// Next returns the next token, and at the end [grammar.End] again and again.
// For text that is no token it returns a [*runtime.SyntaxError], and the next
// call goes on after that text.
func (s *Scanner) Next() (runtime.Token, error) {
	if len(s.file.Text()) >= math.MaxInt32 {
		start := s.file.Span(0, 0).Pos()
		return runtime.Token{}, &runtime.LimitError{Pos: start, Limit: "MaxBytes", Max: math.MaxInt32 - 1}
	}
	if s.undecoded != nil {
		return s.refuseUndecoded()
	}
	before := s.at
	t := s.next()
	token := runtime.Token{
		Symbol: grammar.Symbol(t.Symbol),
		Text:   s.scanner.TextOf(t),
		Span:   s.file.Span(int(min(t.Start, t.End)), int(t.End)),
	}
	if t.Symbol != s.lexer.lexer.Invalid {
		s.last = token.Span.Start
		return token, nil
	}
	token.Symbol = grammar.Error
	return token, s.syntaxError(token, before)
}

// next returns the next token, which is the missing final newline if the text
// cannot end without it.
func (s *Scanner) next() lexer.Token {
	t, ok := s.reader.ReadOne(&s.at)
	if !ok {
		choice := s.scanner.Choose(s.at, nil)
		if choice.Symbol == cfg.End {
			choice = s.scanner.Choose(s.at, s.mayFollow)
		}
		t = choice.Token
		s.at = choice.After
	}
	isTerminal := t.Symbol != cfg.End && t.Symbol != s.lexer.lexer.Invalid
	if isTerminal && s.lexer.g.Symbols[t.Symbol].Reachable {
		s.previous = t.Symbol
	}
	return t
}

// mayFollow reports whether t comes after the previous terminal in some sentence.
func (s *Scanner) mayFollow(t cfg.Symbol) bool {
	g := s.lexer.g
	if t == cfg.End && g.EndAlias != cfg.End && s.mayFollow(g.EndAlias) {
		return true
	}
	sets := hidden.Open(s.lexer.sets)
	if s.previous != cfg.None {
		return sets.Follow().Row(int(s.previous)).Has(int(t))
	}
	for i := range g.Starts {
		start := g.StartSymbol(i)
		if sets.First.Row(int(start)).Has(int(t)) || t == cfg.End && g.Symbols[start].Nullable {
			return true
		}
	}
	return false
}

// refuseUndecoded reports where the UTF-16 is invalid, and gives up all the text.
func (s *Scanner) refuseUndecoded() (runtime.Token, error) {
	decoded, err := utf16text.Prefix(s.undecoded.Text())
	s.undecoded = nil
	span := runtime.NewFile(s.file.Name(), decoded).Span(len(decoded), len(decoded))
	token := runtime.Token{Symbol: grammar.Error, Span: span}
	return token, &runtime.SyntaxError{Pos: span.Pos(), Message: err.Error(), Found: token, Lexical: true}
}

// syntaxError says why the token that has just been read, after a cursor, is none.
func (s *Scanner) syntaxError(found runtime.Token, before lexer.Cursor) *runtime.SyntaxError {
	explainer := s.scanner.Explainer()
	wrong := s.scanner.Choose(before, nil)
	fault := explainer.Cause(&before, &wrong, func(offset int, _ cfg.Symbol) bool { return offset == s.last })
	s.at = s.scanner.Choose(before, nil).After
	message := fault.Message
	if message == "" {
		message = "unexpected " + prose.Excerpt(found.Text) + explainer.Remark(&wrong, nil)
	}
	return &runtime.SyntaxError{
		Pos:        s.file.Span(fault.Offset, fault.Offset).Pos(),
		Message:    message,
		Found:      found,
		Lexical:    true,
		Incomplete: fault.Incomplete,
	}
}
