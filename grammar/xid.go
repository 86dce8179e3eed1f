package grammar

import (
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode"
)

// This file adds \p{XID_Start} and \p{XID_Continue} to the syntax of package
// regexp, by writing them out as ranges. Unicode's Annex 31 defines them.

// The characters that ID_Continue and ID_Start have and their XID forms lack,
// because normalization to NFKC would turn an identifier into something else.
const (
	unstable = `\x{37A}\x{309B}\x{309C}\x{FC5E}-\x{FC63}\x{FDFA}\x{FDFB}` +
		`\x{FE70}\x{FE72}\x{FE74}\x{FE76}\x{FE78}\x{FE7A}\x{FE7C}\x{FE7E}`
	unstableAtStart = `\x{E33}\x{EB3}\x{FF9E}\x{FF9F}`
)

// notXID returns the inside of a class of the characters that lack a property.
func notXID(property string) string {
	included := `\p{L}\p{Nl}` + tableText(unicode.Other_ID_Start)
	excluded := unstable + tableText(unicode.Pattern_Syntax) + tableText(unicode.Pattern_White_Space)
	if property == "XID_Start" {
		excluded += unstableAtStart
	} else {
		included += `\p{Mn}\p{Mc}\p{Nd}\p{Pc}` + tableText(unicode.Other_ID_Continue)
	}
	return complement(included, 0) + excluded
}

// complement takes the inside of a class, and returns that of its complement.
func complement(class string, flags syntax.Flags) string {
	re, _ := syntax.Parse("[^"+class+"]", syntax.Perl|flags) // never fails: this file wrote it
	var text []byte
	for i := 0; i < len(re.Rune); i += 2 {
		text = appendRange(text, re.Rune[i], re.Rune[i+1])
	}
	return string(text)
}

// tableText returns the inside of a class of the characters in a table.
func tableText(table *unicode.RangeTable) string {
	var text []byte
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			text = appendRange(text, lo, hi)
			return
		}
		for c := lo; c <= hi; c += stride {
			text = appendRange(text, c, c)
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return string(text)
}

func appendRange(text []byte, lo, hi rune) []byte {
	text = strconv.AppendInt(append(text, `\x{`...), int64(lo), 16)
	text = strconv.AppendInt(append(text, `}-\x{`...), int64(hi), 16)
	return append(text, '}')
}

// An xidEscape is \p{XID_Start}, \P{^XID_Continue} or the like.
type xidEscape struct {
	property string
	negated  bool
}

// parseXID reports whether an item of a pattern is an xidEscape.
func parseXID(item string) (xidEscape, bool) {
	if !strings.HasPrefix(item, `\p{`) && !strings.HasPrefix(item, `\P{`) {
		return xidEscape{}, false
	}
	name, isClosed := strings.CutSuffix(item[len(`\p{`):], "}")
	name, hasCaret := strings.CutPrefix(name, "^")
	escape := xidEscape{property: name, negated: hasCaret != (item[1] == 'P')}
	return escape, isClosed && (name == "XID_Start" || name == "XID_Continue")
}

// class returns the inside of a class that means e. As in package regexp, other
// cases are added before a class is negated.
func (e xidEscape) class(fold bool) string {
	const nothing = `\P{Any}` // it keeps what follows from ending a range, as in [0-\p{XID_Start}]
	class := complement(notXID(e.property), 0)
	switch {
	case e.negated && fold:
		class = complement(class, syntax.FoldCase)
	case e.negated:
		class = complement(class, 0)
	}
	return nothing + class
}

// expandXID returns a pattern with each xidEscape written out, and what undoes
// that in a part of it that a message quotes.
func expandXID(pattern string, fold bool) (string, *strings.Replacer) {
	if !strings.Contains(pattern, "XID_") {
		return pattern, strings.NewReplacer()
	}
	var expanded strings.Builder
	var undo []string
	reader := patternReader{rest: pattern, fold: fold}
	for reader.rest != "" {
		item := reader.next()
		if escape, ok := parseXID(item); ok {
			class := escape.class(reader.fold)
			if !reader.inClass {
				class = "[" + class + "]"
			}
			undo = append(undo, class, item)
			item = class
		}
		expanded.WriteString(item)
	}
	return expanded.String(), strings.NewReplacer(undo...)
}

// A patternReader cuts a pattern into items, and knows just enough of the syntax
// to say where it is. It leaves mistakes to package syntax.
type patternReader struct {
	rest    string
	inClass bool
	fold    bool
	outer   []bool // fold outside each open group
}

// next returns the next item: an escape, quoted text, what opens a class, or a byte.
func (r *patternReader) next() string {
	switch {
	case r.at(`\Q`):
		return r.takeThrough(`\E`)
	case r.at(`\p{`), r.at(`\P{`):
		return r.takeThrough("}")
	case r.at(`\`):
		return r.take(2)
	case r.inClass && r.at("[:") && strings.Contains(r.rest[2:], ":]"):
		return r.takeThrough(":]")
	case r.inClass:
		r.inClass = !r.at("]")
	case r.at("["):
		r.inClass = true
		members := strings.TrimPrefix(r.rest[1:], "^")
		members = strings.TrimPrefix(members, "]") // the first member does not close the class
		return r.take(len(r.rest) - len(members))
	case r.at("("):
		r.outer = append(r.outer, r.fold)
		return r.openGroup()
	case r.at(")") && len(r.outer) > 0:
		r.fold = r.outer[len(r.outer)-1]
		r.outer = r.outer[:len(r.outer)-1]
	}
	return r.take(1)
}

// openGroup reads an opening parenthesis, and any flags after it.
func (r *patternReader) openGroup() string {
	if !r.at("(?") {
		return r.take(1)
	}
	opener := r.take(len(r.rest) - len(strings.TrimLeft(r.rest[2:], "imsU-")))
	set, cleared, _ := strings.Cut(opener, "-")
	r.fold = (r.fold || strings.Contains(set, "i")) && !strings.Contains(cleared, "i")
	if r.at(")") { // the flags last to the end of the enclosing group
		r.outer[len(r.outer)-1] = r.fold
	}
	return opener
}

func (r *patternReader) at(prefix string) bool { return strings.HasPrefix(r.rest, prefix) }

// take returns the next n bytes, or all that are left.
func (r *patternReader) take(n int) string {
	item := r.rest[:min(n, len(r.rest))]
	r.rest = r.rest[len(item):]
	return item
}

// takeThrough returns the text up to and including closer, or all that is left.
func (r *patternReader) takeThrough(closer string) string {
	before, _, _ := strings.Cut(r.rest, closer)
	return r.take(len(before) + len(closer))
}
