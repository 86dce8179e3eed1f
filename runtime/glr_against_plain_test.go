package runtime_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/testkit"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/lex"
	"github.com/viable-go/viable/table"
)

// A dialect is a grammar without conflicts that uses some feature. Its rules define
// file and stmt, and refer to a stmt as item.
type dialect struct {
	name, rules, sample string
	broken              []string // texts to try beside those that are made from the sample
	declare             func(*grammar.Builder)
}

const twinExpressions = "%token W [a-z]+; %left '+'; e: W | e '+' e | '(' e ')' | '[' (e (',' e)*)? ']'; "

var dialects = []dialect{
	{
		name:    "keywords",
		rules:   twinExpressions + "file: item*; stmt: 'print' e ';' | 'while' e '{' item* '}' | W '=' e ';'",
		sample:  "a = b;\nwhile (a + b) {\n  print [a, b];\n  while c {\n    d = e; # so\n  }\n  f = g;\n}\nprint c;\n",
		broken:  []string{"a = b\nwhile a {\n  while c {\n    d = e;\n  f = g;\n}\n"}, // a closer after an error
		declare: func(b *grammar.Builder) { b.Skip(`#.*`) },
	},
	{
		name:   "error productions",
		rules:  twinExpressions + "file: item*; stmt: 'print' e ';' | '{' item* '}' | error ';'; e: '(' error ')'",
		sample: "print a; { print (a + b); { print [c]; } } print (d);",
	},
	{
		name:    "indentation",
		rules:   twinExpressions + "file: item*; stmt: e NEWLINE | 'if' e ':' NEWLINE INDENT item+ DEDENT",
		sample:  "a\nif b:\n  c + (d\n+ e)\n  if f:\n    g\n\nh\n",
		declare: func(b *grammar.Builder) { b.Indentation("'('", "')'") },
	},
	{
		name:    "breaks after",
		rules:   twinExpressions + "file: (item EOL)*; stmt: 'let' e | '{' file '}'",
		sample:  "let a +\n b\n{\n let [a,\n b]\n}\nlet (c)",
		broken:  []string{"let [},\n b]\n", "let }\n b\nlet c\n"}, // a deleted token opens no line
		declare: func(b *grammar.Builder) { b.LineBreaks("EOL").After("W", "')'", "']'", "'}'") },
	},
	{
		name:    "breaks anywhere",
		rules:   twinExpressions + "file: (item EOL)*; stmt: 'let' e | '{' file '}'",
		sample:  "let a\n + b\n{\n let [a\n, b\n]\n}\nlet\n(c)",
		broken:  []string{"{\nlet[[a\n, b\n]\n}\n"}, // a closer is missing at a line break that ends nothing
		declare: func(b *grammar.Builder) { b.LineBreaks("EOL").NotBefore("'+'") },
	},
	{
		name:   "modes",
		rules:  twinExpressions + "file: item*; stmt: e ';'; e: OPEN (TEXT | HOLE e '}')* CLOSE",
		sample: `a + "b ${c + "d"} e"; ["", "${f}"];`,
		declare: func(b *grammar.Builder) {
			b.Token("OPEN", `"`, grammar.Push("string"))
			b.Token("CLOSE", `"`, grammar.In("string"), grammar.Pop())
			b.Token("TEXT", `[^"$]+`, grammar.In("string"))
			b.Token("HOLE", `\$\{`, grammar.In("string"), grammar.Push(grammar.MainMode))
			b.Literal("'}'", grammar.Pop())
		},
	},
	{
		name:   "conditions",
		rules:  twinExpressions + "file: item*; stmt: e ';' | LABEL ':' | MARK; e: W CALL e ')' | DOC | RAW",
		sample: "f(a) + (b);\n* top: [<<E, c];\nbody\nE\n3'abc + d;",
		broken: []string{"a; * b;"}, // of which the lexer has a remark
		declare: func(b *grammar.Builder) {
			b.Token("CALL", `\(`, grammar.Adjacent())
			b.Token("MARK", `\*`, grammar.AtLineStart())
			b.Token("LABEL", `[a-z]+`, grammar.FollowedBy(`:`))
			b.Token("DOC", `<<[A-Z]+`, grammar.Delimiter(`[A-Z]+`), grammar.BodyBelow())
			b.Token("RAW", `[0-9]'`, grammar.Match(func(rest string) (int, error) {
				if n := 2 + int(rest[0]-'0'); n <= len(rest) {
					return n, nil
				}
				return 0, errors.New("too short")
			}))
		},
	},
	{
		name:    "shorter tokens",
		rules:   "%token W [a-z]+; file: item*; stmt: t ';' | '!' W '>>' W ';' | '/' PATH; t: W | W '<' t '>'",
		sample:  "a<b<c>>; ! a >> b; / a/b d<e>;",
		declare: func(b *grammar.Builder) { b.Token("PATH", `[a-z/]+`) },
	},
}

// twinned returns a parser of d. The rule named by forks, which is top or item, gets
// a twin that matches the same and loses. So the parser forks for as long as that
// rule lasts, and yet must do what it does if forks is "".
func (d dialect) twinned(t *testing.T, forks string) *runtime.Parser[string] {
	b := testkit.Builder(d.rules + "; %start top")
	if d.declare != nil {
		d.declare(b)
	}
	for _, rule := range [][2]string{{"top", "file"}, {"item", "stmt"}} {
		b.Rule(rule[0]).Is(rule[1]).Prefer(1)
		if rule[0] == forks {
			b.Rule(rule[0]).Is("twin " + rule[1])
			b.Rule("twin").Is("ε")
		}
	}
	b.Rule("item").Display("stmt")
	var opts []table.Option
	if forks != "" {
		opts = append(opts, table.GLR())
	}
	built := testkit.Table(t, b, lr.IELR1, opts...)
	return testkit.Must(runtime.NewParser(built, logging(built.Grammar())))(t)
}

