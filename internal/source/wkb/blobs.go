package wkb

// Systems appends what a geometry's text starts with, given the number of its reference system.
type Systems func(dst []byte, id int32) []byte

// AppendBlob appends the system and the text of a geometry as a GeoPackage or
// SpatiaLite stores it. It returns false if blob is neither.
func AppendBlob(dst, blob []byte, system Systems) ([]byte, bool) {
	r := reader{data: blob, text: dst}
	var s shape
	if len(blob) > 0 && blob[0] == 'G' {
		s = r.geoPackageHeader(system)
	} else {
		s = r.spatiaLiteHeader(system)
	}
	r.geometry(s, true, 0)
	return r.text, !r.failed && len(r.data) == 0
}

func (r *reader) expect(mark byte) {
	if r.take(1)[0] != mark {
		r.failed = true
	}
}

func (r *reader) skipFloats(n int) {
	for range n {
		r.float64()
	}
}

// geoPackageHeader follows "GeoPackage SQL Geometry Binary Format" in OGC 12-128.
func (r *reader) geoPackageHeader(system Systems) shape {
	const version, littleEndian, extended = 0, 1, 1 << 5
	r.expect('G')
	r.expect('P')
	r.expect(version)
	flags := r.take(1)[0]
	r.bigEndian = flags&littleEndian == 0
	r.text = system(r.text, int32(r.uint32()))
	envelope := flags >> 1 & 7
	r.failed = r.failed || flags&extended != 0 || envelope > 4
	r.skipFloats([8]int{0, 4, 6, 6, 8}[envelope])
	return r.header()
}

// The marks of SpatiaLite's "BLOB-Geometry" format.
const (
	spatiaLiteStart     = 0x00
	spatiaLiteTinyPoint = 0x80
	spatiaLiteBoxEnd    = 0x7C
	spatiaLiteMember    = 0x69
	spatiaLiteEnd       = 0xFE
)

func (r *reader) spatiaLiteHeader(system Systems) shape {
	if last := len(r.data) - 1; last >= 0 && r.data[last] == spatiaLiteEnd {
		r.data = r.data[:last]
	} else {
		r.failed = true
	}
	r.expect(spatiaLiteStart)
	order := r.take(1)[0]
	r.spatiaLite, r.bigEndian, r.failed = true, order&1 == 0, r.failed || order&^spatiaLiteTinyPoint > 1
	r.text = system(r.text, int32(r.uint32()))
	if order&spatiaLiteTinyPoint != 0 {
		return r.shape(point + 1000*uint32(r.take(1)[0]-1))
	}
	r.skipFloats(4)
	r.expect(spatiaLiteBoxEnd)
	return r.shape(r.uint32())
}
