// Query filters the JSON objects on standard input with a little SQL, whose
// keywords ignore case and are not reserved.
//
//	echo '{"name": "Oslo", "limit": 3}' | go run ./examples/query 'SELECT name WHERE limit > 2'
//
// With -complete it lists what could be typed at the end of the query instead.
//
//	go run ./examples/query -complete 'select * where a = 1 o'
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/runtime"
)

func main() {
	complete := flag.Bool("complete", false, "list the tokens that fit at the end of the query")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: query [-complete] QUERY < RECORDS")
		os.Exit(2)
	}
	var err error
	if *complete {
		err = suggest(os.Stdout, flag.Arg(0))
	} else {
		err = filter(os.Stdout, os.Stdin, flag.Arg(0))
	}
	if err != nil {
		fmt.Fprint(os.Stderr, viable.Render(err))
		os.Exit(1)
	}
}

// readText returns all of r as UTF-8, without a byte-order mark.
func readText(r io.Reader) (string, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return "", err
	}
	text := runtime.NewFile("", string(data)).Text() // decodes UTF-16
	number := 0
	for line := range strings.Lines(text) {
		number++
		if !utf8.ValidString(line) {
			return "", fmt.Errorf("line %d of the records is invalid UTF-8; save them as UTF-8", number)
		}
	}
	return strings.TrimPrefix(text, "\uFEFF"), nil
}

func filter(w io.Writer, r io.Reader, text string) error {
	q, err := parser.Parse(text)
	if err != nil {
		return err
	}
	input, err := readText(r)
	if err != nil {
		return err
	}
	var records []record
	decoder := json.NewDecoder(strings.NewReader(input))
	for decoder.More() {
		var next record
		if err := decoder.Decode(&next); err != nil {
			return err
		}
		records = append(records, next)
	}
	for _, row := range q.run(records) {
		if err := json.NewEncoder(w).Encode(row); err != nil {
			return err
		}
	}
	return nil
}

func suggest(w io.Writer, text string) error {
	completions, err := parser.Complete(text, len(text))
	for _, c := range completions {
		if c.Text == "" {
			c.Text = "<" + c.Name + ">" // an editor would list its own columns here
		}
		fmt.Fprintln(w, text[:c.Start]+c.Text)
	}
	return err
}
