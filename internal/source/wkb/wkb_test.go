package wkb

import (
	"bytes"
	"encoding/hex"
	"strconv"
	"testing"
)

// The output of PostGIS's ST_AsText and ST_AsBinary.
var standard = map[string]string{
	"POINT(1.5 -2)":                                   "0101000000000000000000f83f00000000000000c0",
	"POINT ZM (1 2 3 4)":                              "0000000bb93ff0000000000000400000000000000040080000000000004010000000000000",
	"POINT EMPTY":                                     "0101000000000000000000f87f000000000000f87f",
	"LINESTRING M (0 0 1,1 1 2)":                      "00000007d200000002000000000000000000000000000000003ff00000000000003ff00000000000003ff00000000000004000000000000000",
	"POLYGON((0 0,0 1,1 1,0 0))":                      "000000000300000001000000040000000000000000000000000000000000000000000000003ff00000000000003ff00000000000003ff000000000000000000000000000000000000000000000",
	"MULTIPOINT((1 2),(3 4))":                         "0104000000020000000101000000000000000000f03f0000000000000040010100000000000000000008400000000000001040",
	"MULTIPOLYGON Z EMPTY":                            "00000003ee00000000",
	"GEOMETRYCOLLECTION(POINT(1 2),LINESTRING EMPTY)": "0107000000020000000101000000000000000000f03f0000000000000040010200000000000000",
	"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,2 0),(2 0,0 0)))": "000000000a00000001000000000900000002000000000800000003000000000000000000000000000000003ff00000000000003ff0000000000000400000000000000000000000000000000000000002000000024000000000000000000000000000000000000000000000000000000000000000",
	"TIN Z (((0 0 0,0 1 0,1 1 0,0 0 0)))":                                "01f80300000100000001f903000001000000040000000000000000000000000000000000000000000000000000000000000000000000000000000000f03f0000000000000000000000000000f03f000000000000f03f0000000000000000000000000000000000000000000000000000000000000000",
}

// The output of SpatiaLite's CompressGeometry, TinyPointEncode and AsGPB.
var blobs = map[string]string{
	"4258;MULTILINESTRING ZM ((0 0 1 2,1.5 1 2 3,4 4 4 4))": "0001A210000000000000000000000000000000000000000000000000104000000000000010407CBD0B00000100000069FA4D0F000300000000000000000000000000000000000000000000000000F03F00000000000000400000C03F0000803F0000803F00000000000008400000000000001040000000000000104000000000000010400000000000001040FE",
	"4258;POLYGON((0 0,0 1,1 1,0 0))":                       "0001A210000000000000000000000000000000000000000000000000F03F000000000000F03F7C43420F00010000000400000000000000000000000000000000000000000000000000803F0000803F0000000000000000000000000000000000000000FE",
	"4258;POINT Z (1 2 3)":                                  "0081A210000002000000000000F03F00000000000000400000000000000840FE",
	"4326;LINESTRING(1 2,3 4)":                              "47500003E6100000000000000000F03F000000000000084000000000000000400000000000001040010200000002000000000000000000F03F000000000000004000000000000008400000000000001040",
}

func decode(digits string) []byte {
	data, _ := hex.DecodeString(digits)
	return data
}

func appendBlob(dst, blob []byte) ([]byte, bool) {
	return AppendBlob(dst, blob, func(dst []byte, id int32) []byte { return append(strconv.AppendInt(dst, int64(id), 10), ';') })
}

func wantTexts(t *testing.T, spell func(dst, data []byte) ([]byte, bool), examples map[string]string) {
	room := make([]byte, 0, 1000)
	for want, digits := range examples {
		data := decode(digits)
		if got, ok := spell(nil, data); !ok || string(got) != want {
			t.Errorf("got %s (%v), want %s", got, ok, want)
		}
		if testing.AllocsPerRun(1, func() { spell(room, data) }) > 0 {
			t.Errorf("%s allocates", want)
		}
		for size := range data {
			if got, ok := spell(nil, data[:size]); ok {
				t.Errorf("%d bytes of %s gave %s", size, want, got)
			}
		}
		if _, ok := spell(nil, append(data, 0)); ok {
			t.Errorf("a byte after %s was passed over", want)
		}
	}
}

func TestStandardGeometries(t *testing.T) { wantTexts(t, AppendText, standard) }

func TestBlobs(t *testing.T) { wantTexts(t, appendBlob, blobs) }

func TestNestingIsLimited(t *testing.T) {
	for depth, want := range map[int]bool{MaxDepth: true, MaxDepth + 1: false, 1_000_000: false} {
		nested := append(bytes.Repeat(decode("010700000001000000"), depth), decode(standard["POINT EMPTY"])...)
		if _, ok := AppendText(nil, nested); ok != want {
			t.Errorf("at depth %d: got %v", depth, ok)
		}
	}
}

func FuzzBlobs(f *testing.F) {
	for _, digits := range standard {
		f.Add(decode("47500001E6100000" + digits))
	}
	for _, digits := range blobs {
		f.Add(decode(digits))
	}
	f.Fuzz(func(t *testing.T, blob []byte) {
		text, ok := appendBlob(nil, blob)
		if len(text) > 100+10*len(blob) || ok && bytes.Count(text, []byte("(")) != bytes.Count(text, []byte(")")) {
			t.Errorf("%x gave %s", blob, text)
		}
	})
}
