package runtime

import (
	"iter"

	"github.com/viable-go/viable/internal/parse/input"
)

// Each is ParseEach on a window, which a test can put far into a stream.
func Each[V any](p *Parser[V], w *input.Window) iter.Seq2[V, error] { return p.each(w) }
