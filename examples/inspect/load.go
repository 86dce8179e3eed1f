package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/grammar/bnf"
	"github.com/viable-go/viable/grammar/ebnf"
	"github.com/viable-go/viable/grammar/yacc"
	"github.com/viable-go/viable/internal/model/grammarfile"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/table"
)

type loaded struct {
	stdin     io.Reader
	file      string
	notation  grammarfile.Notation
	grammar   *grammar.Grammar
	automaton *lr.Automaton
	expect    yacc.Expect
	glr       bool
	blanks    []string // the name and then the text of each literal that is white space
}

// stdinName is what messages call standard input.
const stdinName = "stdin"

var notations = map[string]grammarfile.Notation{
	".bnf":  grammarfile.BNF,
	".ebnf": grammarfile.EBNF,
	".y":    grammarfile.Yacc,
	".yy":   grammarfile.Yacc,
	".ypp":  grammarfile.Yacc,
	".yacc": grammarfile.Yacc,
}

// text returns the text of a file, or for "-" of standard input, and sets l.file.
func (l *loaded) text(file string) (string, error) {
	if file == "-" {
		l.file = stdinName
		return grammarfile.Read(l.file, l.stdin)
	}
	l.file = file
	f, err := os.Open(file)
	if err != nil {
		return "", err
	}
	defer f.Close()
	return grammarfile.Read(file, f)
}

// read reads a grammar in the notation that the file's extension names, or else its content shows.
func (l *loaded) read(file string) (b *grammar.Builder, err error) {
	text, err := l.text(file)
	if err != nil {
		return nil, err
	}
	notation, ok := notations[strings.ToLower(filepath.Ext(file))]
	if !ok {
		notation = grammarfile.Guess(text)
	}
	l.notation = notation
	switch notation {
	case grammarfile.EBNF:
		return ebnf.Read(l.file, strings.NewReader(text))
	case grammarfile.Yacc:
		b, l.expect, err = yacc.Read(l.file, strings.NewReader(text))
		return b, err
	}
	return bnf.Read(l.file, strings.NewReader(text))
}

// load reads and builds a grammar. With lexer, it can parse text as well.
func (l *loaded) load(file, start string, method lr.Method, lexer bool) error {
	b, err := l.read(file)
	if err != nil {
		return err
	}
	l.grammar, err = b.Build()
	if err != nil {
		return err
	}
	if start != "" {
		if s, ok := l.grammar.Lookup(start); !ok || l.grammar.IsTerminal(s) {
			return fmt.Errorf("%s has no rule %q to start from", l.file, start)
		}
		b.Start(start)
	}
	if lexer {
		l.spellTokens(b, l.notation == grammarfile.Yacc)
	}
	if start != "" || lexer {
		l.grammar, err = b.Build()
		if err != nil {
			return err
		}
	}
	l.automaton, err = lr.Build(l.grammar, method)
	if err != nil {
		return err
	}
	return l.chooseTable()
}

// chooseTable decides whether conflicts are left to GLR, and takes the table's
// automaton, whose warnings and remedies allow for that.
func (l *loaded) chooseTable() error {
	if l.glr {
		t, err := l.table()
		if err == nil {
			l.automaton = t.Automaton()
		}
		return err
	}
	if shiftReduce, reduceReduce := l.automaton.ConflictCounts(); shiftReduce+reduceReduce > 0 {
		_, err := table.Build(l.automaton)
		l.glr = err == nil // without an option, only %glr-parser lets conflicts pass
	}
	if t, err := l.table(); err == nil { // a grammar that has no table can still be shown
		l.automaton = t.Automaton()
	}
	return nil
}

// spellTokens lets input be written for a yacc file, whose lexer is elsewhere:
// each named token matches its own name.
func (l *loaded) spellTokens(b *grammar.Builder, isYacc bool) {
	for t := grammar.Error + 1; l.grammar.IsTerminal(t); t++ {
		name := l.grammar.Name(t)
		if name[0] == '\'' {
			l.noteBlank(name)
		} else if isYacc {
			b.Token(name, regexp.QuoteMeta(name), grammar.Display(name))
		}
	}
	if isYacc {
		b.Skip(`\s`) // one at a time, so that a literal such as '\n' wins the tie
	}
}

// noteBlank adds a literal to l.blanks if it is white space.
func (l *loaded) noteBlank(name string) {
	text, err := strconv.Unquote(`"` + name[1:len(name)-1] + `"`)
	if err == nil && strings.TrimSpace(text) == "" {
		l.blanks = append(l.blanks, name, text)
	}
}

// table returns the table, with conflicts decided by default unless the flag or the
// file asks for GLR.
func (l *loaded) table() (*table.Table, error) {
	if l.glr {
		return table.Build(l.automaton, table.GLR())
	}
	t, err := table.Build(l.automaton) // which heeds the file
	var conflicts *table.ConflictError
	if errors.As(err, &conflicts) {
		return table.Build(l.automaton, table.AllowConflicts())
	}
	return t, err
}
