package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"

	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file finds and reads the files that an input includes.

// An Opener opens the file at a path that has been resolved and cleaned.
type Opener func(path string) (io.ReadCloser, error)

const (
	maxIncludeDepth = 100
	maxInclusions   = 100_000 // each takes some hundreds of bytes, however short the file
)

// A unit is a file with all that it includes. Files that are included several times
// share one, so the size of the whole is known before any of it is laid out.
type unit struct {
	name, text string
	scanned    string // text, with the line ends that the scanner reads
	mode       int
	directives []lexer.Directive
	included   []*unit // for each directive
	size       int     // of all the texts
	height     int     // levels of inclusion below it
}

type unitKey struct {
	name string
	mode int
}

// A loader reads the units of one input.
type loader struct {
	lexer    *lexer.Lexer
	options  *Options
	verbatim bool
	state    any          // of the parse, for the conditions of tokens
	guard    func() error // may end the loading

	texts map[string]string
	units map[unitKey]*unit
	size  int // so far
}

// Include returns the input that is the text of t with all that it includes, and gives that
// to the scanner in place of the text. The state is that of the parse. Before it reads a
// file it calls guard, which may forbid that with an error.
func (t *Text) Include(l *lexer.Lexer, o *Options, state any, guard func() error) (*Assembly, error) {
	file := t.File()
	load := loader{lexer: l, options: o, verbatim: file.Verbatim, state: state, guard: guard, size: len(file.Text())}
	load.texts = map[string]string{}
	load.units = map[unitKey]*unit{}
	root, err := load.survey(file, 0, 0)
	if err != nil {
		return nil, err
	}
	return assemble(t.scanner, l, root, file)
}

// survey returns the unit of a file that starts in a mode, at a depth of inclusion.
func (l *loader) survey(f *source.File, mode, depth int) (*unit, error) {
	u := &unit{name: f.Name, text: f.Text(), mode: mode}
	u.directives, u.scanned = l.lexer.Survey(f.Text(), mode, l.state)
	before := l.size
	for _, d := range u.directives {
		included, err := l.include(f.Span(d.Start, d.End), d, depth+1)
		if err != nil {
			return nil, err
		}
		u.included = append(u.included, included)
		u.height = max(u.height, included.height+1)
	}
	u.size = len(f.Text()) + l.size - before
	return u, nil
}

// include returns the unit that the directive at a span names.
func (l *loader) include(at source.Span, d lexer.Directive, depth int) (*unit, error) {
	if err := l.guard(); err != nil {
		return nil, err
	}
	name := path.Join(path.Dir(at.File.Name), d.Path)
	if path.IsAbs(d.Path) {
		name = path.Clean(d.Path)
	}
	switch cycle := cycleTo(name, at.File); {
	case d.Path == "":
		return nil, cannotInclude(at, d.Path, errors.New("the directive has no path"))
	case l.options.Open == nil:
		return nil, cannotInclude(at, name, errors.New("the parse was given no files; use the option Files"))
	case cycle != "":
		return nil, cannotInclude(at, name, errors.New("it includes itself: "+cycle))
	case depth > maxIncludeDepth:
		return nil, cannotInclude(at, name, fmt.Errorf("includes are nested more than %d deep", maxIncludeDepth))
	}

	// A known unit that goes past a limit is surveyed again, to find the place.
	room := l.options.MaxBytes - l.size
	key := unitKey{name, d.Mode}
	if u := l.units[key]; u != nil && u.size <= room && depth+u.height <= maxIncludeDepth {
		l.size += u.size
		return u, nil
	}
	text, err := l.read(name)
	if err != nil {
		return nil, cannotInclude(at, name, err)
	}
	if len(text) > room {
		return nil, &fault.Limit{At: at, Option: "MaxBytes", Max: l.options.MaxBytes}
	}
	l.size += len(text)
	u, err := l.survey(includedAt(at, name, text), d.Mode, depth)
	l.units[key] = u
	return u, err
}

// read returns the text of a file, up to one byte more than MaxBytes allows.
func (l *loader) read(name string) (string, error) {
	if text, ok := l.texts[name]; ok {
		return text, nil
	}
	file, err := l.options.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(l.options.MaxBytes)+1))
	text := string(data)
	if err == nil && utf16text.Marked(text) && !l.verbatim && len(text) <= l.options.MaxBytes {
		text, err = utf16text.Prefix(text)
	}
	l.texts[name] = text
	return text, err
}

// cycleTo returns the chain of files by which the named one has included f and would
// be included again, or "" if it has not.
func cycleTo(name string, f *source.File) string {
	for first := f; first != nil; first = first.From.File {
		if path.Clean(first.Name) != name {
			continue
		}
		chain := name
		for ; f != first.From.File; f = f.From.File {
			chain = f.Name + " → " + chain
		}
		return chain
	}
	return ""
}

// cannotInclude returns the error of the directive at a span.
func cannotInclude(at source.Span, name string, cause error) error {
	reason := cause
	if pathError, ok := cause.(*fs.PathError); ok {
		reason = pathError.Err // the rest repeats the name
	}
	return fault.Unreadable(at, prose.Printable(fmt.Sprintf("cannot include %q: %v", name, reason)), cause)
}

// includedAt returns the file that the directive at a span includes.
func includedAt(at source.Span, name, text string) *source.File {
	f := source.NewFile(name, text, at.File.Verbatim)
	f.From = at
	return f
}
