package runtime

import (
	"iter"

	"github.com/viable-go/viable/internal/parse/window"
)

// Each is ParseEach on a window, which a test can put far into a stream.
func Each[V any](p *Parser[V], w *window.Window) iter.Seq2[V, error] { return p.each(w) }

// ReadByChoose takes from p, which has not been used, the tables by which its lexer
// reads most tokens, and so leaves it the plain way alone.
func ReadByChoose[V any](p *Parser[V]) { p.shared.lang.lexer.Fast = nil }
