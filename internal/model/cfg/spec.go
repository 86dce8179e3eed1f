package cfg

// A Spec is a grammar as it was declared: unchecked, and with names in place
// of symbols. A literal's name is its text as [Quote] writes it.
type Spec struct {
	Tokens      []TokenDecl
	Keywords    []func(*TokenDecl) // options for every literal that is a word
	Levels      []LevelDecl
	Rules       []Mention
	Displays    []DisplayDecl
	Hidden      []string // names of rules
	Alts        []AltDecl
	Starts      []Mention
	Indentation *IndentDecl
	LineBreaks  *LineBreakDecl
	EndAlias    string    // the name of Grammar.EndAlias, if any
	Mistakes    []Mistake // those already seen while declaring
	Warnings    []Mistake // likewise

	// Typed says that the parts of an alternative have values. It is then a
	// mistake, and not harmless, if one text matches them in two ways. Names
	// are free of the notation's restrictions.
	Typed bool

	LongestMatch bool // every token is Whole
	Verbatim     bool // see Lexicon

	EBNF bool // it was read from a notation that has no precedence
	GLR  bool // its file asks for a GLR parser
}

// A Mention is a name and the place where it was written.
type Mention struct {
	Name string
	Site Site
}

// A Mistake is something wrong with a declaration.
type Mistake struct {
	Site    Site
	Message string
}

// A TokenKind says how a terminal was declared.
type TokenKind uint8

const (
	External TokenKind = iota // by name alone
	Patterned
	Literal
	Skipped // not a terminal at all
)

// A TokenDecl declares a terminal, or text to skip.
type TokenDecl struct {
	Mention
	Kind    TokenKind
	Pattern string
	Display string
	Level   string // the name whose precedence it shares
	Modes   []string
	Push    string
	Pop     bool
	Soft    bool
	Fold    bool
	Match   func(input string) (int, error)

	AnySpace bool
	Conditions
	Whole     bool
	Delimiter string // a pattern
	BodyBelow bool
	Include   *string // a pattern
}

// A LevelDecl declares one level of precedence.
type LevelDecl struct {
	Assoc Assoc
	Names []string
	Site  Site
}

// A DisplayDecl says what syntax errors call a rule.
type DisplayDecl struct{ Rule, Display string }

// An AltDecl declares one alternative of a rule.
type AltDecl struct {
	Rule  string
	Expr  *Expr // nil if the notation was at fault
	Label string
	Site  Site
	Added Site // where it was given to its rule, if it was made apart from that
}

// An IndentDecl makes indentation significant.
type IndentDecl struct {
	Brackets []string // opening and closing in turn
	Site     Site
}

// The terminals that an IndentDecl declares.
const (
	NewlineName = "NEWLINE"
	IndentName  = "INDENT"
	DedentName  = "DEDENT"
)
