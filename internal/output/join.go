package output

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

// Joiner makes one stream of texts, and of streams that a Compressor of the same
// kind wrote, without unpacking those. For gzip the result is one member.
type Joiner struct {
	compression Compression
	compressor  *Compressor
	room        []byte

	out   io.Writer
	begun bool
	sum   uint32
	size  int64
}

// NewJoiner returns a Joiner that is ready for Start.
func NewJoiner(c Compression) *Joiner {
	return &Joiner{compression: c, compressor: NewCompressor(c), room: make([]byte, blockBytes)}
}

// Start begins a stream. Close must end it.
func (j *Joiner) Start(out io.Writer) { j.out, j.begun, j.sum, j.size = out, false, 0, 0 }

// Text adds text that is not compressed yet.
func (j *Joiner) Text(text string) error {
	if text == "" {
		return nil
	}
	return j.compress(text)
}

func (j *Joiner) compress(text string) error {
	var stream bytes.Buffer
	j.compressor.Start(&stream)
	_, err := io.WriteString(j.compressor, text)
	if err := cmp.Or(err, j.compressor.Close()); err != nil {
		return err
	}
	return j.Stream(io.NewSectionReader(bytes.NewReader(stream.Bytes()), 0, int64(stream.Len())), int64(len(text)))
}

// Stream adds a whole stream, which unpacks to textBytes bytes.
func (j *Joiner) Stream(stream *io.SectionReader, textBytes int64) error {
	from, to := int64(0), stream.Size()
	if j.compression == Gzip {
		to -= gzipEndBytes
		var end [gzipEndBytes]byte
		_, err := stream.ReadAt(end[:], to)
		sum := binary.LittleEndian.Uint32(end[len(gzipLastBlock):])
		if err != nil || !bytes.Equal(end[:], appendGzipEnd(nil, sum, textBytes)) {
			return errors.New("a compressed part is cut short, or has not the length that it should")
		}
		if j.begun {
			from = int64(len(gzipHeader))
		}
		j.sum, j.size = combineSums(j.sum, sum, textBytes), j.size+textBytes
	}
	j.begun = true
	copied, err := io.CopyBuffer(j.out, io.NewSectionReader(stream, from, to-from), j.room)
	if err == nil && copied < to-from {
		err = io.ErrUnexpectedEOF
	}
	return err
}

// Close ends the stream. It does not close the underlying writer.
func (j *Joiner) Close() (err error) {
	if !j.begun {
		err = j.compress("") // an empty text is a stream too
	}
	if err == nil && j.compression == Gzip {
		_, err = j.out.Write(appendGzipEnd(nil, j.sum, j.size))
	}
	return err
}

// combineSums returns the CRC-32 of two texts in a row. A CRC is the remainder
// of a polynomial, and each byte of the second text multiplies the first by x^8.
func combineSums(first, second uint32, secondBytes int64) uint32 {
	for factor := uint32(1 << 31 >> 8); secondBytes > 0; secondBytes >>= 1 {
		if secondBytes&1 == 1 {
			first = multiply(first, factor)
		}
		factor = multiply(factor, factor)
	}
	return first ^ second
}

// multiply works modulo the CRC's polynomial, with x^0 in the highest bit.
func multiply(a, b uint32) (product uint32) {
	for ; a != 0; a <<= 1 {
		if a>>31 == 1 {
			product ^= b
		}
		b = b>>1 ^ (b&1)*crc32.IEEE
	}
	return product
}
