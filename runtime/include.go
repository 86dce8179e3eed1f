package runtime

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// This file finds and reads the files that an input includes.

// Files gives the parse the files that [grammar.Include] directives name. A path is
// relative to the including file, whose own is the [Filename] if it is the input. One
// that starts with a slash is relative to the root of files.
func Files(files fs.FS) Option {
	return func(s *settings) {
		s.open = nil
		if files != nil {
			s.open = func(name string) (io.ReadCloser, error) { return files.Open(strings.TrimPrefix(name, "/")) }
		}
	}
}

// FilesFunc is like [Files] for a function that returns the contents of a file, such as
// [os.ReadFile]. The path has been resolved and cleaned, and may lead anywhere.
func FilesFunc(read func(path string) ([]byte, error)) Option {
	return func(s *settings) {
		s.open = nil
		if read != nil {
			s.open = func(name string) (io.ReadCloser, error) {
				data, err := read(name)
				return io.NopCloser(strings.NewReader(string(data))), err
			}
		}
	}
}

const (
	maxIncludeDepth = 100
	maxInclusions   = 100_000 // each takes some hundreds of bytes, however short the file
)

var errIncludesInPart = errors.New("ParsePrefix and ParseEach do not support a grammar with Include; use Parse")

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
	p     *parse
	texts map[string]string
	units map[unitKey]*unit
	size  int // so far
}

// loadIncluding makes text the input, with all that it includes.
func (p *parse) loadIncluding(text string) {
	l := loader{p: p, texts: map[string]string{}, units: map[unitKey]*unit{}, size: len(text)}
	input := &File{name: p.settings.filename, text: text, verbatim: p.lang.g.Lexicon.Verbatim}
	whole := &assembly{p: p, input: input}
	root, err := l.survey(input, 0, 0)
	if err == nil {
		err = whole.build(root)
	}
	if err != nil {
		p.log.fail(err)
		p.source.load("")
		return
	}
	p.source.load(whole.text.String())
	p.source.divide(whole)
}

// survey returns the unit of a file that starts in a mode, at a depth of inclusion.
func (l *loader) survey(f *File, mode, depth int) (*unit, error) {
	u := &unit{name: f.name, text: f.text, mode: mode}
	u.directives, u.scanned = l.p.lang.lexer.Survey(f.text, mode, l.p.settings.state)
	before := l.size
	for _, d := range u.directives {
		included, err := l.include(f.Span(d.Start, d.End), d, depth+1)
		if err != nil {
			return nil, err
		}
		u.included = append(u.included, included)
		u.height = max(u.height, included.height+1)
	}
	u.size = len(f.text) + l.size - before
	return u, nil
}

// include returns the unit that the directive at a span names.
func (l *loader) include(at Span, d lexer.Directive, depth int) (*unit, error) {
	p := l.p
	if p.settings.ctx != nil && p.settings.ctx.Err() != nil {
		return nil, p.settings.ctx.Err()
	}
	name := path.Join(path.Dir(at.file.name), d.Path)
	if path.IsAbs(d.Path) {
		name = path.Clean(d.Path)
	}
	switch cycle := cycleTo(name, at.file); {
	case d.Path == "":
		return nil, p.cannotInclude(at, d.Path, errors.New("the directive has no path"))
	case p.settings.open == nil:
		return nil, p.cannotInclude(at, name, errors.New("the parse was given no files; use the option Files"))
	case cycle != "":
		return nil, p.cannotInclude(at, name, errors.New("it includes itself: "+cycle))
	case depth > maxIncludeDepth:
		return nil, p.cannotInclude(at, name, fmt.Errorf("includes are nested more than %d deep", maxIncludeDepth))
	}

	// A known unit that goes past a limit is surveyed again, to find the place.
	room := p.settings.maxBytes - l.size
	key := unitKey{name, d.Mode}
	if u := l.units[key]; u != nil && u.size <= room && depth+u.height <= maxIncludeDepth {
		l.size += u.size
		return u, nil
	}
	text, err := l.read(name)
	if err != nil {
		return nil, p.cannotInclude(at, name, err)
	}
	if len(text) > room {
		return nil, limitAt(at, "MaxBytes", p.settings.maxBytes)
	}
	l.size += len(text)
	u, err := l.survey(at.include(name, text), d.Mode, depth)
	l.units[key] = u
	return u, err
}

// read returns the text of a file, up to one byte more than MaxBytes allows.
func (l *loader) read(name string) (string, error) {
	if text, ok := l.texts[name]; ok {
		return text, nil
	}
	settings := l.p.settings
	file, err := settings.open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(settings.maxBytes)+1))
	text := string(data)
	if err == nil && utf16text.Marked(text) && !l.p.lang.g.Lexicon.Verbatim && len(text) <= settings.maxBytes {
		text, err = utf16text.Prefix(text)
	}
	l.texts[name] = text
	return text, err
}

// cycleTo returns the chain of files by which the named one has included f and would
// be included again, or "" if it has not.
func cycleTo(name string, f *File) string {
	for first := f; first != nil; first = first.from.file {
		if path.Clean(first.name) != name {
			continue
		}
		chain := name
		for ; f != first.from.file; f = f.from.file {
			chain = f.name + " → " + chain
		}
		return chain
	}
	return ""
}

// cannotInclude returns the error of the directive at a span.
func (p *parse) cannotInclude(at Span, name string, cause error) error {
	reason := cause
	if pathError, ok := cause.(*fs.PathError); ok {
		reason = pathError.Err // the rest repeats the name
	}
	return p.reworded(&SyntaxError{
		Pos:     at.Pos(),
		Message: prose.Printable(fmt.Sprintf("cannot include %q: %v", name, reason)),
		Found:   Token{Symbol: grammar.Error, Text: at.Text(), Span: at},
		Lexical: true,
		cause:   cause,
	})
}

// include returns the file that the directive at s includes.
func (s Span) include(name, text string) *File {
	return &File{name: name, text: text, verbatim: s.file.verbatim, from: s}
}

// IncludedFrom returns the directive that included the file of s, or false if s is
// not in an included file.
func (s Span) IncludedFrom() (Span, bool) {
	if s.file == nil {
		return Span{}, false
	}
	return s.file.from, s.file.from.file != nil
}

// inclusion returns what a message about s says of the directives that led to it.
func (s Span) inclusion() string {
	var places []string
	for at, ok := s.IncludedFrom(); ok; at, ok = at.IncludedFrom() {
		places = append(places, at.Pos().String())
	}
	if places == nil {
		return ""
	}
	return " (included from " + strings.Join(places, ", from ") + ")"
}
