// Golang checks the syntax of Go files. It prints every error that it finds, with
// its repair, and exits with status 1 if there was any.
//
//	go run ./examples/golang FILE...
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/viable-go/viable/examples/golang/syntax"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/cst"
)

func main() { os.Exit(check(os.Args[1:], os.Stderr)) }

func check(files []string, stderr io.Writer) (status int) {
	if len(files) == 0 {
		fmt.Fprintln(stderr, "usage: golang FILE...")
		return 2
	}
	parser, err := cst.NewParser(syntax.Table())
	if err != nil {
		fmt.Fprintln(stderr, err)
		return 2
	}
	for _, name := range files {
		text, err := os.ReadFile(name)
		if err == nil {
			_, err = parser.Parse(string(text), runtime.Filename(name), runtime.Repair())
		}
		if err != nil {
			fmt.Fprintln(stderr, err)
			status = 1
		}
	}
	return status
}
