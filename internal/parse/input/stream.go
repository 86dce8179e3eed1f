package input

import (
	"io"
	"math"

	"github.com/viable-go/viable/internal/parse/source"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Stream is an input of which a Window holds only the part that a parse is at. It reads
// no more than the scanner asks for.
type Stream struct {
	Text
	window *Window
	trivia bool
	guard  func() error
	err    error // why the scanner has got no more text, unless that is the end of the input
}

// Open gives the scanner the beginning of the input that a window is on. Before the text
// grows, s calls guard, which may forbid that with an error.
func (s *Stream) Open(scanner *lexer.Scanner, w *Window, o *Options, guard func() error) {
	s.Text = Text{scanner: scanner, name: o.Filename, base: &w.Base}
	s.window = w
	s.trivia = o.Trivia
	s.guard = guard
	s.load()
}

func (s *Stream) load() {
	s.err = nil
	s.scanner.Text.Open(s.window.Text(), s)
	s.scanner.Text.Endless = true
}

// More makes a Stream the source of its scanner's text.
func (s *Stream) More(reread int) (string, bool) {
	s.err = s.guard()
	if s.err != nil {
		return "", false
	}
	if len(s.window.Text()) == len(s.scanner.Text.Bytes) && !s.window.GrowFor(reread) {
		if err := s.window.Err(); err != io.EOF {
			s.err = err
		}
		return "", false
	}
	if s.file != nil {
		s.file.Extend(s.window.Text())
	}
	return s.window.Text(), true
}

// Take fails if the choice depends on text that could not be had.
func (s *Stream) Take(c *lexer.Choice) (*source.Token, error) {
	if c.Reach > len(s.scanner.Text.Bytes) {
		return nil, s.err
	}
	return nil, nil
}

// Err returns why the scanner has been given no more text, unless that is the end of the input.
func (s *Stream) Err() error { return s.err }

// IsFull reports whether offsets could not count a longer text.
func (s *Stream) IsFull() bool {
	size := len(s.window.Text())
	return size > MaxOffset/2 || s.window.Base.Offset > math.MaxInt-2*size
}

// ShowLine gives spans as much of the line that the text ends in as a message shows.
func (s *Stream) ShowLine() {
	s.window.ShowLine()
	s.File().Extend(s.window.Text())
}

// Advance readies s for an item that starts at a cursor and may be about guess bytes long,
// after one whose last token ends at lastEnd. It drops the text that is no longer needed,
// adjusts the cursor to that, and returns how many bytes it has dropped.
//
// The scanner may have looked far ahead, as for the body of a here-document. To copy that
// text and look at it again for each item would be quadratic, so the window stays as it is
// until half of it is used up.
func (s *Stream) Advance(at *lexer.Cursor, lastEnd, guess int) (dropped int) {
	needed, end := at.Extent()
	if s.trivia {
		needed = min(needed, lastEnd)
	}
	wasCutShort := s.err != nil && s.err != s.window.Err()
	if ahead := len(s.scanner.Text.Bytes) - needed; ahead <= max(needed, 2*mostGuess) || wasCutShort {
		dropped = s.window.Move(at.Offset, needed, guess)
		at.Move(dropped)
		for len(s.window.Text()) < end-dropped && s.window.Grow() {
		}
		origin := s.scanner.Text.Origin
		s.scanner.Release()
		s.load()
		s.scanner.Text.Origin = max(-1, origin-dropped)
		s.file = nil
	} else if s.trivia && s.file != nil {
		s.file = s.file.WithoutTokens()
	}
	if s.trivia && lastEnd > dropped { // the item before counts as one token
		s.File().Note(0, int32(lastEnd-dropped))
	}
	return dropped
}
