package typed

import "github.com/viable-go/viable/internal/model/cfg"

// The terminals of indentation, written as literals. They start with a byte
// that is not UTF-8, so no real literal is equal to one.
const (
	Newline = notText + cfg.NewlineName
	Indent  = notText + cfg.IndentName
	Dedent  = notText + cfg.DedentName
)

const notText = "\xff"

// LiteralName returns the name of the terminal that a literal stands for.
func LiteralName(text string) string {
	if text == Newline || text == Indent || text == Dedent {
		return text[len(notText):]
	}
	return cfg.Quote(text)
}

func literalNames(texts []string) []string {
	names := make([]string, len(texts))
	for i, text := range texts {
		names[i] = LiteralName(text)
	}
	return names
}

// appendLiterals appends a node for each of the texts.
func appendLiterals(nodes []*Node, texts ...string) []*Node {
	for _, text := range texts {
		literal := &Node{expr: cfg.Expr{Op: cfg.Ref, Name: LiteralName(text)}, size: 1}
		nodes = append(nodes, literal)
	}
	return nodes
}
