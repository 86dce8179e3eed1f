// Lua checks the syntax of Lua 5.4 files. It prints every error that it finds,
// with its repair, and exits with status 1 if there was any.
//
//	go run ./examples/lua FILE...
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/examples/lua/syntax"
)

func main() { os.Exit(check(os.Args[1:], os.Stderr)) }

func check(files []string, stderr io.Writer) (status int) {
	if len(files) == 0 {
		fmt.Fprintln(stderr, "usage: lua FILE...")
		return 2
	}
	for _, name := range files {
		text, err := os.ReadFile(name)
		if err == nil {
			_, err = syntax.Parse(string(text), viable.Filename(name), viable.Repair())
		}
		if err != nil {
			fmt.Fprintln(stderr, err)
			status = 1
		}
	}
	return status
}
