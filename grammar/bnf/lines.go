package bnf

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/prose"
)

// The parts of the notation. Slides draw arrows with two characters for private use.
const (
	arrowPattern  = `(?:[-–—−]{1,3}>|::=|[→⟶➔➝➞🡪⩴\x{F0AE}\x{F0E0}])`
	primesPattern = `['’′″‴´]*`
	wordPattern   = `[\pL\pN_][\pL\pN\pM_]*(?:-[\pL\pN\pM_]+)*` + primesPattern
	anglePattern  = `[<⟨〈] *\pL[\pL\pN\pM_ '’′/.-]*[>⟩〉]` + primesPattern
	namePattern   = wordPattern + `|` + anglePattern
	headPattern   = `(` + namePattern + `) *` + arrowPattern
	labelPattern  = `(?:\([a-zA-Z]?\d+[a-z]?\)|\[\d+\]|[a-zA-Z]?\d+[a-z]?[.):]|\d+ |[•◦▪]|[-*] )`
)

var (
	arrowPrefix = regexp.MustCompile(`^` + arrowPattern)
	headPrefix  = regexp.MustCompile(`^(` + labelPattern + `)? *` + headPattern)
	labelPrefix = regexp.MustCompile(`^(` + labelPattern + `) *(?:[|∣│]|` + arrowPattern + `)`)
	anyArrow    = regexp.MustCompile(arrowPattern)
	wrongArrow  = regexp.MustCompile(`^` + labelPattern + `? *(?:` + namePattern + `) *(=>|:=|[⇒=:?])`)
	primes      = strings.NewReplacer("’", "'", "′", "'", "´", "'", "″", "''", "‴", "'''")
)

// A line is one that holds a rule or a part of one.
type line struct {
	number int
	rule   string
	opens  bool   // it has an arrow, and so starts an alternative
	wraps  bool   // nothing but its indentation joins it to the line before
	body   string // what follows the arrow, or else all of it
}

// splitLines returns the lines that are not blank or comments, and notes the rules.
func (p *reader) splitLines(text string) []line {
	var lines []line
	var rule string
	var ruleIndent int
	var numbered bool
	for i, whole := range p.cleanLines(text) {
		body := strings.TrimSpace(whole)
		if body == "" || strings.HasPrefix(body, "#") || strings.HasPrefix(body, "//") {
			continue
		}
		indent := len(whole) - len(strings.TrimLeft(whole, " "))
		if m := labelPrefix.FindStringSubmatch(body); m != nil && numbered {
			body = strings.TrimSpace(body[len(m[1]):])
		}
		l := line{number: i + 1, rule: rule, body: body}
		if m := headPrefix.FindStringSubmatch(body); m != nil {
			rule = standardName(m[2])
			ruleIndent = indent
			numbered = m[1] != ""
			p.rules[rule] = true
			l = line{number: i + 1, rule: rule, opens: true, body: body[len(m[0]):]}
		} else if arrow := arrowPrefix.FindString(body); arrow != "" {
			l.opens = true
			l.body = body[len(arrow):]
		} else {
			l.wraps = indent > ruleIndent
		}
		if rule == "" {
			p.failLine(l.number, body)
		}
		lines = append(lines, l)
	}
	return lines
}

// cleanLines returns every line, with plain spaces, and without the block comments that start lines.
func (p *reader) cleanLines(text string) []string {
	lines := strings.Split(text, "\n")
	opened := 0 // the line of an unfinished comment
	for i, l := range lines {
		l = strings.Map(plainSpace, strings.ReplaceAll(l, "\t", "    "))
		if !utf8.ValidString(lines[i]) || strings.ContainsRune(l, utf8.RuneError) {
			p.fail(i+1, "this line is not valid UTF-8; save the file as UTF-8, or write -> and epsilon")
		}
		if rest, ok := strings.CutPrefix(strings.TrimSpace(l), "/*"); ok && opened == 0 {
			opened = i + 1
			l = rest
		}
		if opened != 0 {
			_, rest, closed := strings.Cut(l, "*/")
			l = rest
			if closed {
				opened = 0
			}
		}
		lines[i] = l
	}
	if opened != 0 {
		p.fail(opened, "this comment is never closed; end it with */")
	}
	return lines
}

// plainSpace maps every space to the plain one, and drops what takes no room.
func plainSpace(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r):
		return -1
	}
	return r
}

// standardName returns a name with plain primes, brackets and spaces.
func standardName(name string) string {
	name = primes.Replace(name)
	first, size := utf8.DecodeRuneInString(name)
	if !strings.ContainsRune("<⟨〈", first) {
		return name
	}
	end := strings.IndexAny(name, ">⟩〉")
	_, endSize := utf8.DecodeRuneInString(name[end:])
	return "<" + strings.Join(strings.Fields(name[size:end]), " ") + name[end+endSize:] + ">"
}

// failLine says why a line is no rule.
func (p *reader) failLine(number int, text string) {
	switch m := wrongArrow.FindStringSubmatch(text); {
	case strings.HasPrefix(text, "%"):
		p.fail(number, "this notation has no directives; for precedence or a start symbol, write a yacc file")
	case anyArrow.MatchString(text):
		p.fail(number, "want one name before the arrow in %s; write a name of several words as <two words>",
			prose.Excerpt(text))
	case m != nil:
		p.fail(number, "%s is not an arrow; write ->, → or ::=", m[1])
	default:
		p.fail(number, "%s is not a rule; start a rule with a name and ->, another alternative with |, "+
			"or a comment with //", prose.Excerpt(text))
	}
}

// addLine adds the symbols of a line to the alternatives.
func (p *reader) addLine(l line) {
	if p.err != nil {
		return
	}
	if l.opens {
		p.alts = append(p.alts, alternative{rule: l.rule, line: l.number})
	} else {
		p.checkContinuation(l)
	}
	for _, s := range p.scan(l) {
		last := &p.alts[len(p.alts)-1]
		if s.is("|") {
			p.alts = append(p.alts, alternative{rule: l.rule, line: l.number})
			continue
		}
		if last.symbols == nil {
			last.line = l.number
		}
		last.symbols = append(last.symbols, s)
	}
}

// checkContinuation checks that a line without an arrow belongs to the rule before it.
func (p *reader) checkContinuation(l line) {
	first, _ := utf8.DecodeRuneInString(l.body)
	startsWithBar := strings.ContainsRune(bars, first)
	last := p.alts[len(p.alts)-1]
	waiting := last.symbols == nil
	switch {
	case startsWithBar && waiting:
		p.warn(last.line, "%s gets an empty alternative before the next line's |; "+
			"write ε if that is meant, or else delete that |", l.rule)
	case startsWithBar:
	case waiting && !l.wraps && wrongArrow.MatchString(l.body):
		p.failLine(l.number, l.body)
	case waiting && !l.wraps:
		p.warn(l.number, "this line is read as an alternative of %s; indent it if it is one, "+
			"or else write ε at the end of line %d", l.rule, last.line)
	case waiting:
	case l.wraps:
		p.warn(l.number, "this line is read as more of the alternative on line %d; "+
			"join the two, or start it with | if it is another", last.line)
	default:
		p.failLine(l.number, l.body)
	}
}
