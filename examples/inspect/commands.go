package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/lr/explain"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/parsetest"
	"github.com/viable-go/viable/runtime/trace"
	"github.com/viable-go/viable/runtime/tree"
	"github.com/viable-go/viable/table/report"
)

func (j *job) format() []report.Option {
	if j.markdown {
		return []report.Option{report.Markdown()}
	}
	return nil
}

// figures are what the summary command prints first, or as JSON.
type figures struct {
	Method       string   `json:"method"`
	Class        string   `json:"class"`
	Productions  int      `json:"productions"`
	States       int      `json:"states"`
	ShiftReduce  int      `json:"shift_reduce"`
	ReduceReduce int      `json:"reduce_reduce"`
	Warnings     []string `json:"warnings"`
	LeastK       []leastK `json:"least_k,omitempty"`
}

func (j *job) figures() figures {
	a, g := j.automaton, j.grammar
	s := figures{
		Method:      a.Method().String(),
		Class:       "unknown",
		Productions: g.NumProductions() - len(g.Starts()),
		States:      a.NumStates(),
		Warnings:    []string{},
	}
	s.ShiftReduce, s.ReduceReduce = a.ConflictCounts()
	if class, err := lr.Classify(g); err == nil {
		s.Class = class.String()
	}
	for _, w := range a.Warnings() {
		s.Warnings = append(s.Warnings, w.Error())
	}
	return s
}

func summary(j *job) error {
	s := j.figures()
	least, err := j.leastKs()
	if err != nil {
		return err
	}
	s.LeastK = least
	if j.json {
		return json.NewEncoder(j.stdout).Encode(s)
	}
	fmt.Fprintf(j.stdout, "%d productions. Precedence aside, the grammar is %s.\n", s.Productions, s.Class)
	for _, l := range s.LeastK {
		fmt.Fprintln(j.stdout, l.text(j.k))
	}
	fmt.Fprintf(j.stdout, "%s: %d states, %d shift/reduce and %d reduce/reduce conflicts.\n",
		s.Method, s.States, s.ShiftReduce, s.ReduceReduce)
	if e := j.expect; e.ShiftReduce+e.ReduceReduce > 0 {
		fmt.Fprintf(j.stdout, "The file expects %d and %d.\n", e.ShiftReduce, e.ReduceReduce)
	}
	fmt.Fprintln(j.stdout)
	err = report.Methods(j.stdout, j.grammar, j.format()...)
	if len(s.Warnings) > 0 {
		fmt.Fprint(j.stdout, "\nWarnings:\n\n    "+strings.Join(s.Warnings, "\n    ")+"\n")
	}
	return err
}

func sets(j *job) error {
	err := report.Productions(j.stdout, j.grammar, j.format()...)
	fmt.Fprintln(j.stdout)
	if j.k > 0 {
		return errors.Join(err, report.SetsK(j.stdout, j.grammar, j.k, j.format()...))
	}
	return errors.Join(err, report.Sets(j.stdout, j.grammar, j.format()...))
}

func states(j *job) error { return report.States(j.stdout, j.automaton, j.format()...) }

func actions(j *job) error { return report.Table(j.stdout, j.automaton, j.format()...) }

func conflicts(j *job) error {
	r := explain.Conflicts(j.automaton)
	text := r.String()
	if j.all {
		text = r.Full()
	}
	if text == "" {
		text = fmt.Sprintf("There are no conflicts in %v.", j.automaton.Method())
	}
	_, err := fmt.Fprintln(j.stdout, text)
	return err
}

func dot(j *job) error {
	if j.nfa {
		return report.NFA(j.stdout, j.grammar, j.method)
	}
	return report.DOT(j.stdout, j.automaton)
}

// trace parses the input, in which a literal that is white space may be written
// as its name. A syntax error comes with a trace.
func (j *job) trace() (*trace.Trace, error) {
	t, err := j.table()
	if err != nil {
		return nil, err
	}
	j.input = strings.NewReplacer(j.blanks...).Replace(j.input)
	return trace.Parse(t, j.input, runtime.Filename("input"))
}

func html(j *job) error {
	opts := []report.Option{report.Title(filepath.Base(j.file))}
	var choices []lr.Action
	if j.hasInput {
		tr, err := j.trace()
		if tr == nil {
			return err
		}
		opts = append(opts, report.Input(tr.Input()))
		choices = tr.Choices()
	}
	if j.glr {
		opts = append(opts, report.GLR(choices...))
	}
	return report.HTML(j.stdout, j.automaton, opts...)
}

func traceInput(j *job) error {
	if !j.hasInput {
		text, err := io.ReadAll(j.stdin)
		if err != nil {
			return err
		}
		j.input = string(text)
	}
	tr, err := j.trace()
	if tr == nil {
		return err
	}
	writeErr := tr.WriteTable(j.stdout)
	if err != nil || writeErr != nil {
		return errors.Join(err, writeErr)
	}
	fmt.Fprintln(j.stdout)
	tr.WriteDerivation(j.stdout)
	fmt.Fprintln(j.stdout)
	t, _ := j.table() // these three have all just succeeded in the trace
	p, _ := tree.NewParser(t)
	n, _ := p.Parse(j.input)
	return n.WriteIndented(j.stdout)
}

func generate(j *job) error {
	t, err := j.table()
	if err != nil {
		return err
	}
	p, err := tree.NewParser(t)
	if err != nil {
		return err
	}
	kit := parsetest.New(p)
	n := 0
	for _, maxTokens := range []int{40, 400, 4000} { // in case even the shortest sentence is long
		for s := range kit.Sentences(j.seed, maxTokens) {
			n++
			if n > j.n {
				return nil
			}
			if _, err := fmt.Fprintln(j.stdout, j.oneLine(s)); err != nil {
				return err
			}
		}
	}
	return fmt.Errorf("%s: no more sentences could be generated", j.file)
}

// oneLine writes a sentence with names in place of the tokens that cannot be seen.
func (j *job) oneLine(s parsetest.Sentence) string {
	var words []string
	for i, word := range s.Words {
		if strings.TrimSpace(word) == "" || strings.ContainsFunc(word, unicode.IsControl) {
			word = j.grammar.Name(s.Terminals[i])
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}
