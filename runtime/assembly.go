package runtime

import (
	"fmt"
	"math"
	"strings"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// An assembly is an input and the files that it includes, laid out as one text for
// the scanner. Each piece of its splice is one of the parts.
type assembly struct {
	input  *File
	text   strings.Builder
	splice splice
	parts  []lexer.Part

	p          *parse // while it is being built
	inclusions int
	noted      int // the index of the piece that has the last token noted for KeepTrivia
}

// build lays out the input, whose unit is root.
func (a *assembly) build(root *unit) error {
	a.text.Grow(root.size)
	err := a.addFile(root, a.input, "")
	a.p = nil
	return err
}

// addFile appends f, whose unit is u, and whose lines count as further indented.
func (a *assembly) addFile(u *unit, f *File, indent string) error {
	start := 0
	if f != a.input && !f.verbatim && strings.HasPrefix(f.text, utf16text.UTF8Mark) {
		start = len(utf16text.UTF8Mark)
	}
	for i, d := range u.directives {
		at := f.Span(d.Start, d.End)
		included := u.included[i]
		a.inclusions++
		if a.inclusions > maxInclusions {
			return a.p.cannotInclude(at, included.name, fmt.Errorf("there are more than %d includes", maxInclusions))
		}
		err := a.addPart(f, start, u.scanned[start:d.End], lexer.Part{Directive: d.End - d.Start, Indent: indent})
		if err != nil {
			return err
		}
		if err := a.addFile(included, at.include(included.name, included.text), indent+d.Indent); err != nil {
			return err
		}
		start = d.End
	}
	rest := u.scanned[start:]
	lacksNewline := rest != "" && !strings.HasSuffix(rest, "\n")
	if f != a.input && lacksNewline && a.p.lang.lexer.ReadsNewline(u.mode) {
		rest += "\n"
	}
	return a.addPart(f, start, rest, lexer.Part{Indent: indent})
}

// addPart appends text, which is at an offset of f.
func (a *assembly) addPart(f *File, start int, text string, part lexer.Part) error {
	span := f.Span(start, start+len(text))
	place, ok := a.splice.add(span)
	if !ok {
		return limitAt(span, "MaxBytes", math.MaxInt32-1)
	}
	if a.parts != nil {
		a.text.WriteByte('\n')
	}
	a.text.WriteString(text)
	part.End = int(place.end)
	a.parts = append(a.parts, part)
	return nil
}

// span returns the span with the given bounds, less any newline that was supplied.
func (a *assembly) span(start, end int32) Span {
	span := a.splice.span(start, end)
	span.Start = min(span.Start, len(span.file.text))
	span.End = min(span.End, len(span.file.text))
	return span
}

// offsets returns the bounds in the text of a token's span.
func (a *assembly) offsets(span Span) (start, end int) {
	in := a.splice.last
	for _, i := range a.splice.byFile[span.file] {
		if span.Start <= a.piece(i).end {
			in = a.piece(i)
			break
		}
	}
	return in.inSplice(span.Start), in.inSplice(min(span.End, in.end))
}

func (a *assembly) piece(i int) piece {
	if i == len(a.splice.earlier) {
		return a.splice.last
	}
	return a.splice.earlier[i]
}

// uncut returns a copy of a, which may be nil, for the spans of other tokens.
func (a *assembly) uncut() *assembly {
	if a == nil {
		return nil
	}
	c := &assembly{parts: a.parts}
	copies := map[*File]*File{}
	for i := range a.parts {
		in := a.piece(i)
		if copies[in.file] == nil {
			copies[in.file] = in.file.uncut()
		}
		c.splice.add(copies[in.file].Span(in.start, in.end))
	}
	return c
}

// note records a token in its file, and the end of each file before it.
func (a *assembly) note(t lexer.Token) {
	in, index := a.splice.find(t.Start)
	for ; a.noted < index; a.noted++ {
		if f := a.piece(a.noted).file; a.parts[a.noted].Directive == 0 {
			f.tokens = append(f.tokens, bounds{int32(len(f.text)), int32(len(f.text) + 1)})
		}
	}
	in.file.tokens = append(in.file.tokens, bounds{int32(in.inFile(t.Start)), int32(in.inFile(t.End))})
}

// unnote forgets the tokens from an offset onwards.
func (a *assembly) unnote(offset int32) {
	_, index := a.splice.find(offset)
	for i := a.noted; i >= index; i-- {
		in := a.piece(i)
		in.file.forgetTokens(int32(max(in.start, in.inFile(offset))))
	}
	a.noted = min(a.noted, index)
}
