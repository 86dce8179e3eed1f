// Package syntax parses Lua 5.4 to a typed syntax tree. It checks syntax only:
// not labels, attributes, or where break and ... may stand. Its lexer knows what
// can come next, so unlike luac it accepts <const>= without a space.
package syntax

import (
	"strings"
	"sync"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/runtime"
)

// Parser returns the parser, which is compiled on first use.
var Parser = sync.OnceValue(func() *viable.Parser[Block] { return viable.MustCompile(Chunk()) })

// Parse parses a Lua file. As in Lua, a first line that starts with # is ignored.
func Parse(text string, opts ...viable.Option) (Block, error) {
	text = runtime.NewFile("", text).Text() // decodes UTF-16
	line, _, found := strings.Cut(text, "\n")
	if !found {
		line, _, _ = strings.Cut(text, "\r")
	}
	if strings.HasPrefix(strings.TrimPrefix(line, "\uFEFF"), "#") {
		text = strings.Repeat(" ", len(line)) + text[len(line):]
	}
	return Parser().Parse(text, opts...)
}

// lua holds the symbols that expressions and statements have in common.
type lua struct {
	g        *viable.Grammar
	word     viable.Sym[string]
	name     viable.Sym[*Name]
	expr     viable.Sym[Expr]
	exprs    viable.Sym[[]Expr]
	variable viable.Sym[Expr]
	call     viable.Sym[*Call]
	body     viable.Sym[*Function]
	block    viable.Sym[Block]
}

// Chunk declares the grammar, and returns the symbol for a whole file.
func Chunk() viable.Sym[Block] {
	g := viable.New()
	precedence(g)
	word, number, str := tokens(g)
	l := &lua{
		g:        g,
		word:     word,
		name:     viable.Seq2(word, viable.Here(), newName),
		expr:     viable.Rule[Expr](g, "expression"),
		variable: viable.Rule[Expr](g, "variable"),
		call:     viable.Rule[*Call](g, "call"),
		body:     viable.Rule[*Function](g, "function body"),
		block:    viable.Rule[Block](g, "block"),
	}
	l.exprs = viable.SepBy1(l.expr, ",")
	l.expressions(number, str)
	l.statements()
	return l.block
}

// precedence declares the operators, the loosest first.
func precedence(g *viable.Grammar) {
	g.Left("or")
	g.Left("and")
	g.Left("<", ">", "<=", ">=", "~=", "==")
	g.Left("|")
	g.Left("~")
	g.Left("&")
	g.Left("<<", ">>")
	g.Right("..")
	g.Left("+", "-")
	g.Left("*", "/", "//", "%")
	g.Precedence("UNARY")
	g.Right("^")
	// A statement may start with a parenthesis, so f (x) could be read as two.
	// Lua says that it is a call.
	g.Precedence("COMPLETE")
	g.Precedence("(")
}

func (l *lua) expressions(number, str viable.Sym[Expr]) {
	expr := l.expr
	key := viable.Seq1(l.word, func(s string) Expr { return String(s) })
	table := l.table(key)
	prefix := viable.Choice(
		l.variable,
		viable.Seq1(l.call, func(c *Call) Expr { return c }),
		viable.Seq1(expr.Between("(", ")"), func(x Expr) Expr { return &Paren{x} }),
	)
	args := viable.Rule[[]Expr](l.g, "arguments").Is(
		viable.Optional(l.exprs, nil).Between("(", ")"),
		viable.Seq1(viable.Choice(table, str), func(x Expr) []Expr { return []Expr{x} }),
	)
	index := viable.Choice(key.After("."), expr.Between("[", "]"))
	l.variable.Is(
		viable.Seq1(l.name, func(n *Name) Expr { return n }),
		viable.Seq2(prefix, index, func(t, k Expr) Expr { return &Index{t, k} }),
	)
	l.call.Is(viable.Seq3(prefix, l.method(), args, newCall))
	l.functionBody()

	keyword := viable.OneOf("nil", "true", "false", "...")
	unary := viable.OneOf("not", "#", "-", "~")
	binary := viable.OneOf(strings.Fields("or and < > <= >= ~= == | ~ & << >> .. + - * / // % ^")...)
	expr.Is(
		viable.Seq1(keyword, func(s string) Expr { return Keyword(s) }),
		number,
		str,
		table,
		prefix.Prec("COMPLETE"),
		viable.Seq1(l.body.After("function"), func(f *Function) Expr { return f }),
		viable.Seq2(unary, expr, func(op string, x Expr) Expr { return &Unary{op, x} }).Prec("UNARY"),
		viable.Seq3(expr, binary, expr, func(x Expr, op string, y Expr) Expr { return &Binary{x, op, y} }),
	)
}

