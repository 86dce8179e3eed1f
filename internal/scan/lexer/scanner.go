package lexer

import (
	"math"
	"strings"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A Token is a terminal and where it is. The NEWLINE and DEDENT of significant
// indentation have no text. Their Start is where they are noticed, and their
// End is that of the token before, so that they lengthen no span.
type Token struct {
	Symbol     cfg.Symbol
	Start, End int32
}

// A Scanner reads one text at a time, and keeps its storage for the next.
type Scanner struct {
	*Lexer

	Source   string  // the text, with LF for CR if that is what ends its lines
	Walkable string  // Source, with fences on each directive and the seam after it
	Offset   int     // where Next goes on
	Starts   *Starts // of the mode there, or noStarts where Walk may not read

	// Unfinished says that the text is still being typed, so that Choose closes
	// no line or block at its end.
	Unfinished bool

	// State is that of the parse, for conditions to see.
	State any
	// Tape, if not nil, records what they answer, or answers for them.
	Tape *Tape
	// Lenient says that State may be out of date. A match that only it rules out is
	// then taken where no other fits.
	Lenient bool

	// Starved is set when a choice needed more text and got none. Of the others, more
	// is nil unless the text is partial; see Resume.
	Starved bool
	more    func(*Choice) bool
	asked   Choice
	sure    Cursor

	furthest int  // see Furthest
	trusts   bool // see TrustMatches
	origin   int  // the offset of the first character

	crlf      bool  // the text may have a CR LF to fold
	used      bool  // there is more for Release to drop than Source
	completed Token // the latest that was given the final newline
	guessed   int64 // bytes that Match functions took for tokens not known to fit

	includes *includes // nil unless the text may include files

	reader  reader          // where Next is
	matcher matcher         // runs the DFA for Choose
	raw     rawReader       // runs it on line ends as they were given
	overrun overrun         // the latest that may explain an error
	junk    junk            // the rest of the latest that did
	sight   sight           // how far Choose has looked
	folded  foldedText      // the text as Match functions see it
	modes   modeTable       // the mode stacks of all cursors
	blocks  blockTable      // the indentation blocks of all cursors
	sieve   sieve           // applies conditions
	bodies  bodyList        // of the here-documents that have been opened
	lines   lineFinder      // finds where they end
	joined  strings.Builder // holds the texts of their tokens

	delimiters recentDelimiters
}

// Reset makes s, which is new or released, read text with l. The text is shorter
// than 2 GiB.
func (s *Scanner) Reset(l *Lexer, text string) {
	s.Lexer = l
	s.Source = text
	s.Unfinished = false
	s.furthest = 0
	s.crlf = l.foldCRLF && strings.IndexByte(text, '\r') >= 0
	if s.crlf && !l.partial {
		s.sight.noteLineEnds(text)
		if LineEnd(text) == '\r' {
			s.Source = strings.ReplaceAll(text, "\r", "\n") // the offsets stay the same
			s.raw.given = text
			s.used = true
		}
	}
	s.Walkable = s.Source
	s.origin = 0
	if strings.HasPrefix(text, utf16text.UTF8Mark) && !l.g.Lexicon.Verbatim {
		s.origin = len(utf16text.UTF8Mark)
	}
	s.Offset = s.origin
	s.reader.isChosen = false
	if l.Tracks {
		s.reader.at = Cursor{}
		s.reader.at.lastEnd = int32(s.origin)
	}
	s.Starts = &noStarts
	s.reader.frontier = 0
	if l.indents {
		s.reader.at.breakLine(s.Offset)
	}
	switch {
	case l.Fast == nil:
		s.reader.frontier = math.MaxInt
	case !l.indents:
		s.Starts = &l.fastModes[0].starts
	}
}

// Release drops all that s knows of its text. Its cursors are then of no use.
func (s *Scanner) Release() {
	s.Source = ""
	s.Walkable = ""
	if s.used { // a short parse would notice the time that this takes
		s.forget()
	}
}

// forget leaves s only its guide and the storage that is worth keeping.
func (s *Scanner) forget() {
	*s = Scanner{
		reader:  reader{guide: s.reader.guide, offers: s.reader.offers},
		matcher: s.matcher.recycled(),
		modes:   s.modes.recycled(),
	}
}

// Steps counts the bytes that s has read of its text, each as often as it was
// read. It leaves out the quick way of Next, which reads none twice.
func (s *Scanner) Steps() int { return s.matcher.steps + s.sieve.matcher.steps }

func (s *Scanner) text() text {
	return text{bytes: s.Source, crlf: s.crlf, verbatim: s.g.Lexicon.Verbatim}
}
