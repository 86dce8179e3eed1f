package routes

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing/fstest"
)

// An input is a text with the files that it may include.
type input struct {
	text  string
	files fstest.MapFS
}

// drawInput returns some items of l. Half of the time it then makes mistakes in them.
func (l *language) drawInput(r *rand.Rand) input {
	count := r.IntN(4)
	if r.IntN(200) == 0 { // enough for a tree to have several chunks
		count = 60
	}
	isBroken := r.IntN(2) == 0
	lineEnd := oneOf(r, "\n", "\n", "\r\n")
	if r.IntN(30) == 0 {
		lineEnd = "\r"
	}
	finish := func(text string) string {
		for isBroken && r.IntN(3) > 0 {
			text = l.spoil(r, text)
		}
		return strings.ReplaceAll(text, "\n", lineEnd)
	}
	text := l.items(r, count)
	in := input{files: fstest.MapFS{}}
	for i := 0; l.includes && i < 2; i++ {
		in.files[fmt.Sprint(i)] = &fstest.MapFile{Data: []byte(finish(l.items(r, r.IntN(3))))}
		text += fmt.Sprint("@", i, oneOf(r, " ", "\n"), l.items(r, r.IntN(2)))
	}
	in.text = finish(text)
	if r.IntN(20) == 0 {
		in.text = "\uFEFF" + in.text
	}
	return in
}

// spoil makes one mistake in a text.
func (l *language) spoil(r *rand.Rand, text string) string {
	at := r.IntN(len(text) + 1)
	before, after := text[:at], text[at:]
	switch r.IntN(6) {
	case 0:
		return before
	case 1:
		return before + after[min(len(after), 1+r.IntN(3)):]
	case 2:
		return before + oneOf(r, "?", "\n", " ", "\t", "é", "\xe4", "\r", "\x00", "(", ")", "}") + after
	case 3:
		return before + oneOf(r, l.gaps...) + after
	}
	// Any word of the language, whole or cut short.
	symbols := slices.DeleteFunc(slices.Concat(l.rules[oneOf(r, l.order...)]...), func(symbol string) bool {
		return l.rules[strings.TrimRight(symbol, "*+")] != nil || symbol == "~"
	})
	word := l.word(r, oneOf(r, append(symbols, "name")...))
	if r.IntN(3) == 0 {
		word = word[:r.IntN(len(word)+1)]
	}
	return before + word + after
}

func (l *language) word(r *rand.Rand, terminal string) string {
	if words := l.words[terminal]; words != nil {
		return oneOf(r, words...)
	}
	return strings.Trim(terminal, "'")
}

// items returns a text of so many items. It is mostly valid, but a gap may be out of place.
func (l *language) items(r *rand.Rand, count int) string {
	w := writer{language: l, r: r, isGlued: true}
	for range count {
		w.derive("item", 2+r.IntN(2))
	}
	if len(w.bodies) > 0 {
		w.write("\n")
	}
	return w.text.String()
}

// A writer writes a random derivation.
type writer struct {
	*language
	r    *rand.Rand
	text strings.Builder

	depth   int      // of the blocks
	isGlued bool     // no gap may come next
	bodies  []string // of the here-documents that the line has opened
}

// derive writes a symbol. With no budget left, it takes the first alternative of each rule.
func (w *writer) derive(symbol string, budget int) {
	rule := strings.TrimRight(symbol, "*+")
	switch alternatives := w.rules[rule]; {
	case alternatives == nil:
		w.terminal(symbol)
	case rule != symbol:
		w.depth++
		for range max(w.r.IntN(3), strings.Count(symbol, "+")) {
			w.derive(rule, budget)
		}
		w.depth--
	default:
		symbols := alternatives[0]
		if other := oneOf(w.r, alternatives...); budget > 0 && !slices.Contains(other, "error") {
			symbols = other
		}
		if rule == "term" && budget >= -1 { // so that the deepest terms are of all kinds too
			symbols = oneOf(w.r, alternatives...)
		}
		for _, x := range symbols {
			w.derive(x, budget-1)
		}
	}
}

func (w *writer) terminal(symbol string) {
	switch symbol {
	case "~":
		w.isGlued = true
		return
	case "INDENT", "DEDENT", "error":
		return
	}
	word := w.word(w.r, symbol)
	switch {
	case strings.HasSuffix(w.text.String(), "\n") && !w.isGlued:
		w.write(strings.Repeat("  ", w.depth))
	case w.isGlued || symbol == w.terminator && w.r.IntN(4) > 0:
	case w.r.IntN(12) == 0:
		w.write(" " + oneOf(w.r, w.gaps...))
	default:
		w.write(" ")
	}
	w.isGlued = false
	w.write(word)
	if symbol == "document" {
		w.bodies = append(w.bodies, oneOf(w.r, "", " x\n", "(\n\n")+word[len("<<"):]+"\n")
	}
}

// write writes some text, and after its first line end the bodies that are due.
func (w *writer) write(text string) {
	if line, rest, ok := strings.Cut(text, "\n"); ok {
		text = line + "\n" + strings.Join(w.bodies, "") + rest
		w.bodies = nil
	}
	w.text.WriteString(text)
}