// table declares a table constructor, in which key is a name that stands for a string.
func (l *lua) table(key viable.Sym[Expr]) viable.Sym[Expr] {
	anyKey := viable.Choice(key, l.expr.Between("[", "]"))
	field := viable.Rule[Field](l.g, "field").Is(
		viable.Seq2(anyKey.Then("="), l.expr, func(k, v Expr) Field { return Field{k, v} }),
		viable.Seq1(l.expr, func(v Expr) Field { return Field{Value: v} }),
	)
	fields := viable.SepEndBy(field, ",", ";")
	return viable.Rule[Expr](l.g, "table").Is(
		viable.Seq1(fields.Between("{", "}"), func(fields []Field) Expr { return &Table{fields} }),
	)
}

// method is the name after a colon, or "" if there is none.
func (l *lua) method() viable.Sym[string] {
	return viable.Optional(l.word.After(":"), "")
}

func (l *lua) functionBody() {
	dots := viable.Optional(viable.Const(true, ",", "..."), false)
	params := viable.Choice(
		viable.Seq2(viable.SepBy1(l.name, ","), dots, func(names []*Name, dots bool) Function {
			return Function{Params: names, Variadic: dots}
		}),
		viable.Const(Function{Variadic: true}, "..."),
		viable.Const(Function{}),
	)
	l.body.Is(viable.Seq2(params.Between("(", ")"), l.block.Then("end"), func(f Function, body Block) *Function {
		f.Body = body
		return &f
	}))
}

func (l *lua) statements() {
	expr, exprs, name, block := l.expr, l.exprs, l.name, l.block
	targets := viable.SepBy1(l.variable, ",")
	loop := block.Between("do", "end")
	clause := viable.Seq2(expr.Then("then"), block, func(c Expr, b Block) Clause { return Clause{c, b} })
	otherwise := viable.Optional(block.After("else"), nil)
	step := viable.Optional(expr.After(","), nil)
	attribute := viable.Optional(l.word.Between("<", ">"), "")
	local := viable.Seq2(name, attribute, func(n *Name, a string) LocalName { return LocalName{n, a} })
	path := viable.Rule[Expr](l.g, "function name")
	path.Is(
		viable.Seq1(name, func(n *Name) Expr { return n }),
		viable.Seq2(path.Then("."), l.word, func(t Expr, k string) Expr { return &Index{t, String(k)} }),
	)
	stat := viable.Rule[Stat](l.g, "statement").Is(
		viable.Const[Stat](nil, ";"),
		viable.Seq2(targets.Then("="), exprs, func(t, v []Expr) Stat { return &Assign{t, v} }),
		viable.Seq1(l.call, func(c *Call) Stat { return c }).Prec("COMPLETE"),
		viable.Seq1(name.Between("::", "::"), func(n *Name) Stat { return &Label{n} }),
		viable.Const[Stat](&Break{}, "break"),
		viable.Seq1(name.After("goto"), func(n *Name) Stat { return &Goto{n} }),
		viable.Seq1(loop, func(b Block) Stat { return &Do{b} }),
		viable.Seq2(expr.After("while"), loop, func(c Expr, b Block) Stat { return &While{c, b} }),
		viable.Seq2(block.Between("repeat", "until"), expr, func(b Block, c Expr) Stat { return &Repeat{b, c} }),
		viable.Seq2(viable.SepBy1(clause, "elseif").After("if"), otherwise.Then("end"),
			func(clauses []Clause, otherwise Block) Stat { return &If{clauses, otherwise} }),
		viable.Seq5(name.Between("for", "="), expr.Then(","), expr, step, loop,
			func(n *Name, from, to, step Expr, b Block) Stat { return &For{n, from, to, step, b} }),
		viable.Seq3(viable.SepBy1(name, ",").Between("for", "in"), exprs, loop,
			func(names []*Name, values []Expr, b Block) Stat { return &ForIn{names, values, b} }),
		viable.Seq3(path.After("function"), l.method(), l.body, assignFunction),
		viable.Seq2(name.After("local", "function"), l.body,
			func(n *Name, f *Function) Stat { return &LocalFunction{n, f} }),
		viable.Seq2(viable.SepBy1(local, ",").After("local"), viable.Optional(exprs.After("="), nil),
			func(names []LocalName, values []Expr) Stat { return &Local{names, values} }),
	)
	results := viable.Optional(exprs, nil)
	semicolon := viable.Optional(viable.OneOf(";"), "")
	last := viable.Rule[Stat](l.g, "return").Is(
		viable.Seq2(results.After("return"), semicolon, func(values []Expr, _ string) Stat { return &Return{values} }),
	)
	block.Is(viable.Seq2(viable.Many(stat), viable.Optional(last, nil), newBlock))
}

func newName(text string, c viable.Context) *Name { return &Name{text, c.Span()} }

func newCall(f Expr, method string, args []Expr) *Call { return &Call{f, method, args} }

// assignFunction returns the assignment that a function statement is short for.
func assignFunction(target Expr, method string, f *Function) Stat {
	if method != "" {
		f.Method = true
		target = &Index{target, String(method)}
	}
	return &Assign{[]Expr{target}, []Expr{f}}
}

func newBlock(stats []Stat, last Stat) Block {
	if last != nil {
		return append(stats, last)
	}
	return stats
}
