package cfg

// A Filter is a set of symbols in one word. It may seem to have symbols that were never
// added to it, so it serves to rule symbols out, which takes one instruction.
type Filter uint64

// AllSymbols is the Filter that rules out none.
const AllSymbols = ^Filter(0)

// Only returns the Filter of one symbol.
func Only(x Symbol) Filter { return 1 << (uint(x) % 64) }
