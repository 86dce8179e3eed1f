package syntax

import (
	"strings"

	"github.com/viable-go/viable/grammar"
)

// A place is where an expression or a simple statement stands. Its value is the
// prefix of the names of the rules for that place.
type place string

const (
	anywhere place = ""
	header   place = "Header" // between if, for or switch and the block, outside all brackets
)

// expand returns notation with the prefix of p for each #.
func (p place) expand(notation string) string { return strings.ReplaceAll(notation, "#", string(p)) }

// node declares a rule for p, whose nodes have the same name in every place.
func (p place) node(b *grammar.Builder, name, notation string) grammar.Alternative {
	return b.Rule(string(p) + name).Is(p.expand(notation)).As(name)
}

// choice declares a rule for p that only chooses among others.
func (p place) choice(b *grammar.Builder, name, notation string) grammar.Rule {
	rule := b.Rule(string(p) + name).Hide()
	rule.Is(p.expand(notation))
	return rule
}

// binaryOperators has the levels of precedence, from the loosest.
var binaryOperators = [][]string{
	{"'||'"},
	{"'&&'"},
	{"'=='", "'!='", "'<'", "'<='", "'>'", "'>='"},
	{"'+'", "'-'", "'|'", "'^'"},
	{"'*'", "'/'", "'%'", "'<<'", "'>>'", "'&'", "'&^'"},
}

func precedence(b *grammar.Builder) {
	for _, level := range binaryOperators {
		b.Left(level...)
	}
	b.Precedence("unary")

	// In func()(x), the (x) is a result and not the operand of a conversion.
	b.Precedence("noResult")
	b.Precedence("'('")
}

// expressions declares the rules that depend on the place.
func expressions(b *grammar.Builder, p place) {
	p.node(b, "ExpressionList", "#Expression (',' #Expression)+")
	p.choice(b, "ExpressionList", "#Expression")

	p.choice(b, "Expression", "#PrimaryExpr | #UnaryExpr | #BinaryExpr").Display("expression")
	p.node(b, "UnaryExpr", "operator:('+' | '-' | '!' | '^' | '*' | '&' | '<-') operand:#Expression").Prec("unary")
	for _, level := range binaryOperators {
		p.node(b, "BinaryExpr", "left:#Expression operator:("+strings.Join(level, " | ")+") right:#Expression")
	}

	p.choice(b, "PrimaryExpr", `identifier | BasicLit | #CompositeLit | FunctionLit | ParenExpr
		| Conversion | MethodExpr | #Selector | #Index | #Slice | #TypeAssertion | #Call`)
	p.node(b, "Selector", "operand:#PrimaryExpr '.' name:identifier")
	p.node(b, "Index", "operand:#PrimaryExpr '[' index:(ExprOrType (',' Type)*) ','? ']'")
	p.node(b, "Slice", "operand:#PrimaryExpr '[' low:Expression? ':' high:Expression? ']'")
	p.node(b, "Slice", "operand:#PrimaryExpr '[' low:Expression? ':' high:Expression ':' max:Expression ']'")
	p.node(b, "TypeAssertion", "operand:#PrimaryExpr '.' '(' type:Type ')'")
	p.node(b, "Call", "function:#PrimaryExpr arguments:Arguments")

	p.node(b, "CompositeLit", "type:(StructType | ArrayType | ImplicitArray | SliceType | MapType) value:LiteralValue")
	if p != header {
		p.node(b, "CompositeLit", "type:(identifier | Selector | Index) value:LiteralValue")
	}
}

// operands declares the parts of expressions that are the same in every place.
func operands(b *grammar.Builder) {
	b.Rule("BasicLit").Hide().Is("int_lit | float_lit | imaginary_lit | rune_lit | string_lit")
	b.Rule("FunctionLit").Is("type:FunctionType body:Block")
	b.Rule("ParenExpr").Is("'(' operand:Expression ')'")
	b.Rule("Arguments").Is("'(' (ExprOrType (',' Expression)* '...'? ','?)? ')'")

	b.Rule("ImplicitArray").Is("'[' length:'...' ']' element:Type").As("ArrayType")
	b.Rule("LiteralValue").Is("'{' (KeyedElement (',' KeyedElement)* ','?)? '}'")
	b.Rule("KeyedElement").Hide().Is("Element | key:Element ':' value:Element")
	b.Rule("Element").Hide().Is("Expression | LiteralValue")

	// An EvidentType is a type that cannot be read as an expression.
	b.Rule("ExprOrType").Hide().Display("expression").Is("Expression | EvidentType")
	b.Rule("EvidentType").Hide().
		Is("ConversionType | ReceiveType").
		Or("'*' base:EvidentType").As("PointerType")
	b.Rule("EvidentParenType").Is("'(' type:EvidentType ')'").As("ParenType")
	b.Rule("ConversionType").Hide().
		Is("ArrayType | StructType | FunctionType | InterfaceType | SliceType | MapType | ChannelType").
		Or("EvidentParenType")
	b.Rule("Conversion").Is("type:ConversionType '(' operand:Expression ','? ')'")
	b.Rule("MethodExpr").Is("type:(StructType | InterfaceType | EvidentParenType) '.' name:identifier")
}
