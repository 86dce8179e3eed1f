module github.com/viable-go/viable/internal/bench

go 1.26.0

require (
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/smacker/go-tree-sitter v0.0.0-20240827094217-dd81d9e9be82
	github.com/viable-go/viable v0.0.0
	github.com/yuin/gopher-lua v1.1.2
)

require (
	github.com/google/go-cmp v0.6.0 // indirect
	golang.org/x/tools v0.50.0 // indirect
)

replace github.com/viable-go/viable => ../..

tool golang.org/x/tools/cmd/goyacc
