package lexer

import (
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file gives tokens their text, which is not always their bytes.

// findAltered sets l.synthetic and l.multiline.
func (l *Lexer) findAltered() {
	l.multiline = cfg.Only(cfg.Error) // whose text is all that recovery has skipped
	if l.indents {
		l.synthetic |= cfg.Only(l.g.Lexicon.Newline) | cfg.Only(l.g.Lexicon.Dedent)
	}
	if l.breaks != nil {
		if text := l.g.Symbols[l.breaks.Terminal].Text; text == "" || cfg.IsWord(text) {
			l.synthetic |= cfg.Only(l.breaks.Terminal)
		}
	}
	for _, r := range l.rules {
		if r.BodyBelow {
			l.synthetic |= cfg.Only(r.Symbol)
		}
		if r.Match != nil {
			l.multiline |= cfg.Only(r.Symbol)
		}
	}
	for s := range dfa.State(len(l.dfa.Alive)) {
		for _, r := range l.dfa.Alive[l.step(s, '\n')] {
			if !l.rules[r].skips() {
				l.multiline |= cfg.Only(l.rules[r].Symbol)
			}
		}
	}
}

// Altered returns the terminals whose Text may differ from their bytes.
func (s *Scanner) Altered() cfg.Filter {
	if s.crlf || s.supplies && s.text().lacksNewline() {
		return s.synthetic | s.multiline
	}
	return s.synthetic
}

// Text returns the text of a token, with its line ends as LF, and its body if it
// opens a here-document.
func (s *Scanner) Text(t Token) string {
	text := s.Source[min(t.Start, t.End):t.End]
	if s.crlf {
		text = s.fold(text, int(t.End))
	}
	if t == s.completed && t.End > 0 {
		text += "\n"
	}
	if s.bodies == nil || s.synthetic&cfg.Only(t.Symbol) == 0 {
		return text
	}
	if i, ok := s.bodies.search(t); ok && s.bodies[i].closed {
		return s.joinLines(text, s.slice(int(s.bodies[i].start), int(s.bodies[i].end)))
	}
	return text
}

// joinLines returns first, a line end and rest. Short results share one allocation.
func (s *Scanner) joinLines(first, rest string) string {
	const most = 4096 // bytes that a short one keeps alive
	b := &s.joined
	if size := len(first) + len("\n") + len(rest); size > b.Cap()-b.Len() {
		room := max(size, min(2*b.Cap(), most))
		b.Reset()
		b.Grow(room)
	}
	start := b.Len()
	b.WriteString(first)
	b.WriteByte('\n')
	b.WriteString(rest)
	return b.String()[start:]
}

// fold returns part, which ends at an offset of the text, with LF for CR LF. A long
// part is not copied, since those of successive errors may overlap.
func (s *Scanner) fold(part string, end int) string {
	const long = 1024
	if len(part) < long && strings.IndexByte(part, '\r') < 0 {
		return part
	}
	if len(part) < long || strings.HasSuffix(part, "\r") {
		return strings.ReplaceAll(part, "\r\n", "\n")
	}
	s.used = true
	rest := s.folded.rest(s.text(), end-len(part))
	return rest[:len(rest)-len(s.folded.rest(s.text(), end))]
}
