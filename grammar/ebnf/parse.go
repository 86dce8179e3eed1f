package ebnf

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"text/scanner"

	"golang.org/x/exp/ebnf"

	"github.com/viable-go/viable/internal/model/grammarfile"
)

// As in package grammar's own notation.
const (
	maxNesting   = 100
	maxOperators = 1000
)

// standIn replaces the bytes that are not UTF-8. They may be in comments, and
// are refused elsewhere.
const standIn = "\uFFFF"

// parse is ebnf.Parse, with a grammar.Diagnostic for every error.
func parse(name, text string) (ebnf.Grammar, error) {
	text = strings.ToValidUTF8(text, standIn)
	if err := checkTokens(name, text); err != nil {
		return nil, err
	}
	productions, err := ebnf.Parse("-", strings.NewReader(text))
	if err != nil {
		line, message := splitError(err)
		return nil, grammarfile.Errorf(name, line, "%s", message)
	}
	return productions, nil
}

// checkTokens refuses what ebnf.Parse would print to standard error, or recurse
// on without bound.
func checkTokens(name, text string) error {
	var s scanner.Scanner
	var err error
	s.Init(strings.NewReader(text))
	s.Error = func(s *scanner.Scanner, message string) {
		if err == nil {
			line := cmp.Or(s.Line, s.Pos().Line)
			err = grammarfile.Errorf(name, line, "%s", message)
		}
	}
	var depth, operators int
	for t := s.Scan(); t != scanner.EOF && err == nil; t = s.Scan() {
		switch t {
		case '(', '[', '{':
			depth++
			operators++
		case ')', ']', '}':
			depth = max(0, depth-1)
		case '.':
			operators = 0
		case scanner.Char:
			s.Error(&s, `a literal is in double quotes, as in "+"`)
		case scanner.String:
			if _, bad := strconv.Unquote(s.TokenText()); bad != nil {
				s.Error(&s, "this literal has a bad escape")
			}
		}
		if strings.Contains(s.TokenText(), standIn) {
			s.Error(&s, "invalid UTF-8 outside a comment; save the file as UTF-8")
		}
		if depth > maxNesting || operators > maxOperators {
			s.Error(&s, fmt.Sprintf("a production may have %d brackets, nested %d deep", maxOperators, maxNesting))
		}
	}
	return err
}

var parseError = regexp.MustCompile(`(?s)^-(?::(\d+):\d+)?: (.*?)(?: \(and \d+ more errors\))?$`)

// splitError takes apart an error of ebnf.Parse, which has its position only in
// its text.
func splitError(err error) (line int, message string) {
	m := parseError.FindStringSubmatch(err.Error())
	if m == nil {
		return 1, err.Error()
	}
	line, _ = strconv.Atoi(cmp.Or(m[1], "1"))
	return line, strings.ReplaceAll(m[2], `""`, `"`)
}
