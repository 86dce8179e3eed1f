// Package lexer is the lexer: it cuts text into tokens by a grammar's lexicon.
// Package runtime parses with it, and package lex offers it on its own.
//
// It has two ways of working. [Scanner.Choose] defines what the next token is,
// with every feature. [Scanner.Next] finds the same token in
// the common case, where the longest match needs no backing up and has no
// effect on the lexer, and leaves the rest to Choose.
package lexer

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/dfa"
	"github.com/viable-go/viable/internal/prose"
)

// A Lexer is a compiled lexicon. It is immutable.
type Lexer struct {
	// Invalid is the symbol of text that is no token. It is S', for which no
	// state has an action, so a parser stops at it with no test of its own.
	Invalid cfg.Symbol

	g     *cfg.Grammar
	dfa   *dfa.DFA
	rules []rule

	// foldCRLF says that CR LF is read as LF, so that files from Windows give
	// the same tokens. A grammar that needs a \r sees line ends as they are.
	foldCRLF bool
	indents  bool                      // indentation is significant
	supplies bool                      // some token can be completed by a final newline
	effects  map[cfg.Symbol][]dfa.Rule // the rules that change modes or brackets
	starts   []Starts                  // by mode
	Fast     FastTable                 // nil if every token, even End, takes Choose
}

type rule struct {
	*cfg.LexRule
	reserved bool // no other rule may have the same text
	keyword  bool // it ends in a word, which no letter may follow
	endsLine bool // it spells out a newline, which the end of the text can stand for
}

// Compile returns the lexer of g. An error is a grammar.Diagnostic.
func Compile(g *cfg.Grammar) (*Lexer, error) {
	d, limit := dfa.Compile(&g.Lexicon)
	if limit != nil {
		r := &g.Lexicon.Rules[limit.Rule]
		what := "the pattern to skip"
		if r.Symbol != cfg.None {
			what = "token " + g.Name(r.Symbol)
		}
		return nil, grammar.Diagnostic{
			Location: grammar.Location(r.Site.Place()),
			Message:  prose.Printable(fmt.Sprintf("%v, because of %s `%s`; simplify the pattern, or use the option Match", limit, what, r.Pattern)),
		}
	}
	l := &Lexer{Invalid: g.Prods[0].LHS, g: g, dfa: d, rules: make([]rule, len(g.Lexicon.Rules)), foldCRLF: true, indents: g.Lexicon.Newline != cfg.End}
	for i := range l.rules {
		r := &g.Lexicon.Rules[i]
		word := cfg.IsWord(r.Literal)
		l.rules[i] = rule{LexRule: r, reserved: word && !r.Soft, keyword: endsInWord(r.Literal)}
		l.rules[i].endsLine = strings.Contains(r.Literal, "\n") || r.Regexp != nil && spellsLF(r.Regexp)
		l.supplies = l.supplies || r.Symbol != cfg.None && (l.rules[i].endsLine || r.Match != nil)
		if r.Pop || r.Push >= 0 || r.Bracket != 0 {
			if l.effects == nil {
				l.effects = map[cfg.Symbol][]dfa.Rule{}
			}
			l.effects[r.Symbol] = append(l.effects[r.Symbol], dfa.Rule(i))
		}
		if strings.Contains(r.Literal, "\r") || r.Regexp != nil && needsCR(r.Regexp) {
			l.foldCRLF = false
		}
	}
	l.buildFastTable()
	return l, nil
}

// endsInWord accepts if, #if and not in; but not x or \n, which may well stand
// before a letter.
func endsInWord(literal string) bool {
	word := literal[len(strings.TrimRightFunc(literal, cfg.IsWordRune)):]
	return cfg.IsWord(word) && utf8.RuneCountInString(word) > 1
}

// Matching returns the terminals that match all of text, in any mode.
func (l *Lexer) Matching(text string) (terminals []cfg.Symbol) {
	for mode := range l.dfa.Starts {
		for _, r := range l.dfa.Matches(text, mode) {
			terminals = append(terminals, l.rules[r].Symbol)
		}
	}
	return terminals
}

// A Token is a terminal and where it is. The NEWLINE and DEDENT of significant
// indentation have no text. Their Start is where they are noticed, and their
// End is that of the token before, so that they lengthen no span.
type Token struct {
	Symbol     cfg.Symbol
	Start, End int32
}

// A Cursor is a place between tokens, with all that the lexer knows there. It
// is a value: scanning can go on from it any number of times.
type Cursor struct {
	Offset int
	modes  *modeStack // nil for the main mode
	layout
	supplied bool // the newline that the text lacks at its end has been supplied
}

type modeStack struct {
	mode  int
	below *modeStack
}

func (c *Cursor) mode() int {
	if c.modes == nil {
		return 0
	}
	return c.modes.mode
}

// A Scanner reads one text at a time, and keeps its storage for the next.
type Scanner struct {
	*Lexer

	// Unfinished says that the text is still being typed, so that Choose closes
	// no line or block at its end.
	Unfinished bool

	guide func(cfg.Symbol) bool // see Guide

	Source    string
	crlf      bool // the text may have a CR LF to fold
	used      bool // Choose has been
	folded    foldedText
	completed Token // the latest that was given the final newline
	reader
	matcher
}

const byteOrderMark = "\uFEFF"

// Reset makes s, which is new or released, read text with l. The text is shorter
// than 2 GiB.
func (s *Scanner) Reset(l *Lexer, text string) {
	s.Lexer = l
	s.Source = text
	s.Unfinished = false
	s.frontier = 0
	s.crlf = l.foldCRLF && strings.IndexByte(text, '\r') >= 0
	if s.crlf && LineEnd(text) == '\r' {
		s.Source = strings.ReplaceAll(text, "\r", "\n") // the offsets stay the same
	}
	s.Offset = 0
	if strings.HasPrefix(text, byteOrderMark) {
		s.Offset = len(byteOrderMark)
	}
	if l.Fast != nil {
		s.Starts = &l.starts[0]
	} else {
		s.Starts = &noStarts
		s.frontier = math.MaxInt
		s.at.broken = l.indents
		s.at.lineStart = int32(s.Offset)
	}
}

// Release drops all that s knows of its text.
func (s *Scanner) Release() {
	s.Source = ""
	if s.used { // a short parse would notice the time that this takes
		*s = Scanner{guide: s.guide, matcher: matcher{last: run{candidates: s.last.candidates}, trail: s.trail[:0]}}
	}
}

// char returns the character at offset i, and its size, which is 0 if it is
// not valid UTF-8.
func (s *Scanner) char(i int) (c rune, size int) {
	switch c = rune(s.Source[i]); {
	case c == '\r' && s.crlf && strings.HasPrefix(s.Source[i+1:], "\n"):
		return '\n', 2
	case c < utf8.RuneSelf:
		return c, 1
	}
	c, size = utf8.DecodeRuneInString(s.Source[i:])
	if size == 1 {
		return c, 0
	}
	return c, size
}
