// Package bench measures viable beside goyacc, participle, Bison, tree-sitter,
// gopher-lua, go/parser, encoding/json and recursive descent. It is a module of its
// own, so that users never download those. The script run does it all.
package bench

//go:generate go tool goyacc -v "" -p calc -o calc.y.go calc.y
//go:generate go tool goyacc -v "" -p json -o json.y.go json.y
//go:generate go tool goyacc -v "" -p query -o query.y.go query.y
//go:generate go run ./genpostgres

// The parsers that goyacc generates. They are nil until go generate has run.
var (
	YaccCalc  func(string) (int, error)
	YaccJSON  func(string) (any, error)
	YaccQuery func(string) (bool, error)

	YaccPostgres        func(tokens []int) (accepted bool)
	YaccPostgresNumbers map[string]int // by the names of the terminals
)
