package syntax

import "github.com/viable-go/viable/grammar"

// identifierList is written out in each rule. As a rule of its own it would have to be
// reduced before the [ of a []int, which may also begin the type arguments of a[int].
const identifierList = "names:(identifier (',' identifier)*)"

// semicolons returns the notation for a list of x in which the last semicolon may be left out.
func semicolons(x string) string { return "(" + x + " ';')* " + x + "?" }

func declarations(b *grammar.Builder) {
	b.Rule("SourceFile").Is("package:PackageClause ';' (ImportDecl ';')* (TopLevelDecl ';')*")
	b.Rule("PackageClause").Is("'package' name:identifier")
	b.Rule("ImportDecl").Is("'import' (ImportSpec | '(' " + semicolons("ImportSpec") + " ')')")
	b.Rule("ImportSpec").Is("name:('.' | identifier)? path:string_lit")

	b.Rule("TopLevelDecl").Hide().Display("declaration").Is("Declaration | FunctionDecl | MethodDecl")
	b.Rule("Declaration").Hide().Is("ConstDecl | TypeDecl | VarDecl")

	b.Rule("ConstDecl").Is("'const' (ConstSpec | '(' " + semicolons("ConstSpec") + " ')')")
	b.Rule("ConstSpec").Is(identifierList + " (type:Type? '=' values:ExpressionList)?")

	b.Rule("VarDecl").Is("'var' (VarSpec | '(' " + semicolons("VarSpec") + " ')')")
	b.Rule("VarSpec").Is(identifierList + " (type:Type | type:Type? '=' values:ExpressionList)")

	b.Rule("TypeDecl").Is("'type' (TypeSpec | '(' " + semicolons("TypeSpec") + " ')')")
	b.Rule("TypeSpec").Hide().Is("AliasDecl | TypeDef")
	b.Rule("AliasDecl").Is("name:identifier typeParameters:TypeParameters? '=' type:Type")
	// What can be the length of an array is one, as in type T[P *C] int.
	b.Rule("TypeDef").
		Is("name:identifier type:Type").Prefer(1).
		Or("name:identifier typeParameters:TypeParameters type:Type")
	b.Rule("TypeParameters").Is("'[' TypeParamDecl (',' TypeParamDecl)* ','? ']'")
	b.Rule("TypeParamDecl").Is(identifierList + " constraint:TypeElem")

	b.Rule("FunctionDecl").Is("'func' name:identifier typeParameters:TypeParameters? signature:Signature body:Block?")
	b.Rule("MethodDecl").Is("'func' receiver:Parameters name:identifier signature:Signature body:Block?")
}
