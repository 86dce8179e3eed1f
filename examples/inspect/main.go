// Inspect shows a yacc, EBNF or BNF grammar: its sets, states, table and conflicts,
// and how it parses an input. Run it with -h for the commands.
//
//	go run ./examples/inspect table -method slr1 examples/inspect/grammars/expression.y
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/viable-go/viable/internal/model/grammarfile"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
)

// A job is one run: its flags, and the grammar once it is loaded.
type job struct {
	stdout io.Writer
	stderr io.Writer
	loaded

	method   lr.Method
	start    string
	input    string
	hasInput bool
	all      bool
	json     bool
	markdown bool
	nfa      bool
	k        int // 0 without the flag
	n        int
	seed     uint64
}

type command struct {
	name, purpose string
	flags         []string
	run           func(*job) error
}

var commands = []command{
	{"summary", "size, conflicts and class, and the five methods side by side", []string{"json", "k", "markdown"},
		summary},
	{"sets", "numbered productions; nullable, FIRST and FOLLOW", []string{"k", "markdown"}, sets},
	{"states", "each state's items, lookaheads and transitions", []string{"markdown"}, states},
	{"table", "ACTION and GOTO", []string{"markdown"}, actions},
	{"conflicts", "each conflict, with an example and a remedy", []string{"all"}, conflicts},
	{"dot", "the automaton, for Graphviz", []string{"nfa"}, dot},
	{"html", "all of it, as one page to explore", []string{"input"}, html},
	{"trace", "a parse step by step, its derivation and its tree", []string{"input"}, traceInput},
	{"generate", "random sentences, one a line", []string{"n", "seed"}, generate},
}

var methods = map[string]lr.Method{
	"lr0":   lr.LR0,
	"slr1":  lr.SLR1,
	"lalr1": lr.LALR1,
	"ielr1": lr.IELR1,
	"lr1":   lr.LR1,
}

func usage(w io.Writer) {
	fmt.Fprint(w, `usage: inspect COMMAND [flags] FILE

FILE is a grammar for Bison or goyacc (.y, .yy), in the Go specification's EBNF (.ebnf),
or as a lecture writes it (.bnf): E -> E + T | T. With any other name, or - for standard
input, the content says which.

Commands:
`)
	for _, c := range commands {
		fmt.Fprintf(w, "  %-10s %s\n", c.name, c.purpose)
	}
	fmt.Fprint(w, `
Every command takes -method lr0|slr1|lalr1|ielr1|lr1, -start RULE and -glr.
"inspect COMMAND -h" lists the rest. In input for a yacc file, a named
token is written as its name:

  inspect trace -method slr1 -input 'id + id * id' grammars/expression.y
`)
}

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// run runs a command line, and returns the exit status.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		usage(stderr)
		return 2
	}
	name := args[0]
	if slices.Contains([]string{"-h", "-help", "--help", "help"}, name) {
		usage(stdout)
		return 0
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == name })
	if i < 0 {
		fmt.Fprintf(stderr, "inspect: unknown command %q\n\n", name)
		usage(stderr)
		return 2
	}
	j := &job{loaded: loaded{stdin: stdin}, stdout: stdout, stderr: stderr, method: lr.LALR1}
	file, err := j.parseArgs(commands[i], args[1:], stderr)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if err != nil {
		return 2
	}
	if err := j.do(commands[i], file); err != nil {
		fmt.Fprint(stderr, runtime.Render(err))
		return 1
	}
	return 0
}

// parseArgs sets j's flags, which may stand on either side of the file, and
// returns the file. If they are wrong, it prints the usage.
func (j *job) parseArgs(c command, args []string, stderr io.Writer) (string, error) {
	flags := j.flags(c)
	flags.SetOutput(stderr)
	var files []string
	for {
		if err := flags.Parse(args); err != nil {
			return "", err
		}
		if flags.NArg() == 0 {
			break
		}
		files = append(files, flags.Arg(0))
		args = flags.Args()[1:]
	}
	if len(files) == 0 && j.isPiped() {
		files = []string{"-"}
	}
	if len(files) != 1 {
		flags.Usage()
		return "", errors.New("want one file")
	}
	flags.Visit(func(f *flag.Flag) {
		if f.Name == "input" {
			j.hasInput = true
		}
	})
	return files[0], nil
}

// isPiped reports whether standard input has text, and is not a terminal.
func (j *job) isPiped() bool {
	if f, ok := j.stdin.(*os.File); ok {
		info, err := f.Stat()
		if err != nil || info.Mode()&os.ModeCharDevice != 0 {
			return false
		}
	}
	buffered := bufio.NewReader(j.stdin)
	j.stdin = buffered
	_, err := buffered.Peek(1)
	return err == nil
}

// do loads the grammar and runs the command.
func (j *job) do(c command, file string) error {
	if file == "-" && c.name == "trace" && !j.hasInput {
		return errors.New("standard input cannot be both grammar and text to parse; name a file, or give -input")
	}
	method := j.method
	if j.nfa {
		method = lr.LR0 // the automaton is not needed, and may be huge
	}
	needsLexer := j.hasInput || c.name == "trace" || c.name == "generate"
	if err := j.load(file, j.start, method, needsLexer); err != nil {
		return err
	}
	if j.notation == grammarfile.BNF && c.name != "summary" { // which lists them itself
		for _, w := range j.grammar.Warnings() {
			fmt.Fprintf(j.stderr, "%v: warning: %s\n", w.Location, w.Message)
		}
	}
	return c.run(j)
}

func (j *job) flags(c command) *flag.FlagSet {
	all := flag.NewFlagSet("", 0)
	all.BoolVar(&j.all, "all", false, "show every group of conflicts, not just the first ten")
	all.BoolVar(&j.json, "json", false, "print JSON")
	all.BoolVar(&j.markdown, "markdown", false, "print Markdown")
	all.BoolVar(&j.nfa, "nfa", false, "draw the NFA of single items instead")
	all.StringVar(&j.input, "input", "", "the `text` to parse (trace reads standard input without it)")
	all.Func("k", "look up to `n` tokens ahead", j.setK)
	all.IntVar(&j.n, "n", 10, "how many sentences")
	all.Uint64Var(&j.seed, "seed", 1, "the same seed gives the same sentences")

	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	for _, name := range c.flags {
		f := all.Lookup(name)
		flags.Var(f.Value, name, f.Usage)
	}
	flags.StringVar(&j.start, "start", "", "the `rule` to start from, in place of the file's")
	flags.BoolVar(&j.glr, "glr", false, "let the input that follows decide conflicts, as %glr-parser does")
	flags.Func("method", "lr0, slr1, lalr1, ielr1 or lr1 (default lalr1)", func(name string) error {
		j.method = methods[name]
		if j.method == 0 {
			return errors.New("want lr0, slr1, lalr1, ielr1 or lr1")
		}
		return nil
	})
	flags.Usage = func() {
		fmt.Fprintf(flags.Output(), "usage: inspect %s [flags] FILE\n\nPrints %s.\n\n", c.name, c.purpose)
		flags.PrintDefaults()
	}
	return flags
}
