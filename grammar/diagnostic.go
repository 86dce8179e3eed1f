package grammar

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Location is the place of a declaration: a line of Go, or of the file from
// which the grammar was read.
type Location struct {
	File string
	Line int
}

func locate(site cfg.Site) Location { return Location(site.Place()) }

// String returns "file:line". An absolute path is cut to its last element, so
// that messages are short and the same on every machine.
func (l Location) String() string {
	file := l.File
	if path.IsAbs(file) || filepath.IsAbs(file) {
		file = filepath.Base(file)
	}
	return fmt.Sprintf("%s:%d", prose.Printable(file), l.Line)
}

// A Diagnostic is a mistake in a grammar, or a warning about one.
type Diagnostic struct {
	Location Location
	Message  string
}

// Error returns "file:line: message".
func (d Diagnostic) Error() string {
	if d.Location.Line == 0 {
		return d.Message
	}
	return d.Location.String() + ": " + d.Message
}

// An ErrorList is all the mistakes in a grammar, in order of location.
type ErrorList []Diagnostic

// Error returns a line for each mistake.
func (l ErrorList) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the mistakes, for [errors.As].
func (l ErrorList) Unwrap() []error {
	errs := make([]error, len(l))
	for i, d := range l {
		errs[i] = d
	}
	return errs
}

// A mistakeList collects the mistakes that the stages of [Builder.Build] find.
type mistakeList []cfg.Mistake

func (l *mistakeList) add(site cfg.Site, format string, args ...any) {
	*l = append(*l, cfg.Mistake{Site: site, Message: fmt.Sprintf(format, args...)})
}

// diagnose locates and sorts mistakes, and drops repeats.
func diagnose(mistakes []cfg.Mistake) []Diagnostic {
	var list []Diagnostic
	seen := map[Diagnostic]bool{}
	for _, m := range mistakes {
		d := Diagnostic{Location: locate(m.Site), Message: prose.Printable(m.Message)}
		if !seen[d] {
			seen[d] = true
			list = append(list, d)
		}
	}
	slices.SortStableFunc(list, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Location.File, b.Location.File), cmp.Compare(a.Location.Line, b.Location.Line))
	})
	return list
}
