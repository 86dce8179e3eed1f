package lexer_test

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/internal/testkit"
)

// A language is a lexicon, with the pieces of which random texts are made.
type language struct {
	name    string
	declare func(b *grammar.Builder)
	pieces  []string // besides commonPieces
}

var commonPieces = []string{"a", "if", "é", "1", " ", " ", "\n", "\r\n", "\r", "(", ")", "?", "\xe4\xb8", "\x96"}

var (
	plain = language{
		name: "plain",
		declare: func(b *grammar.Builder) {
			b.Token("NAME", `\pL+`)
			b.Token("NUMBER", `[0-9]+(\.[0-9]+)?`)
			b.Token("STRING", `"([^"\\\n]|\\.)*"`)
			b.Token("BANG", `~+!`)
			b.Skip(`\s+`)
			b.Skip(`/\*([^*]|\*+[^*/])*\*+/`)
			b.Rule("s").Is(`NAME NUMBER STRING BANG 'if' '#if' '(' ')' '.' '..' '/' '*' '~'`)
		},
		pieces: []string{".", `"`, `\`, "/*", "*/", "#if", "~", "!", strings.Repeat("~", 150)},
	}
	lines = language{
		name: "lines",
		declare: func(b *grammar.Builder) {
			b.Token("EOL", `\n`)
			b.Token("NOTE", `#[^\n]*\n`)
			b.Token("ESCAPE", `\\\s`)
			b.Skip(` +`)
			b.Rule("s").Is(`EOL NOTE ESCAPE 'if' 'a' '(' ')'`)
		},
		pieces: []string{"#", `\`},
	}
	modes = language{
		name: "modes",
		declare: func(b *grammar.Builder) {
			b.Token("NAME", `[a-z]+`)
			b.Token("OPEN", `"`, grammar.Push("string"))
			b.Token("CLOSE", `"`, grammar.In("string"), grammar.Pop())
			b.Token("TEXT", `[^"{]+`, grammar.In("string"))
			b.Token("ENTER", `\{`, grammar.In("string", "main"), grammar.Push("main"))
			b.Token("LEAVE", `\}`, grammar.Pop())
			b.Skip(`\s+`)
			b.Rule("s").Is(`NAME OPEN CLOSE TEXT ENTER LEAVE '(' ')'`)
		},
		pieces: []string{`"`, `"`, "{", "{", "}"},
	}
	indented = language{
		name: "indented",
		declare: func(b *grammar.Builder) {
			b.Token("NAME", `[a-z]+`)
			b.Skip(`[ \t\n]+`)
			b.Skip(`#[^\n]*`)
			b.Skip(`\\\n`)
			b.Indentation(`'('`, `')'`)
			b.Rule("s").Is(`NAME NEWLINE INDENT DEDENT 'if' '(' ')'`)
		},
		pieces: []string{"\n a", "\n  a", "\n    a", "\n\ta", "\na", "#", `\`},
	}
	functions = language{
		name: "functions",
		declare: func(b *grammar.Builder) {
			b.Token("NAME", `[a-z]+`)
			b.Token("LONG", `\[`, grammar.Match(upTo("]")))
			b.Skip(`--`, grammar.Match(upTo("\n")))
			b.Skip(`\s+`)
			b.Rule("s").Is(`NAME LONG '[' '-' '(' ')'`)
		},
		pieces: []string{"[", "]", "-", "--"},
	}
	conditions = language{
		name: "conditions",
		declare: func(b *grammar.Builder) {
			b.Token("NAME", `[a-z]+`)
			b.Token("CALLED", `[a-z]+`, grammar.FollowedBy(`\s*\(`))
			b.Token("LAST", `[0-9]+`, grammar.FollowedBy(` *(?m:$)`))
			b.Token("FLOAT", `[0-9]+\.`, grammar.NotFollowedBy(`\.|~*!`))
			b.Token("SUFFIX", `\(|'.*?'`, grammar.Adjacent())
			b.Literal("'..'", grammar.Whole())
			b.Skip(`\s+`)
			b.Skip(`\*.*`, grammar.AtLineStart())
			b.Rule("s").Is(`NAME CALLED LAST FLOAT SUFFIX '..' '.' '*' '~' '(' ')'`)
		},
		pieces: []string{".", "1.", "*", "'", "!", "\uFEFF", strings.Repeat("~", 150)},
	}
	semicolons = language{
		name: "semicolons",
		declare: func(b *grammar.Builder) {
			declareStatements(b)
			b.LineBreaks("';'").After("NAME", "')'")
		},
		pieces: statementPieces,
	}
	statements = language{
		name: "statements",
		declare: func(b *grammar.Builder) {
			declareStatements(b)
			b.LineBreaks("';'").NotBefore("'.'")
		},
		pieces: statementPieces,
	}
	documents = language{
		name: "documents",
		declare: func(b *grammar.Builder) {
			fence := grammar.Delimiter(`#+`)
			b.Token("NAME", `[a-z]+`)
			b.Token("STRING", `"[^"]*"`)
			b.Token("BELOW", `<<[A-Z]`, grammar.Delimiter(`[A-Z]`), grammar.BodyBelow())
			b.Token("OPEN", `#*\[`, fence, grammar.Push("raw"))
			b.Token("CLOSE", `\]#*`, fence, grammar.In("raw"), grammar.Pop())
			b.Token("TEXT", `[^\]]+|\]`, grammar.In("raw"))
			b.Skip(`\s+`)
			b.Rule("s").Is(`NAME STRING BELOW OPEN TEXT CLOSE '(' ')'`)
		},
		pieces: []string{"<<A", "<<A", "<<B", "\nA\n", "\nA\n", "\n B", "#", "#[", "]#", "]", `"`},
	}
	verbatim = language{
		name: "verbatim",
		declare: func(b *grammar.Builder) {
			conditions.declare(b)
			b.Verbatim()
		},
		pieces: conditions.pieces,
	}
)

var statementPieces = []string{"a\n", ";", ".", "//", "/*", "*/", `\`}

func declareStatements(b *grammar.Builder) {
	b.Token("NAME", `[a-z]+`)
	b.Skip(`//.*|/\*(?s:.*?)\*/|\\\n`)
	b.Rule("s").Is(`NAME ';' '.' '(' ')'`)
}

// upTo returns a Match function for a token that ends with closer.
func upTo(closer string) func(string) (int, error) {
	return func(input string) (int, error) {
		i := strings.Index(input, closer)
		if i < 0 {
			return 0, io.ErrUnexpectedEOF
		}
		return i + len(closer), nil
	}
}

func (l language) grammar(t *testing.T) *cfg.Grammar {
	b := grammar.New()
	l.declare(b)
	return hidden.Open(testkit.Must(b.Build())(t))
}

func (l language) compile(t *testing.T) *lexer.Lexer {
	return testkit.Must(lexer.Compile(l.grammar(t)))(t)
}

// text returns up to n random pieces.
func (l language) text(r *rand.Rand, n int) string {
	var text strings.Builder
	for range r.IntN(n + 1) {
		pieces := commonPieces
		if r.IntN(2) == 0 {
			pieces = l.pieces
		}
		text.WriteString(pieces[r.IntN(len(pieces))])
	}
	return text.String()
}

// A sample is a random text of a language.
type sample struct {
	language
	lexer     *lexer.Lexer
	terminals int
	source    string
	rand      *rand.Rand
}

// forSamples calls check with seeded samples of each language.
func forSamples(t *testing.T, rounds int, check func(*testing.T, sample)) {
	languages := []language{
		plain, lines, modes, indented, functions, conditions, semicolons, statements, documents, verbatim,
	}
	for _, l := range languages {
		t.Run(l.name, func(t *testing.T) {
			s := sample{language: l, lexer: l.compile(t), terminals: l.grammar(t).NumTerminals}
			for seed := range testkit.Rounds(rounds) {
				s.rand = rand.New(rand.NewPCG(uint64(seed), 0))
				s.source = l.text(s.rand, 14)
				check(t, s)
			}
		})
	}
}

func scan(l *lexer.Lexer, text string) *lexer.Scanner {
	s := new(lexer.Scanner)
	s.Init(l)
	s.Text.Load(text)
	return s
}

func start(s *lexer.Scanner) (at lexer.Cursor) {
	s.Start(&at)
	return at
}

// choices returns those that s makes from the start of its text up to and including End.
func choices(s *lexer.Scanner, viable func(cfg.Symbol) bool) []lexer.Choice {
	var all []lexer.Choice
	for at := start(s); ; {
		c := s.Choose(at, viable)
		all = append(all, c)
		if c.Symbol == cfg.End {
			return all
		}
		at = c.After
	}
}
