package syntax_test

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/viable-go/viable/runtime/cst"
)

// A node is a declaration, statement or expression, in terms that both trees can give.
// Its kind is the type in go/ast, with the keyword if that type serves several.
// Its span leaves out semicolons at the end.
type node struct {
	kind       string
	start, end int
}

// compare returns the first difference between two sets of nodes, or "".
func compare(got, want []node) string {
	order := func(a, b node) int {
		if c := cmp.Or(a.start-b.start, b.end-a.end); c != 0 {
			return c
		}
		return strings.Compare(a.kind, b.kind)
	}
	slices.SortFunc(got, order)
	slices.SortFunc(want, order)
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Sprintf("got %v where go/ast has %v", got[i], want[i])
		}
	}
	if len(got) != len(want) {
		return fmt.Sprintf("got %d nodes where go/ast has %d", len(got), len(want))
	}
	return ""
}

// kinds maps the name of a cst node to its kind, or to "" if it is not compared.
var kinds = func() map[string]string {
	kinds := map[string]string{}
	for kind, names := range map[string]string{
		"": `SourceFile PackageClause Signature Parameters TypeParameters TypeArgs TypeList
			ExpressionList Arguments LiteralValue ForClause RangeClause`,

		"GenDecl import": "ImportDecl",
		"GenDecl const":  "ConstDecl",
		"GenDecl type":   "TypeDecl",
		"GenDecl var":    "VarDecl",
		"FuncDecl":       "FunctionDecl MethodDecl",
		"ValueSpec":      "ConstSpec VarSpec",
		"TypeSpec":       "AliasDecl TypeDef",
		"Field":          "FieldDecl ParameterDecl TypeParamDecl MethodElem",

		"BlockStmt":              "Block",
		"ExprStmt":               "ExpressionStmt",
		"AssignStmt":             "Assignment ShortVarDecl",
		"BranchStmt break":       "BreakStmt",
		"BranchStmt continue":    "ContinueStmt",
		"BranchStmt goto":        "GotoStmt",
		"BranchStmt fallthrough": "FallthroughStmt",
		"SwitchStmt":             "ExprSwitchStmt",
		"CaseClause":             "ExprCaseClause TypeCaseClause",

		"Ident":           "identifier",
		"BasicLit INT":    "int_lit",
		"BasicLit FLOAT":  "float_lit",
		"BasicLit IMAG":   "imaginary_lit",
		"BasicLit CHAR":   "rune_lit",
		"BasicLit STRING": "string_lit",
		"FuncLit":         "FunctionLit",
		"KeyValueExpr":    "KeyedElement",
		"ParenExpr":       "ParenType",
		"SelectorExpr":    "Selector QualifiedIdent MethodExpr",
		"IndexExpr":       "Index InstantiatedType",
		"SliceExpr":       "Slice",
		"TypeAssertExpr":  "TypeAssertion",
		"CallExpr":        "Call Conversion",
		"StarExpr":        "PointerType",
		"UnaryExpr":       "UnderlyingType",
		"BinaryExpr":      "TypeElem",
		"Ellipsis":        "VariadicType",
		"ArrayType":       "SliceType",
		"FuncType":        "FunctionType",
		"ChanType":        "ChannelType",
	} {
		for name := range strings.FieldsSeq(names) {
			kinds[name] = kind
		}
	}
	return kinds
}()

// cstKind returns the kind of n, or "".
func cstKind(n cst.Node) string {
	name := n.Name()
	switch {
	case name[0] == '\'':
		return ""
	case name == "UnaryExpr" && n.Field("operator").Text() == "*":
		return "StarExpr"
	case name == "ForStmt" && n.Field("clause").Name() == "RangeClause":
		return "RangeStmt"
	case name == "LiteralValue" && n.Parent().Name() != "CompositeLit":
		return "CompositeLit"
	case name == "RecvStmt" && n.Field("left").Exists(), name == "TypeSwitchGuard" && n.Field("name").Exists():
		return "AssignStmt"
	case name == "RecvStmt", name == "TypeSwitchGuard":
		return "ExprStmt"
	}
	if kind, ok := kinds[name]; ok {
		return kind
	}
	return name
}

func cstNodes(tree *cst.Tree) (nodes []node) {
	end := 0 // of the last token that is no semicolon
	for n, entering := range tree.Root().Walk() {
		if entering {
			continue
		}
		if n.IsToken() && n.Name() != "';'" {
			end = n.Span().End
		}
		if kind := cstKind(n); kind != "" {
			nodes = append(nodes, node{kind, n.Span().Start, end})
		}
		if n.Name() == "TypeSwitchGuard" {
			nodes = append(nodes, node{"TypeAssertExpr", n.Field("operand").Span().Start, end})
		}
	}
	return nodes
}

// astKind returns the kind of n, or "" if the specification has no rule for it.
func astKind(n, parent, above ast.Node) string {
	switch n := n.(type) {
	case *ast.File, *ast.FieldList, *ast.DeclStmt, *ast.EmptyStmt:
		return ""
	case *ast.GenDecl:
		return "GenDecl " + n.Tok.String()
	case *ast.BranchStmt:
		return "BranchStmt " + n.Tok.String()
	case *ast.BasicLit:
		return "BasicLit " + n.Kind.String()
	case *ast.IndexListExpr:
		return "IndexExpr"
	case *ast.Ident:
		if n.Name == "." {
			return ""
		}
	case *ast.Ellipsis:
		if n.Elt == nil {
			return ""
		}
	case *ast.Field:
		_, inInterface := above.(*ast.InterfaceType)
		bareResult := parent.(*ast.FieldList).Opening == token.NoPos
		if inInterface && n.Names == nil || bareResult {
			return ""
		}
	case *ast.FuncType:
		if _, ok := parent.(*ast.FuncDecl); ok || n.Func == token.NoPos {
			return ""
		}
	case *ast.BlockStmt:
		switch parent.(type) {
		case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
			return ""
		}
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", n), "*ast.")
}

// astEnd returns the end of n without the empty statements that it ends in.
func astEnd(n ast.Node) token.Pos {
	var colon token.Pos
	var body []ast.Stmt
	switch n := n.(type) {
	case *ast.LabeledStmt:
		colon, body = n.Colon, []ast.Stmt{n.Stmt}
	case *ast.CaseClause:
		colon, body = n.Colon, n.Body
	case *ast.CommClause:
		colon, body = n.Colon, n.Body
	default:
		return n.End()
	}
	for _, statement := range slices.Backward(body) {
		if _, empty := statement.(*ast.EmptyStmt); !empty {
			return astEnd(statement)
		}
	}
	return colon + 1
}

func astNodes(file *ast.File) (nodes []node) {
	path := []ast.Node{nil, nil}
	ast.Inspect(file, func(n ast.Node) bool {
		last := len(path) - 1
		if n == nil {
			path = path[:last]
			return true
		}
		if kind := astKind(n, path[last], path[last-1]); kind != "" {
			nodes = append(nodes, node{kind, int(n.Pos()) - 1, int(astEnd(n)) - 1})
		}
		path = append(path, n)
		return true
	})
	return nodes
}
