package syntax

import "github.com/viable-go/viable"

// A Block is statements in order. Only the last may be a Return.
type Block []Stat

// A Stat is a statement. An empty one is nil.
type Stat interface{ stat() }

// The statements. A function declaration is an Assign, and a call is a *Call.
type (
	Assign struct{ Targets, Values []Expr }
	Local  struct {
		Names  []LocalName
		Values []Expr
	}
	LocalFunction struct {
		Name     *Name
		Function *Function
	}
	Do    struct{ Body Block }
	While struct {
		Cond Expr
		Body Block
	}
	Repeat struct {
		Body  Block
		Until Expr
	}
	If struct {
		Clauses []Clause
		Else    Block
	}
	For struct {
		Name           *Name
		From, To, Step Expr // Step may be nil
		Body           Block
	}
	ForIn struct {
		Names  []*Name
		Values []Expr
		Body   Block
	}
	Label  struct{ Name *Name }
	Goto   struct{ Label *Name }
	Break  struct{}
	Return struct{ Values []Expr }
)

// A LocalName is a name with its attribute, such as const, or "".
type LocalName struct {
	Name      *Name
	Attribute string
}

// A Clause is an if or an elseif.
type Clause struct {
	Cond Expr
	Body Block
}

// An Expr is an expression.
type Expr interface{ expr() }

// The expressions.
type (
	Keyword string // nil, true, false or ...
	Number  string // as it is written
	String  string // with its escapes decoded
	Name    struct {
		Text string
		Span viable.Span
	}
	Index struct{ Table, Key Expr }
	Call  struct {
		Callee Expr
		Method string // after a colon, or ""
		Args   []Expr
	}
	Function struct {
		Params   []*Name
		Variadic bool
		Method   bool // it has self before its Params
		Body     Block
	}
	Table struct{ Fields []Field }
	Paren struct{ X Expr }
	Unary struct {
		Op string
		X  Expr
	}
	Binary struct {
		X  Expr
		Op string
		Y  Expr
	}
)

// A Field is an entry in a table constructor. Its Key may be nil.
type Field struct{ Key, Value Expr }

func (*Assign) stat()        {}
func (*Local) stat()         {}
func (*LocalFunction) stat() {}
func (*Call) stat()          {}
func (*Do) stat()            {}
func (*While) stat()         {}
func (*Repeat) stat()        {}
func (*If) stat()            {}
func (*For) stat()           {}
func (*ForIn) stat()         {}
func (*Label) stat()         {}
func (*Goto) stat()          {}
func (*Break) stat()         {}
func (*Return) stat()        {}

func (Keyword) expr()   {}
func (Number) expr()    {}
func (String) expr()    {}
func (*Name) expr()     {}
func (*Index) expr()    {}
func (*Call) expr()     {}
func (*Function) expr() {}
func (*Table) expr()    {}
func (*Paren) expr()    {}
func (*Unary) expr()    {}
func (*Binary) expr()   {}
