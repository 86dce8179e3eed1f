package input

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/viable-go/viable/internal/base/utf16text"
	"github.com/viable-go/viable/internal/parse/source"
)

// A Window holds the part of a long input that a parse is at.
//
// Its text is a string, so that values and spans can refer to it for good. It is
// opened afresh for each item of a stream, and at first holds little more than
// that is likely to need. It grows at its end only, so offsets in it stay valid.
type Window struct {
	// Base says where the text starts.
	Base source.Base

	whole string // all of the input, if there is no reader
	size  int    // of the text, which is then a prefix of that

	reader io.Reader
	err    error  // from it
	buffer []byte // what has been read; the text is a copy of that from start on
	start  int
	text   strings.Builder

	reread  int64 // bytes of the text that callers of GrowFor have said they read again
	patient patientReader
}

const (
	leastText = 64      // bytes
	mostGuess = 1 << 12 // that a window is opened with
	readSize  = 1 << 16
	shown     = 61 // characters: a message shows 60 on each side of a place, and whether there are more
)

// WindowOf returns a window on a text that is in memory.
func WindowOf(text string) *Window { return &Window{whole: text, err: io.EOF} }

// WindowOn returns a window on what r holds.
func WindowOn(r io.Reader) *Window { return &Window{reader: r} }

// Text returns the text.
func (w *Window) Text() string {
	if w.reader == nil {
		return w.whole[:w.size]
	}
	return w.text.String()
}

// Err returns why Grow has returned false: io.EOF, or an error from the reader.
func (w *Window) Err() error { return w.err }

// Buffered returns the text and what has been read beyond it. The result is good
// until the next call.
func (w *Window) Buffered() []byte { return w.buffer[w.start:] }

// hidden returns how much has been read that the text does not hold.
func (w *Window) hidden() int {
	if w.reader == nil {
		return len(w.whole) - w.size
	}
	return len(w.Buffered()) - w.text.Len()
}

// show adds n of those bytes to the text.
func (w *Window) show(n int) {
	if w.reader == nil {
		w.size += n
		return
	}
	w.text.Grow(n)
	w.text.Write(w.Buffered()[w.text.Len():][:n])
}

// Grow makes the text longer, if there is more. It waits for the reader only if all
// that has been read is in the text.
func (w *Window) Grow() bool {
	if w.hidden() == 0 && !w.read() {
		return false
	}
	w.show(min(w.hidden(), max(leastText, len(w.Text()))))
	return true
}

// AwaitMark grows the text until it shows whether the input has a byte-order mark.
func (w *Window) AwaitMark() {
	for len(w.Text()) < len(utf16text.UTF8Mark) && strings.HasPrefix(utf16text.UTF8Mark, w.Text()) && w.Grow() {
	}
}

// GrowFor is Grow for a caller that will then read so many bytes of the text again. Once
// that has cost much, the text grows by a quarter of those if the reader delivers them promptly.
func (w *Window) GrowFor(reread int) bool {
	const free = 1 << 20 // bytes
	goal := len(w.Text()) + reread/4
	w.reread += int64(reread)
	if !w.Grow() {
		return false
	}
	for w.reread > free && w.err == nil && len(w.Buffered()) < goal && w.readOnce(true) {
	}
	w.show(max(0, min(w.hidden(), goal-len(w.Text()))))
	return true
}

// ShowLine adds to the text as much of the rest of its last line as a message shows,
// as far as that has been read.
func (w *Window) ShowLine() {
	if !strings.HasSuffix(w.Text(), "\n") {
		w.show(min(w.hidden(), shown*utf8.UTFMax))
	}
}

// read reads at least one byte, or returns false.
func (w *Window) read() bool {
	const tries = 100 // reads that return nothing, as in package bufio
	for range tries {
		if w.err != nil {
			return false
		}
		if w.readOnce(false) {
			return true
		}
	}
	if w.err == nil {
		w.err = io.ErrNoProgress
	}
	return false
}

