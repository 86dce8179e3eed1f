package lexer

import (
	"regexp/syntax"
	"slices"
	"sort"
	"strings"
)

// This file makes a text from any system read as one with LF after every line.

// LineEnd returns the byte that ends the lines of text. That is LF, unless the
// text has none and has lines that end in CR, as old Macintosh files do.
func LineEnd(text string) byte {
	if !strings.Contains(text, "\n") && (strings.HasSuffix(text, "\r") || strings.Count(text, "\r") > 1) {
		return '\r'
	}
	return '\n'
}

// needsCR accepts \r\n, but not \r?\n or \s, which do as well without.
func needsCR(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpLiteral:
		return slices.Contains(re.Rune, '\r')
	case syntax.OpQuest, syntax.OpStar:
		return false
	case syntax.OpAlternate:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !needsCR(sub) })
	}
	return slices.ContainsFunc(re.Sub, needsCR)
}

// spellsLF accepts \n and [;\n], but not [^"], which is hardly about lines.
func spellsLF(re *syntax.Regexp) bool {
	if re.Op == syntax.OpCharClass {
		size := rune(0)
		has := false
		for i := 0; i < len(re.Rune); i += 2 {
			size = size + re.Rune[i+1] - re.Rune[i] + 1
			has = has || re.Rune[i] <= '\n' && '\n' <= re.Rune[i+1]
		}
		return has && size < 64
	}
	return re.Op == syntax.OpLiteral && slices.Contains(re.Rune, '\n') || slices.ContainsFunc(re.Sub, spellsLF)
}

func (s *Scanner) lacksNewline() bool { return s.Source != "" && s.Source[len(s.Source)-1] != '\n' }

// Verbatim reports whether the text of every token is just its bytes.
func (s *Scanner) Verbatim() bool { return !s.crlf && !s.indents && !(s.supplies && s.lacksNewline()) }

// Text returns the text of a token, with its line ends as LF.
func (s *Scanner) Text(t Token) string {
	text := s.Source[min(t.Start, t.End):t.End]
	if s.crlf {
		text = strings.ReplaceAll(text, "\r\n", "\n")
	}
	if t == s.completed && t.End > 0 {
		text += "\n"
	}
	return text
}

// A foldedText is the text with LF for CR LF, as Match functions see it.
type foldedText struct {
	text string
	lfs  []int // the offsets in it of the LFs that lost a CR
}

// rest returns the text from offset start, folded.
func (s *Scanner) rest(start int) string {
	if !s.crlf {
		return s.Source[start:]
	}
	f := &s.folded
	if f.text == "" {
		f.text = strings.ReplaceAll(s.Source, "\r\n", "\n")
		for i := 0; i+1 < len(s.Source); i++ {
			if s.Source[i] == '\r' && s.Source[i+1] == '\n' {
				f.lfs = append(f.lfs, i-len(f.lfs))
			}
		}
	}
	return f.text[start-sort.Search(len(f.lfs), func(n int) bool { return f.lfs[n]+n >= start }):]
}

// unfold returns the offset in the text at which a suffix of what rest returned
// starts, given its length.
func (s *Scanner) unfold(length int) int {
	if !s.crlf {
		return len(s.Source) - length
	}
	offset := len(s.folded.text) - length
	lost, _ := slices.BinarySearch(s.folded.lfs, offset)
	return offset + lost
}
