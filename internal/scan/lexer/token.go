package lexer

import "github.com/viable-go/viable/internal/model/cfg"

// A Token is a terminal and where it is. The tokens that a line break or a lesser
// indentation stands for have no text. Their Start is where they are noticed, and their
// End is that of the token before, so that they lengthen no span.
type Token struct {
	Symbol     cfg.Symbol
	Start, End int32
}

// HasText reports whether t covers any bytes.
func (t Token) HasText() bool { return t.Start < t.End }

// A Viable reports whether a terminal can come next. A nil Viable allows all.
type Viable = func(cfg.Symbol) bool

// A Choice is the token that comes after a cursor.
type Choice struct {
	Token
	At    Cursor // past the text that is skipped on the way to After
	After Cursor
	Fault *Fault // if the token is Invalid
	Sole  bool   // whatever may come next, there is no other reading

	// Skippable says that the text is skipped where the token cannot come next.
	Skippable bool

	// Doubtful, if not End, is what a lenient scanner would take the longest match
	// for, had the state allowed it.
	Doubtful cfg.Symbol

	// BeingTyped says that the text is unfinished, and that what is typed next may change the choice.
	BeingTyped bool

	// InComment says, of End in an unfinished text, that what is typed next
	// would be part of the skipped text before it.
	InComment bool

	// Reach is how far the lexer looked: no change to the text from this offset
	// onwards can change the Choice. It is the length of the text plus one if the
	// end of the text mattered.
	Reach int
}

// A Fault says why some text is no token.
type Fault struct {
	Offset     int
	Message    string     // "" if the text is just not the start of anything
	Incomplete bool       // more text might mend it
	Meant      cfg.Symbol // the token that the text was probably meant to be, or End
	Err        error      // from a Match function
}

// Tokens are an input as a parser sees it. To look at them changes nothing. The methods
// are those of a Scanner.
type Tokens interface {
	Choose(at Cursor, viable Viable) Choice

	// These say where the input goes on once recovery has changed it.
	Inserted(Cursor, cfg.Symbol) Cursor
	Deleted(Choice) Cursor
	Skipped(Choice) Cursor
	Popped(Cursor, []cfg.Symbol) Cursor
	Shortened(Choice) (Choice, bool)
}
