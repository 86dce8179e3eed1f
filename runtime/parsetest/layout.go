package parsetest

import (
	"slices"
	"strings"

	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/dfa"
)

// This file lays the words of a sentence out as text.

// A piece is a token as it is written.
type piece struct {
	rule *cfg.LexRule // nil if it has none
	mode int
	gap  string // before it
	free bool   // the gap is skipped text, and so may be another
	word string
	body string // of a here-document, with its closing line
}

// A frame is a mode that the lexer has entered.
type frame struct {
	mode      int
	delimiter string
}

// join sets s.text from s.words, having made the delimiters among those agree.
func (w *writer) join(s *sentence) {
	pieces := w.pieces(s)
	if w.conditional {
		w.meetConditions(pieces)
	}
	var b strings.Builder
	bodies := "" // that wait for the end of the line
	for _, p := range pieces {
		for _, text := range []string{p.gap, p.word} {
			if line, rest, ends := strings.Cut(text, "\n"); ends && bodies != "" {
				text = line + "\n" + bodies + rest
				bodies = ""
			}
			b.WriteString(text)
		}
		bodies += p.body
	}
	if bodies != "" {
		b.WriteString("\n" + bodies)
	}
	s.text = b.String()
}

// pieces returns the tokens of s with the usual gaps, and then one for the end.
func (w *writer) pieces(s *sentence) []piece {
	lexicon := &w.g.Lexicon
	pieces := make([]piece, 0, len(s.terminals)+1)
	frames := []frame{{}}
	depth := 0
	lineStart := true
	for i, t := range s.terminals {
		top := frames[len(frames)-1]
		p := piece{rule: w.ruleIn(top.mode, t), mode: top.mode}
		switch {
		case t == lexicon.Newline || w.isLineBreak(t):
			pieces = append(pieces, piece{mode: top.mode, word: "\n", free: w.isLineBreak(t)})
			lineStart = true
			continue
		case t == lexicon.Indent:
			depth++
			continue
		case t == lexicon.Dedent:
			depth--
			continue
		case lineStart:
			p.gap = strings.Repeat("  ", max(depth, 0))
			p.free = lexicon.Indent == cfg.End
		default:
			p.gap = w.gaps[p.mode][min(s.gap, len(w.gaps[p.mode])-1)]
			p.free = true
		}
		lineStart = false
		s.words[i] = w.fill(&p, s.words[i], top.delimiter)
		pieces = append(pieces, p)
		frames = framesAfter(p, frames)
	}
	return append(pieces, piece{mode: frames[len(frames)-1].mode, free: true})
}

// ruleIn returns the rule that reads t in a mode, or nil.
func (w *writer) ruleIn(mode int, t cfg.Symbol) *cfg.LexRule {
	for _, i := range w.rules[t] {
		if rule := &w.g.Lexicon.Rules[i]; slices.Contains(rule.Modes, mode) {
			return rule
		}
	}
	return nil
}

// framesAfter returns the lexer's stack of modes after it has read p.
func framesAfter(p piece, frames []frame) []frame {
	if p.rule == nil {
		return frames
	}
	if p.rule.Pop && len(frames) > 1 {
		frames = frames[:len(frames)-1]
	}
	if p.rule.Push < 0 {
		return frames
	}
	entered := frame{mode: p.rule.Push}
	if p.rule.Delimiter != nil {
		entered.delimiter = p.rule.Delimiter.FindString(p.word)
	}
	return append(frames, entered)
}

// fill gives p its word, in a mode that remembers a delimiter. It returns the text
// that the token then has.
func (w *writer) fill(p *piece, word, delimiter string) string {
	p.word = word
	if p.rule == nil {
		return word
	}
	if p.rule.ClosesDelimiter() {
		p.word = w.withDelimiter(p, delimiter)
	}
	if !p.rule.BodyBelow {
		return p.word
	}
	opener, body, _ := strings.Cut(p.word, "\n")
	if body != "" && !strings.HasSuffix(body, "\n") {
		body += "\n"
	}
	p.word = opener
	p.body = body + p.rule.Delimiter.FindString(opener) + "\n"
	return opener + "\n" + body
}

// withDelimiter returns the word of p with the given delimiter in place of its
// own, or unchanged if its pattern does not allow that.
func (w *writer) withDelimiter(p *piece, delimiter string) string {
	var words []string
	if own := p.rule.Delimiter.FindStringIndex(p.word); own != nil {
		words = append(words, p.word[:own[0]]+delimiter+p.word[own[1]:])
	}
	for i := range len(p.word) + 1 {
		words = append(words, p.word[:i]+delimiter+p.word[i:])
	}
	isOwn := func(r dfa.Rule) bool { return &w.g.Lexicon.Rules[r] == p.rule }
	for _, word := range words {
		matches := p.rule.Match != nil || slices.ContainsFunc(w.dfa.Matches(word, p.mode), isOwn)
		if matches && p.rule.Delimiter.FindString(word) == delimiter {
			return word
		}
	}
	return p.word
}

// meetConditions changes the gaps that do not suit the tokens beside them. It goes
// from the end, so that it knows what follows each.
func (w *writer) meetConditions(pieces []piece) {
	const far = 256 // bytes, beyond which conditions are left to chance
	rest := ""
	for i := len(pieces) - 1; i >= 0; i-- {
		p := &pieces[i]
		before := piece{word: "\n"}
		if i > 0 {
			before = pieces[i-1]
		}
		rest = p.word + rest[:min(len(rest), far)]
		suits := func(gap string) bool { return w.mayStart(p, before.word, gap) && w.mayEnd(before.rule, gap+rest) }
		if p.free && !suits(p.gap) {
			if j := slices.IndexFunc(w.gaps[p.mode], suits); j >= 0 {
				p.gap = w.gaps[p.mode][j]
			}
		}
		rest = p.gap + rest
	}
}

// mayStart reports whether p can be read after a word and a gap.
func (w *writer) mayStart(p *piece, before, gap string) bool {
	lineStart := strings.HasSuffix(before+gap, "\n")
	switch {
	case p.rule == nil:
		return true
	case p.rule.Adjacent && gap != "":
		return false
	case p.rule.AtLineStart:
		return lineStart
	}
	return !lineStart || !w.canIndent(p.mode) || !w.isTakenAtLineStart(p)
}

func (w *writer) canIndent(mode int) bool { return w.gaps[mode][0] == " " }

// isTakenAtLineStart reports whether a rule for the start of a line may take the
// word of p there.
func (w *writer) isTakenAtLineStart(p *piece) bool {
	takes := func(r dfa.Rule) bool { return w.g.Lexicon.Rules[r].AtLineStart }
	state := w.dfa.Starts[p.mode]
	for _, c := range p.word {
		state = w.dfa.Next(state, w.dfa.Class(c))
	}
	return slices.ContainsFunc(w.dfa.Accepts[state], takes) || slices.ContainsFunc(w.dfa.Alive[state], takes)
}

// mayEnd reports whether rest can follow a token of a rule, which may be nil.
func (w *writer) mayEnd(rule *cfg.LexRule, rest string) bool {
	fails := func(next cfg.Lookahead) bool { return begins(w.lookaheads[next.Regexp], rest) == next.Negated }
	return rule == nil || !slices.ContainsFunc(rule.Next, fails)
}

// begins reports whether text, with its end, begins with a match of d.
func begins(d *dfa.DFA, text string) bool {
	state := d.Starts[0]
	for _, c := range append([]rune(text), cfg.EndOfText) {
		state = d.Next(state, d.Class(c))
		if len(d.Accepts[state]) > 0 {
			return true
		}
	}
	return false
}
