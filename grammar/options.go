package grammar

import "github.com/viable-go/viable/internal/model/cfg"

// A TokenOption changes how the lexer treats a token, a literal or skipped
// text.
type TokenOption func(*cfg.TokenDecl)

// MainMode is the mode in which the lexer starts.
const MainMode = "main"

// Display sets what syntax errors call the token, in place of its name.
func Display(name string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Display = name }
}

// IgnoreCase makes a literal or pattern match in upper and lower case.
func IgnoreCase() TokenOption {
	return func(d *cfg.TokenDecl) { d.Fold = true }
}

// Soft makes a keyword a keyword only where it can come next. Elsewhere the
// word is read as whatever pattern matches it. Other keywords are reserved.
func Soft() TokenOption {
	return func(d *cfg.TokenDecl) { d.Soft = true }
}

// In makes the lexer look for the token in the given modes only. The default
// is [MainMode] alone.
func In(modes ...string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Modes = append(d.Modes, modes...) }
}

// Push makes the lexer enter a mode after the token.
func Push(mode string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Push = mode }
}

// Pop makes the lexer return, after the token, to the mode that it was in
// before the last [Push], if there was one. With both, the lexer pops first.
func Pop() TokenOption {
	return func(d *cfg.TokenDecl) { d.Pop = true }
}

// Match hands the matching of a token to a function, for what no pattern can
// describe: nested comments, long brackets, here-documents.
//
// The token's pattern then describes only how it begins. Once that has
// matched, match is called with the input from the start of the token onwards,
// with LF for CR LF. It returns the token's length in bytes, which wins over
// any other match if the token can come next; or 0, to leave the text to the
// other tokens; or an error, which becomes a syntax error at the token. If the
// input ends before the token does, it should return [io.ErrUnexpectedEOF].
//
// The function may be called more than once for one place, and from several
// goroutines.
func Match(match func(input string) (int, error)) TokenOption {
	return func(d *cfg.TokenDecl) { d.Match = match }
}
