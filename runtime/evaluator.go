package runtime

import (
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/machine"
	"github.com/viable-go/viable/internal/parse/source"
)

// An evaluation is what an evaluator may ask of a parse, through Env.Parse, in this package's types.
type evaluation struct{ machine.Evaluation }

func (v evaluation) Span(start, end int32) Span { return exportSpan(v.Evaluation.Span(start, end)) }
func (v evaluation) Token(e *event.Event) Token { return exportToken(v.Evaluation.Token(e)) }
func (v evaluation) LastError() *SyntaxError    { return exportSyntaxError(v.Evaluation.LastError()) }

// Exporter serves a package that makes spans after the parse has ended.
func (evaluation) Exporter() func(source.Span) Span { return exportSpan }
