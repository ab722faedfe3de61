// Package textfile turns text files, as editors and spreadsheets save them,
// into UTF-8.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	sniffBytes    = 512
	bufferBytes   = 64 << 10
	byteOrderMark = "\uFEFF"
)

// NewReader returns r's text as UTF-8 with no byte-order mark. It takes UTF-8,
// UTF-16 with or without a mark, and UTF-32 with one. A byte that is not UTF-8
// is read as Windows-1252, wherever in the stream it comes. A workbook or other
// binary data is an error.
func NewReader(r io.Reader) (io.Reader, error) {
	raw := bufio.NewReaderSize(r, bufferBytes)
	head, err := raw.Peek(sniffBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	decoder, err := decoderFor(head)
	if err != nil {
		return nil, err
	}
	text := bufio.NewReader(transform.NewReader(raw, decoder))
	for {
		start, err := text.Peek(len(byteOrderMark))
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if string(start) != byteOrderMark {
			return text, nil
		}
		if _, err := text.Discard(len(byteOrderMark)); err != nil {
			return nil, err
		}
	}
}

// Decode is NewReader for text that is already in memory.
func Decode(data []byte) ([]byte, error) {
	text, err := NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(text)
}

// ReadFile decodes a whole file. It refuses one of more than limit bytes. Its
// errors name the file.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s: larger than the limit of %d bytes; is it the right file?", path, limit)
	}
	text, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

func decoderFor(head []byte) (transform.Transformer, error) {
	begins := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	var zeros [2]int // At even and at odd offsets.
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// Separators, digits and units are ASCII in any language, so unmarked
	// UTF-16 has many zero bytes, nearly all on one side.
	zerosMostlyAt := func(side int) bool { return zeros[side] > len(head)/8 && zeros[side] > 4*zeros[1-side] }
	switch {
	case begins("PK\x03\x04"), begins("\xD0\xCF\x11\xE0"):
		return nil, errors.New("this is a workbook or an archive, not text; save it as CSV, or unpack it")
	case begins("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder(), nil
	case begins("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder(), nil
	case begins("\xFF\xFE"), zerosMostlyAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder(), nil
	case begins("\xFE\xFF"), zerosMostlyAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder(), nil
	case bytes.IndexByte(bytes.TrimRight(head, "\x00"), 0) >= 0: // A power cut can pad a text file with zeros.
		return nil, errors.New("this is binary data, not text; save it as UTF-8")
	}
	return utf8OrWindows1252{}, nil
}

// utf8OrWindows1252 decides byte by byte, because the first "µ" of a long
// recording may come long after any sample of it.
type utf8OrWindows1252 struct{ transform.NopResetter }

func (utf8OrWindows1252) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if n := min(len(src), len(dst)); utf8.Valid(src[:n]) {
		written, read = copy(dst, src[:n]), n
	}
	for read < len(src) {
		rest := src[read:]
		if !atEOF && !utf8.FullRune(rest) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(rest[0])
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
