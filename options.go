package viable

import (
	"context"
	"io/fs"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
	"github.com/viable-go/viable/runtime"
)

// What follows is packages grammar and runtime under this package's name, so
// that one import is enough.

type (
	// A Span is a range of the input. Its method Pos gives the line and column.
	Span = runtime.Span
	// A Position is a file name, offset, line and column.
	Position = runtime.Position

	// An ErrorList is the error that a failed parse returns. [errors.As] finds
	// the first of each type in it.
	ErrorList = runtime.ErrorList
	// A SyntaxError says where the input is wrong, and what could have come there.
	SyntaxError = runtime.SyntaxError
	// An ActionError is an error from an action or a token's convert function,
	// with its position.
	ActionError = runtime.ActionError
	// An AmbiguityError says that a [GLR] parser has found two readings of some text.
	AmbiguityError = runtime.AmbiguityError
	// A Reading is one way to read some text as a rule.
	Reading = runtime.Reading
	// A LimitError says that a parse went past a limit, such as [MaxDepth].
	LimitError = runtime.LimitError

	// An Option changes how input is parsed. It can be given to one parse, or
	// to [Parser.With] for all.
	Option = runtime.Option
	// A TokenOption changes how the lexer treats a token, a literal or skipped text.
	TokenOption = grammar.TokenOption
)

// Render returns an error for people to read: each message, then the line of
// input that it is about, with a caret under the place.
func Render(err error) string { return runtime.Render(err) }

// Filename sets the name that positions and messages give the input.
func Filename(name string) Option { return runtime.Filename(name) }

// WithState sets the value of the symbol [State].
func WithState(state any) Option { return runtime.WithState(state) }

// WithContext ends the parse soon after ctx is done.
func WithContext(ctx context.Context) Option { return runtime.WithContext(ctx) }

// KeepTrivia makes a [Span]'s methods Leading and Trailing return the white
// space and comments around it.
func KeepTrivia() Option { return runtime.KeepTrivia() }

// Repair makes the parser mend each syntax error by inserting and deleting
// tokens, and go on. The parse returns all errors, and the value of the
// repaired input. An inserted token has the zero value; see [Context.Repaired].
func Repair() Option { return runtime.Repair() }

// Reword lets a function replace the message of each syntax error. It returns
// the new message, or "" to keep the old.
func Reword(message func(*SyntaxError) string) Option { return runtime.Reword(message) }

// Disambiguate gives a [GLR] parser a function to choose between two readings that
// [Sym.Prefer] leaves equal. It returns a negative number for a, a positive one for
// b, or 0 to leave the text ambiguous. See [runtime.Disambiguate].
func Disambiguate(choose func(a, b Reading, state any) int) Option {
	return runtime.Disambiguate(choose)
}

// MaxForkSteps sets how much work a [GLR] parser may spend on readings that stay
// possible for long. The default is 20,000,000 steps.
func MaxForkSteps(n int) Option { return runtime.MaxForkSteps(n) }

// MaxDepth sets how many symbols the stack may hold. The default is 5,000,000.
func MaxDepth(n int) Option { return runtime.MaxDepth(n) }

// MaxBytes sets how long the input may be. The default is 1 GiB.
func MaxBytes(n int) Option { return runtime.MaxBytes(n) }

// MaxErrors sets how many syntax errors a parse may report. The default is 100.
func MaxErrors(n int) Option { return runtime.MaxErrors(n) }

// MainMode is the mode in which the lexer starts.
const MainMode = grammar.MainMode

// Display sets what syntax errors call a token or literal.
func Display(name string) TokenOption { return grammar.Display(name) }

// IgnoreCase makes a literal or pattern match in upper and lower case.
func IgnoreCase() TokenOption { return grammar.IgnoreCase() }

// Soft makes a keyword a keyword only where it can come next. Elsewhere the
// word is read as whatever pattern matches it. Other keywords are reserved.
func Soft() TokenOption { return grammar.Soft() }

// AnySpace lets any run of the white space that the grammar skips stand between
// the words of a literal such as "is not". See [grammar.AnySpace].
func AnySpace() TokenOption { return grammar.AnySpace() }

// In makes the lexer look for the token in the given modes only. The default
// is [MainMode] alone.
func In(modes ...string) TokenOption { return grammar.In(modes...) }

// Push makes the lexer enter a mode after the token.
func Push(mode string) TokenOption { return grammar.Push(mode) }

// Pop makes the lexer return, after the token, to the mode that it was in
// before the last [Push].
func Pop() TokenOption { return grammar.Pop() }

// Match hands the matching of a token to a function, once its pattern has
// matched its beginning. The function gets the input from there onwards, and
// returns the token's length, or 0 to decline. See [grammar.Match].
func Match(match func(input string) (int, error)) TokenOption { return grammar.Match(match) }

// PrecOf gives a [Token] or [Terminal] the precedence of an operator.
func PrecOf(operator string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Level = typed.LiteralName(operator) }
}

// Files gives the parse the files that [Include] directives name. See [runtime.Files].
func Files(files fs.FS) Option { return runtime.Files(files) }

// FilesFunc is like [Files] for a function that returns the contents of a file.
func FilesFunc(read func(path string) ([]byte, error)) Option { return runtime.FilesFunc(read) }
