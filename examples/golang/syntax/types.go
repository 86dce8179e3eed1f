package syntax

import "github.com/viable-go/viable/grammar"

func types(b *grammar.Builder) {
	b.Rule("Type").Hide().Display("type").Is("NamedType | TypeLit | ReceiveType | ParenType")
	b.Rule("ParenType").Is("'(' type:Type ')'")
	b.Rule("NamedType").Hide().Is("identifier | QualifiedIdent | InstantiatedType")
	b.Rule("QualifiedIdent").Is("package:identifier '.' name:identifier")
	b.Rule("InstantiatedType").Is("type:(identifier | QualifiedIdent) arguments:TypeArgs")
	b.Rule("TypeArgs").Is("'[' Type (',' Type)* ','? ']'")

	b.Rule("TypeLit").Hide().
		Is("ArrayType | StructType | PointerType | FunctionType | InterfaceType | SliceType | MapType | ChannelType")
	b.Rule("ArrayType").Is("'[' length:Expression ']' element:Type")
	b.Rule("SliceType").Is("'[' ']' element:Type")
	b.Rule("PointerType").Is("'*' base:Type")
	b.Rule("FunctionType").Is("'func' signature:Signature")
	b.Rule("MapType").Is("'map' '[' key:Type ']' element:Type")

	// An arrow belongs to the leftmost chan that it can, so no ReceiveType follows a bare chan.
	b.Rule("ChannelType").
		Is("'chan' element:(NamedType | TypeLit | ParenType)").
		Or("'chan' '<-' element:Type")
	b.Rule("ReceiveType").Is("'<-' 'chan' element:Type").As("ChannelType")

	b.Rule("StructType").Is("'struct' '{' " + semicolons("FieldDecl") + " '}'")
	b.Rule("FieldDecl").Display("field").Is("(" + identifierList + " type:Type | type:EmbeddedField) tag:string_lit?")
	b.Rule("EmbeddedField").Hide().
		Is("NamedType").
		Or("'*' base:NamedType").As("PointerType")

	b.Rule("InterfaceType").Is("'interface' '{' " + semicolons("InterfaceElem") + " '}'")
	b.Rule("InterfaceElem").Hide().Is("MethodElem | TypeElem")
	b.Rule("MethodElem").Is("name:identifier signature:Signature")
	b.Rule("TypeElem").Hide().Is("TypeTerm | left:TypeElem '|' right:TypeTerm")
	b.Rule("TypeTerm").Hide().Is("Type | UnderlyingType")
	b.Rule("UnderlyingType").Is("'~' type:Type")
}

func signatures(b *grammar.Builder) {
	b.Rule("Signature").
		Is("parameters:Parameters").Prec("noResult").
		Or("parameters:Parameters result:Result")
	b.Rule("Result").Hide().Is("Parameters | NamedType | TypeLit | ReceiveType")

	// Either all parameters have names or none has, and only the last may be variadic.
	b.Rule("Parameters").
		Is("'(' ')'").
		Or("'(' (ParameterDecl ',')* (ParameterDecl | VariadicDecl) ','? ')'").
		Or("'(' (UnnamedDecl ',')* (UnnamedDecl | UnnamedVariadicDecl) ','? ')'")
	b.Rule("ParameterDecl").Is(identifierList + " type:Type")
	b.Rule("VariadicDecl").Is("names:identifier type:VariadicType").As("ParameterDecl")
	b.Rule("UnnamedDecl").Is("type:Type").As("ParameterDecl")
	b.Rule("UnnamedVariadicDecl").Is("type:VariadicType").As("ParameterDecl")
	b.Rule("VariadicType").Is("'...' element:Type")
}
