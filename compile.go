package viable

import (
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
	"github.com/viable-go/viable/lr"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A CompileOption changes how the tables are built.
type CompileOption func(*compileSettings)

type compileSettings struct {
	method lr.Method
	lr     []lr.Option
	table  []table.Option
}

// Method sets the method. The default is [lr.IELR1], with which every conflict
// is one that canonical LR(1) would have too.
func Method(m lr.Method) CompileOption { return func(s *compileSettings) { s.method = m } }

// MaxStates sets the number of states past which Compile gives up. The default
// is 100,000.
func MaxStates(n int) CompileOption {
	return func(s *compileSettings) { s.lr = append(s.lr, lr.MaxStates(n)) }
}

// AllowConflicts accepts any number of conflicts. Each goes to the shift, or
// else to the alternative declared first.
func AllowConflicts() CompileOption {
	return func(s *compileSettings) { s.table = append(s.table, table.AllowConflicts()) }
}

// Expect is like [AllowConflicts], but accepts exactly the given numbers.
func Expect(shiftReduce, reduceReduce int) CompileOption {
	return func(s *compileSettings) { s.table = append(s.table, table.Expect(shiftReduce, reduceReduce)) }
}

// GLR leaves the conflicts that precedence does not settle to be decided by the
// input that follows, so that any grammar without a cycle can be parsed. Actions
// still run once each, in the usual order, and only for the reading that wins. An
// input with two readings is an [*AmbiguityError], unless [Sym.Prefer] or
// [Disambiguate] chooses.
func GLR() CompileOption {
	return func(s *compileSettings) { s.table = append(s.table, table.GLR()) }
}

// Compile returns a parser for inputs that match start as a whole. For several
// entry points into one grammar, call it for each.
//
// Mistakes in the declarations are a [grammar.ErrorList], and conflicts a
// [*table.ConflictError], whose text explains them.
func Compile[T any](start Sym[T], opts ...CompileOption) (*Parser[T], error) {
	return compile(cfg.Caller(), start, opts)
}

// MustCompile is like [Compile] but panics on an error. It is for initialising
// package variables.
func MustCompile[T any](start Sym[T], opts ...CompileOption) *Parser[T] {
	p, err := compile(cfg.Caller(), start, opts)
	if err != nil {
		panic(err)
	}
	return p
}

func compile[T any](site cfg.Site, start Sym[T], opts []CompileOption) (*Parser[T], error) {
	settings := compileSettings{method: lr.IELR1}
	for _, opt := range opts {
		opt(&settings)
	}
	snapshot := typed.Freeze(site, start.n)
	g, err := snapshot.Builder.Build()
	if err != nil {
		return nil, err
	}
	a, err := lr.Build(g, settings.method, settings.lr...)
	if err != nil {
		return nil, err
	}
	t, err := table.Build(a, settings.table...)
	if err != nil {
		return nil, err
	}
	var actions runtime.Actions[T]
	*hidden.Open(&actions) = typed.NewPlan[T](snapshot, g)
	p, err := runtime.NewParser(t, actions)
	if err != nil {
		return nil, err
	}
	return &Parser[T]{p: p, owner: snapshot.Owner}, nil
}