// readOnce reads from the reader, and reports whether that gave any bytes. If impatient is
// set, it does not wait for a reader that is silent.
func (w *Window) readOnce(impatient bool) bool {
	if w.patient.pending == nil {
		w.makeRoom()
	}
	room := w.buffer[len(w.buffer):cap(w.buffer)]
	var n int
	if impatient || w.patient.pending != nil {
		n, w.err = w.patient.read(w.reader, room, impatient)
	} else {
		n, w.err = w.reader.Read(room)
	}
	w.buffer = w.buffer[:len(w.buffer)+n]
	return n > 0
}

// makeRoom makes sure that a read has room, in a buffer that is not much larger than
// it need be.
func (w *Window) makeRoom() {
	if cap(w.buffer)-len(w.buffer) >= readSize/16 {
		return
	}
	kept := w.Buffered()
	needed := 2*len(kept) + readSize
	if cap(w.buffer) < needed-readSize/2 || cap(w.buffer) > 4*needed {
		w.buffer = make([]byte, 0, needed)
	}
	w.buffer = append(w.buffer[:0], kept...)
	w.start = 0
}

// Move opens a new text for what follows an offset of the old one, and returns how
// many bytes it has dropped. It keeps those from the offset needed, and enough
// before the other to show its line. The next item may be about as long as guess.
func (w *Window) Move(offset, needed, guess int) (dropped int) {
	dropped = min(needed, w.contextStart(offset))
	w.Base = baseAfter(w.Base, w.Buffered()[:dropped])
	w.start += dropped
	offset -= dropped

	rest := w.Buffered()[offset:]
	rest = rest[:min(len(rest), 4*guess+leastText, mostGuess)]
	likely := min(len(rest), guess*3/4+1)
	if i := bytes.IndexByte(rest[likely:], '\n'); i >= 0 {
		rest = rest[:likely+i+1]
	}
	w.text = strings.Builder{}
	w.reread = 0
	w.show(offset + len(rest))
	return dropped
}

// contextStart returns where the text before an offset starts to matter: at the
// start of its line if anything follows on that, and in any case a character before.
func (w *Window) contextStart(offset int) int {
	text := w.Buffered()
	if bytes.HasPrefix(text[offset:], []byte("\n")) || bytes.HasPrefix(text[offset:], []byte("\r\n")) {
		_, size := utf8.DecodeLastRune(text[:offset])
		return offset - size
	}
	start := offset
	for range shown {
		c, size := utf8.DecodeLastRune(text[:start])
		start -= size
		if c == '\n' {
			break
		}
	}
	return start
}

// baseAfter returns the base that is further on than b by text.
func baseAfter(b source.Base, text []byte) source.Base {
	if b.Offset == 0 && bytes.HasPrefix(text, []byte(utf16text.UTF8Mark)) {
		b.Columns--
	}
	b.Offset += len(text)
	// Forwards, since IndexByte is many times as fast as LastIndexByte.
	for i := bytes.IndexByte(text, '\n'); i >= 0; i = bytes.IndexByte(text, '\n') {
		b.Lines++
		b.Columns = 0
		text = text[i+1:]
	}
	b.Columns += countCharacters(text)
	return b
}

// countCharacters counts the bytes that start a character, many at a time: a stream
// of lines has nearly every byte counted.
func countCharacters(text []byte) int {
	const highBits = 0x8080808080808080
	n := len(text)
	for ; len(text) >= 32; text = text[32:] {
		left := binary.LittleEndian.Uint64(text) | binary.LittleEndian.Uint64(text[8:])
		right := binary.LittleEndian.Uint64(text[16:]) | binary.LittleEndian.Uint64(text[24:])
		if (left|right)&highBits != 0 { // it is not all ASCII
			break
		}
	}
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		n -= bits.OnesCount64(word &^ (word << 1) & highBits) // those of the form 10xxxxxx
	}
	for _, c := range text {
		if !utf8.RuneStart(c) {
			n--
		}
	}
	return n
}
