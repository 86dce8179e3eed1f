package syntax

import "github.com/viable-go/viable/grammar"

// The parts of literals.
const (
	decimals        = `[0-9](_?[0-9])*`
	hexDigit        = `[0-9a-fA-F]`
	hexDigits       = hexDigit + `(_?` + hexDigit + `)*`
	decimalExponent = `[eE][+-]?` + decimals
	hexMantissa     = `(_?` + hexDigits + `(\.(` + hexDigits + `)?)?|\.` + hexDigits + `)`

	intLit = `0|[1-9](_?[0-9])*|0[bB](_?[01])+|0[oO]?(_?[0-7])+|0[xX]_?` + hexDigits

	floatLit = decimals + `\.(` + decimals + `)?(` + decimalExponent + `)?` +
		`|\.?` + decimals + decimalExponent +
		`|\.` + decimals +
		`|0[xX]` + hexMantissa + `[pP][+-]?` + decimals

	// An escape stands for a byte, or for a code point that is no surrogate.
	basicPlane = `([0-9a-cA-CefEF]` + hexDigit + `|[dD][0-7])` + hexDigit + `{2}`
	escape     = `\\([abfnrtv\\]|[0-3][0-7]{2}|x` + hexDigit + `{2}|(u|U0000)` + basicPlane +
		`|U00(0[1-9a-fA-F]|10)` + hexDigit + `{4})`

	// No literal or comment may hold NUL or a byte-order mark.
	illegal = `\x00\x{FEFF}`
)

func tokens(b *grammar.Builder) {
	b.LongestMatch()
	b.Skip(`//[^\n` + illegal + `]*`)
	b.Skip(`/\*([^*` + illegal + `]|\*+[^*/` + illegal + `])*\*+/`)
	b.Literal("'/*'") // so that a comment that is not closed is not read as two operators

	b.Token("identifier", `[\pL_][\pL\p{Nd}_]*`)
	b.Token("int_lit", intLit, grammar.Display("integer"))
	b.Token("float_lit", floatLit, grammar.Display("floating-point number"))
	b.Token("imaginary_lit", `(`+decimals+`|`+intLit+`|`+floatLit+`)i`, grammar.Display("imaginary number"))
	b.Token("rune_lit", `'([^'\\\n`+illegal+`]|\\'|`+escape+`)'`, grammar.Display("rune"))
	b.Token("string_lit", `"([^"\\\n`+illegal+`]|\\"|`+escape+`)*"|`+"`[^`"+illegal+"]*`", grammar.Display("string"))

	b.LineBreaks("';'").After(
		"identifier", "int_lit", "float_lit", "imaginary_lit", "rune_lit", "string_lit",
		"'break'", "'continue'", "'fallthrough'", "'return'", "'++'", "'--'", "')'", "']'", "'}'",
	)
}
