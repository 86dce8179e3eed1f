package utf16text

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

func TestReader(t *testing.T) {
	read := func(input []byte, want string, valid bool) {
		t.Helper()
		for _, cut := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
			got, err := io.ReadAll(NewReader(cut(bytes.NewReader(input))))
			if string(got) != want || valid != (err == nil) {
				t.Errorf("on %q: got %q, %v, want %q", input, got, err, want)
			}
		}
	}
	for _, plain := range []string{"", "a", "\xff", "\xfe\xfe", "\uFEFFé", "\xff\xfe\x00\x00a"} {
		read([]byte(plain), plain, true)
	}
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		for _, text := range []string{"", "a", "😀é\r\n😀"} {
			var wide []byte
			for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
				wide = order.AppendUint16(wide, unit)
			}
			read(wide, text, true)
			read(append(wide, 'a'), text, false)
			read(order.AppendUint16(wide, 0xd800), text, false)
			read(order.AppendUint16(order.AppendUint16(wide, 0xdc00), 'a'), text, false)
		}
	}
}
