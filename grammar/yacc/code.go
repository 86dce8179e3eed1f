package yacc

import (
	"regexp"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A language says how to find the end of a block of code.
type language int

const (
	likeC  language = iota // C, C++, D or Java, as Bison reads them
	golang                 // which has strings in backquotes
	rust                   // in which grmtools counts braces, and heeds nothing else
)

var packageClause = regexp.MustCompile(`(?m)^(?:%\{)?[ \t]*package[ \t]+\w+[ \t]*(?:$|/[/*]|%\})`)

// languages returns those that the code in a file may be in, the likelier first.
// Rust is not among them: a file for grmtools shows itself before its first action.
func languages(text string) (likely, other language) {
	if packageClause.MatchString(text) {
		return golang, likeC
	}
	return likeC, golang
}

// code takes a block in braces, or a prologue.
func (s *scanner) code() {
	line := s.line
	prologue := strings.HasPrefix(s.rest, "%{")
	s.take(strings.IndexByte(s.rest, '{') + 1)
	depth := 1
	for s.rest != "" {
		switch piece := s.piece(); {
		case prologue:
			if piece == "%" && strings.HasPrefix(s.rest, "}") {
				s.take(1)
				return
			}
		case piece == "{", piece == "<%":
			depth++
		case piece == "%>":
			depth--
		case piece == "}":
			depth--
			if depth <= 0 {
				return
			}
		}
	}
	s.fail(line, "this code is never closed")
}

// piece takes a comment, literal, word or operator of code, and returns it.
func (s *scanner) piece() string {
	before := s.rest
	switch s.language {
	case likeC:
		s.pieceOfC()
	case golang:
		s.pieceOfGo()
	case rust:
		s.take(1)
	}
	return before[:len(before)-len(s.rest)]
}

func (s *scanner) pieceOfC() {
	start := s.rest[:min(2, len(s.rest))]
	switch {
	case start == "//":
		for strings.HasSuffix(strings.TrimRight(s.takeLine(), " \t"), `\`) && s.rest != "" {
			s.take(1) // the comment goes on in the next line
		}
	case start == "<%" && !strings.HasPrefix(s.rest, "<%}"), start == "%>", start == "<<":
		s.take(2)
	case strings.HasPrefix(s.rest, `R"(`):
		s.takeThrough(3, `)"`, "string")
	default:
		s.commonPiece()
	}
}

func (s *scanner) pieceOfGo() {
	if s.rest[0] == '`' && strings.Contains(s.rest[1:], "`") {
		s.takeThrough(1, "`", "string")
	} else {
		s.commonPiece()
	}
}

// commonPiece takes a piece of a kind that C and Go share.
func (s *scanner) commonPiece() {
	switch c := s.rest[0]; {
	case s.comment():
	case c == '"' || c == '\'':
		if n := quotedLength(s.rest); n > 0 {
			s.take(n)
		} else { // in a preprocessor's text, say; the rest of the line means nothing
			s.takeLine()
		}
	case '0' <= c && c <= '9':
		s.takeWhile(func(r rune) bool { return cfg.IsWordRune(r) || r == '\'' }) // as in 1'000
	case cfg.IsWord(s.rest[:1]):
		s.takeWhile(cfg.IsWordRune)
	default:
		s.take(1)
	}
}
