package syntax

import "github.com/viable-go/viable/grammar"

// statementList is statements that each have their semicolon. Before a closing brace
// there may be one more, which has none.
const statementList = "(Statement? ';')*"

func statements(b *grammar.Builder) {
	b.Rule("Block").Is("'{' " + statementList + " Statement? '}'")
	b.Rule("Statement").Hide().Display("statement").Is(`Declaration | LabeledStmt | SimpleStmt
		| GoStmt | ReturnStmt | BreakStmt | ContinueStmt | GotoStmt | FallthroughStmt
		| Block | IfStmt | SwitchStmt | SelectStmt | ForStmt | DeferStmt`)

	b.Rule("LabeledStmt").Is("label:identifier ':' statement:Statement?")
	b.Rule("GoStmt").Is("'go' call:(Call | Conversion)")
	b.Rule("DeferStmt").Is("'defer' call:(Call | Conversion)")
	b.Rule("ReturnStmt").Is("'return' results:ExpressionList?")
	b.Rule("BreakStmt").Is("'break' label:identifier?")
	b.Rule("ContinueStmt").Is("'continue' label:identifier?")
	b.Rule("GotoStmt").Is("'goto' label:identifier")
	b.Rule("FallthroughStmt").Is("'fallthrough'")

	b.Rule("IfStmt").
		Is("'if' (init:HeaderSimpleStmt? ';')? condition:HeaderExpression then:Block ('else' else:(IfStmt | Block))?")

	b.Rule("ForStmt").Is("'for' (condition:HeaderExpression | clause:(ForClause | RangeClause))? body:Block")
	b.Rule("ForClause").Is("init:HeaderSimpleStmt? ';' condition:HeaderExpression? ';' post:HeaderSimpleStmt?")
	b.Rule("RangeClause").
		Is("(left:HeaderExpressionList operator:('=' | ':='))? 'range' range:HeaderExpression")
}

func simpleStatements(b *grammar.Builder, p place) {
	const assignOp = "('=' | '+=' | '-=' | '|=' | '^=' | '*=' | '/=' | '%=' | '<<=' | '>>=' | '&=' | '&^=')"

	p.choice(b, "SimpleStmt", "#ExpressionStmt | #SendStmt | #IncDecStmt | #Assignment | #ShortVarDecl")
	p.node(b, "ExpressionStmt", "expression:#Expression")
	p.node(b, "SendStmt", "channel:#Expression '<-' value:#Expression")
	p.node(b, "IncDecStmt", "operand:#Expression operator:('++' | '--')")
	p.node(b, "Assignment", "left:#ExpressionList operator:"+assignOp+" right:#ExpressionList")
	p.node(b, "ShortVarDecl", "left:#ExpressionList ':=' right:#ExpressionList")
}

func switches(b *grammar.Builder) {
	const start = "'switch' (init:HeaderSimpleStmt? ';')? "

	b.Rule("SwitchStmt").Hide().Is("ExprSwitchStmt | TypeSwitchStmt")
	b.Rule("ExprSwitchStmt").Is(start + "tag:HeaderExpression? " + clauses(b, "ExprCaseClause", "ExpressionList"))

	b.Rule("TypeSwitchStmt").Is(start + "guard:TypeSwitchGuard " + clauses(b, "TypeCaseClause", "TypeList"))
	b.Rule("TypeSwitchGuard").Is("(name:identifier ':=')? operand:HeaderPrimaryExpr '.' '(' 'type' ')'")
	b.Rule("TypeList").Hide().Is("Type (',' Type)*")

	b.Rule("SelectStmt").Is("'select' " + clauses(b, "CommClause", "(SendStmt | RecvStmt)"))
	b.Rule("RecvStmt").Is("(left:(Expression (',' Expression)?) operator:('=' | ':='))? right:Expression")
}

// clauses declares the clauses of a switch or select statement, in which head follows the
// word case. It returns the notation for all of them, with their braces.
func clauses(b *grammar.Builder, name, head string) string {
	clause := "('case' case:" + head + " | 'default') ':' "
	b.Rule(name).Is(clause + "body:" + statementList)
	b.Rule("Last" + name).Is(clause + "body:(" + statementList + " Statement)").As(name)
	return "'{' clauses:(" + name + "* Last" + name + "?) '}'"
}