// logging returns actions whose value tells all that they have seen, and the order.
// They refuse the word "bad".
func logging(g *grammar.Grammar) runtime.Actions[string] {
	recovers := strings.Contains(g.String(), "error")
	describe := func(s runtime.Span) string {
		if recovers { // a reduction that recovery makes may not know the token after it
			return fmt.Sprintf("%d-%d%q", s.Start, s.End, s.Leading())
		}
		return fmt.Sprintf("%d-%d%q%q", s.Start, s.End, s.Leading(), s.Trailing())
	}
	return runtime.Actions[string]{
		Token: func(t runtime.Token) (string, error) {
			if t.Text == "bad" {
				return "", errors.New("refused")
			}
			return fmt.Sprintf("%s%q%s%v", g.Name(t.Symbol), t.Text, describe(t.Span), t.Inserted), nil
		},
		Reduce: func(r runtime.Reduction[string]) (string, error) {
			if g.Name(g.LHS(r.Production)) == "twin" {
				return "", nil
			}
			calls := r.State.(*int)
			if !recovers { // a fork runs no action for what recovery gives up
				*calls++
			}
			values := strings.Join(r.Values, "")
			return fmt.Sprintf("(%s#%d %s %s)", g.Name(g.LHS(r.Production)), *calls, describe(r.Span), values), nil
		},
	}
}

var twinPiece = regexp.MustCompile(`\w+|\s|\S`)

// spoil returns the sample with a few pieces dropped, doubled or replaced.
func spoil(r *rand.Rand, sample string) string {
	pieces := twinPiece.FindAllString(sample, -1)
	for range r.IntN(3) {
		i := r.IntN(len(pieces))
		pieces[i] = pick(r, "", "", pieces[i]+pieces[i], pick(r, pieces...), pick(r, "§", "bad", "whle", "\n"))
	}
	return strings.Join(pieces, "")
}

// twinWays are the ways to use a parser. Each returns all that its user could see.
var twinWays = map[string]func(p *runtime.Parser[string], text string) (string, error){
	"parse": func(p *runtime.Parser[string], text string) (string, error) { return p.Parse(text) },
	"trivia": func(p *runtime.Parser[string], text string) (string, error) {
		return p.Parse(text, runtime.KeepTrivia())
	},
	"repair": func(p *runtime.Parser[string], text string) (string, error) {
		return p.Parse(text, runtime.Repair(), runtime.KeepTrivia())
	},
	"complete": func(p *runtime.Parser[string], text string) (string, error) {
		list, err := p.Complete(text, len(strings.ToValidUTF8(text[:len(text)*2/3], "")))
		return fmt.Sprint(list), err
	},
	"push": func(p *runtime.Parser[string], text string) (string, error) {
		lexer, _ := lex.Build(p.Table().Grammar())
		scanner := lexer.Scan(runtime.NewFile("", text))
		push := p.NewPushParser()
		var seen strings.Builder
		for {
			token, err := scanner.Next()
			if err != nil || token.Symbol == grammar.End {
				value, err := push.Finish()
				return seen.String() + value, err
			}
			if token.Text != "bad" {
				fmt.Fprintln(&seen, push.Feed(token), push.Expected())
			}
		}
	},
	"tokens": func(p *runtime.Parser[string], text string) (string, error) {
		lexer, _ := lex.Build(p.Table().Grammar())
		return p.ParseTokens(lexer.Scan(runtime.NewFile("", text)))
	},
}

// failsLater reports whether the errors of a forked parse differ from those of a plain one only as the
// manual says. The actions of a fork run when it ends, so it may meet syntax errors before an action
// fails, and its recovery may give up the text of that action. Syntax has all the syntax errors.
func failsLater(plain, forked, syntax error) bool {
	var failed *runtime.ActionError
	var list runtime.ErrorList
	if !errors.As(plain, &failed) || !errors.As(forked, &list) || syntax == nil {
		return false
	}
	isAction := func(err error) bool { return errors.As(err, &failed) }
	met := slices.DeleteFunc(slices.Clone(list), isAction)
	return len(met) > 0 && strings.HasPrefix(syntax.Error()+"\n", met.Error()+"\n")
}

func TestForkingChangesNothing(t *testing.T) {
	fresh := func() runtime.Option { return runtime.WithState(new(int)) }
	for _, d := range dialects {
		plain := d.twinned(t, "")
		recogniser := testkit.Must(runtime.NewParser(plain.Table(), runtime.Actions[string]{}))(t)
		testkit.Must(plain.Parse(d.sample, fresh()))(t)
		for _, forks := range []string{"top", "item"} {
			twin := d.twinned(t, forks)
			for name, way := range twinWays {
				r := rand.New(rand.NewPCG(15, 0))
				texts := slices.Clone(d.broken)
				for range testkit.Rounds(40) {
					texts = append(texts, spoil(r, d.sample))
				}
				for _, text := range texts {
					want, wantErr := way(plain.With(fresh()), text)
					got, err := way(twin.With(fresh()), text)
					_, syntaxErr := way(recogniser, text)
					same := got == want && runtime.Render(err) == runtime.Render(wantErr)
					sameValue := got == want || want == ""
					if !same && !(sameValue && failsLater(wantErr, err, syntaxErr)) {
						t.Errorf("%s, forking at %s, by %s of %q:\ngot  %v\nwant %v\ngot  %s\nwant %s",
							d.name, forks, name, text, err, wantErr, got, want)
						break
					}
				}
			}
		}
	}
}
