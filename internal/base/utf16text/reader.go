package utf16text

import (
	"io"
)

// A Reader reads UTF-16 that starts with a byte-order mark as UTF-8, and any other
// input as it is. It never waits for more than it needs to return something.
type Reader struct {
	from    io.Reader
	err     error
	decided bool
	marked  bool
	raw     []byte // that has not been returned; if marked, after the mark
	decoded string
}

// NewReader returns a Reader of r.
func NewReader(r io.Reader) *Reader { return &Reader{from: r} }

func (r *Reader) Read(p []byte) (int, error) {
	for r.decoded == "" {
		switch {
		case r.decided && !r.marked && r.err == nil:
			return r.from.Read(p)
		case r.err != nil:
			return 0, r.err
		case !r.fill(p):
			return 0, nil
		}
	}
	n := copy(p, r.decoded)
	r.decoded = r.decoded[n:]
	return n, nil
}

// fill reads once, with p as scratch, and decodes what it can. It returns false if
// the read gave nothing at all.
func (r *Reader) fill(p []byte) bool {
	var n int
	n, r.err = r.from.Read(p)
	r.raw = append(r.raw, p[:n]...)
	text := string(r.raw)
	if !r.decided {
		// FF FE 00 00 is UTF-32, and a first character takes two bytes in any case.
		mayBeMarked := len(text) < 4 && (text == "" || text[0] >= 0xfe)
		if mayBeMarked && r.err == nil {
			return n > 0
		}
		r.decided = true
		r.marked = Marked(text)
	}
	if !r.marked {
		r.decoded = text
		r.raw = nil
		return true
	}
	whole := len(text)
	if r.err != io.EOF {
		whole = wholeCharacters(text)
	}
	var err error
	r.decoded, err = Prefix(text[:whole])
	if err != nil {
		r.err = err
	}
	r.raw = append(r.raw[:len(bigEndian)], text[whole:]...)
	return n > 0 || r.err != nil
}

// wholeCharacters returns the length of marked text without a character that is cut
// short at its end.
func wholeCharacters(text string) int {
	n := len(text) &^ 1
	high := text[n-1]
	if text[:2] == bigEndian {
		high = text[n-2]
	}
	if high&0xfc == 0xd8 { // the first of a surrogate pair
		n -= 2
	}
	return n
}
