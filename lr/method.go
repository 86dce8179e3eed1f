package lr

import "fmt"

// A Method is a way of building an automaton. Each handles every grammar that
// those before it do.
type Method int

const (
	LR0   Method = iota + 1 // reduces whatever comes next
	SLR1                    // reduces on FOLLOW of the left-hand side
	LALR1                   // the LR(0) states with exact merged lookaheads, as in yacc
	IELR1                   // parses as LR1 does, with about as few states as LALR1
	LR1                     // Knuth's canonical automaton
)

var methodNames = [...]string{LR0: "LR(0)", SLR1: "SLR(1)", LALR1: "LALR(1)", IELR1: "IELR(1)", LR1: "LR(1)"}

func (m Method) valid() bool { return LR0 <= m && m <= LR1 }

// String returns the method's usual name, such as "LALR(1)".
func (m Method) String() string {
	if !m.valid() {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}
