package input

import (
	"fmt"
	"math"
	"strings"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/fault"
	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// An Assembly is an input and the files that it includes, laid out as one text for
// the scanner. Each piece of its splice is one of the parts.
type Assembly struct {
	scanner *lexer.Scanner
	splice  splice
	parts   []lexer.Part
	noted   int // the index of the piece that has the last token that was noted
}

// An assembler lays out the text of an Assembly.
type assembler struct {
	*Assembly
	lexer      *lexer.Lexer
	text       strings.Builder
	inclusions int
}

// assemble lays out a file whose unit is root, and gives the result to the scanner.
func assemble(scanner *lexer.Scanner, l *lexer.Lexer, root *unit, f *source.File) (*Assembly, error) {
	a := assembler{Assembly: &Assembly{scanner: scanner}, lexer: l}
	a.text.Grow(root.size)
	if err := a.addFile(root, f, ""); err != nil {
		return nil, err
	}
	scanner.Release()
	scanner.Text.Load(a.text.String())
	scanner.Divide(a.parts)
	return a.Assembly, nil
}

// addFile appends f, whose unit is u, and whose lines count as further indented.
func (a *assembler) addFile(u *unit, f *source.File, indent string) error {
	isIncluded := f.From.File != nil
	start := 0
	if isIncluded && !f.Verbatim && strings.HasPrefix(f.Text(), utf16text.UTF8Mark) {
		start = len(utf16text.UTF8Mark)
	}
	for i, d := range u.directives {
		at := f.Span(d.Start, d.End)
		included := u.included[i]
		a.inclusions++
		if a.inclusions > maxInclusions {
			return cannotInclude(at, included.name, fmt.Errorf("there are more than %d includes", maxInclusions))
		}
		err := a.addPart(f, start, u.scanned[start:d.End], lexer.Part{Directive: d.End - d.Start, Indent: indent})
		if err != nil {
			return err
		}
		if err := a.addFile(included, includedAt(at, included.name, included.text), indent+d.Indent); err != nil {
			return err
		}
		start = d.End
	}
	rest := u.scanned[start:]
	lacksNewline := rest != "" && !strings.HasSuffix(rest, "\n")
	if isIncluded && lacksNewline && a.lexer.ReadsNewline(u.mode) {
		rest += "\n"
	}
	return a.addPart(f, start, rest, lexer.Part{Indent: indent})
}

// addPart appends text, which is at an offset of f.
func (a *assembler) addPart(f *source.File, start int, text string, part lexer.Part) error {
	span := f.Span(start, start+len(text))
	_, end, ok := a.splice.add(span)
	if !ok {
		return &fault.Limit{At: span, Option: "MaxBytes", Max: math.MaxInt32 - 1}
	}
	if a.parts != nil {
		a.text.WriteByte('\n')
	}
	a.text.WriteString(text)
	part.End = int(end)
	a.parts = append(a.parts, part)
	return nil
}

func (a *Assembly) Tokens() lexer.Tokens { return a.scanner }

func (a *Assembly) Take(*lexer.Choice) (*source.Token, error) { return nil, nil }

// Span leaves out any newline that was supplied to a file.
func (a *Assembly) Span(start, end int32) source.Span {
	span := a.splice.span(min(start, end), end)
	size := len(span.File.Text())
	return span.File.Span(min(span.Start, size), min(span.End, size))
}

func (a *Assembly) piece(i int) piece {
	if i == len(a.splice.earlier) {
		return a.splice.last
	}
	return a.splice.earlier[i]
}

func (a *Assembly) Copy() Copyable {
	c := &Assembly{parts: a.parts}
	copies := map[*source.File]*source.File{}
	for i := range a.parts {
		in := a.piece(i)
		if copies[in.file] == nil {
			copies[in.file] = in.file.WithoutTokens()
		}
		c.splice.add(copies[in.file].Span(in.start, in.end))
	}
	return c
}

// Note records a token in its file, and the end of each file before it.
func (a *Assembly) Note(t lexer.Token) {
	if t.Symbol == cfg.End {
		t.End++
	}
	if !t.HasText() {
		return
	}
	in, index := a.splice.find(t.Start)
	for ; a.noted < index; a.noted++ {
		if f := a.piece(a.noted).file; a.parts[a.noted].Directive == 0 {
			f.Note(int32(len(f.Text())), int32(len(f.Text())+1))
		}
	}
	in.file.Note(int32(in.inFile(t.Start)), int32(in.inFile(t.End)))
}

func (a *Assembly) Forget(offset int32) {
	_, index := a.splice.find(offset)
	for i := a.noted; i >= index; i-- {
		in := a.piece(i)
		in.file.Forget(int32(max(in.start, in.inFile(offset))))
	}
	a.noted = min(a.noted, index)
}
