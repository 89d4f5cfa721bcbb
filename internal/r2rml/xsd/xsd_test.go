package xsd

import (
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/rdf"
)

func TestLexicalSpaces(t *testing.T) {
	// Texts are set apart by |.
	for _, c := range []struct{ name, valid, invalid string }{
		{"integer", "0|-0|+007|123456789012345678901234567890", "|+|1.0|1e3| 1"},
		{"positiveInteger", "1|+01", "0|-1"},
		{"nonPositiveInteger", "0|+0|-5", "1"},
		{"byte", "-128|127", "-129|128"},
		{"long", "-9223372036854775808", "9223372036854775808"},
		{"unsignedLong", "18446744073709551615|-0", "18446744073709551616|-1"},
		{"decimal", "1.|.5|-0.50|7", "|.|1e0|1,5|1.2.3"},
		{"double", "1|1.5E-3|.5e+1|INF|-INF|NaN", "|e1|1e|inf|-NaN|0x10"},
		{"boolean", "true|0", "TRUE|t|2|true\n"},
		{"hexBinary", "|0aFF", "0|zz"},
		{"base64Binary", "|QQ==|QUI=|QUJD", "Q|QR==|QUJ"},
		{"date", "2024-02-29|2000-02-29Z|-0004-02-29|12345-01-31+14:00", "2023-02-29|1900-02-29|2024-04-31|0000-00-00|24-01-01|2024-01-01T00:00:00"},
		{"dateTime", "2024-01-01T24:00:00|2024-01-01T01:02:03.5-05:00", "2024-01-01|2024-01-01 01:02:03|2024-01-01T01:02|2024-02-30T00:00:00"},
		{"dateTimeStamp", "2024-01-01T00:00:00Z", "2024-01-01T00:00:00"},
		{"time", "23:59:59.999Z", "23:60:00|24:00:01|12:00:00+15:00"},
		{"gYear", "1813|-0044", "813|01813"},
		{"gMonthDay", "--02-29|--12-31Z", "--02-30|--04-31"},
		{"duration", "P1Y|-PT0.5S|P1Y2M3DT4H5M6S", "P|PT|P1YT|P1S|P-1Y"},
		{"dayTimeDuration", "P1DT1M", "P1M"},
		{"token", "|a b", " a|a  b|a\tb"},
	} {
		for want, texts := range map[bool]string{true: c.valid, false: c.invalid} {
			for text := range strings.SplitSeq(texts, "|") {
				if Validator(rdf.XSD+c.name)([]byte(text)) != want {
					t.Errorf("%q as xsd:%s: want %t", text, c.name, want)
				}
			}
		}
	}
	if Validator("http://example.org/integer") != nil || Validator(rdf.String) != nil {
		t.Error("a datatype that takes any text has a test")
	}
}

func FuzzValidators(f *testing.F) {
	for _, seed := range []string{"-0004-02-29T00:00:00Z", "--02-29", "P1Y", "-1e5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for name, valid := range others {
			if valid([]byte(text)) && name != "token" && name != "normalizedString" && strings.ContainsAny(text, "\"\\\n") {
				t.Errorf("%q passes as xsd:%s", text, name)
			}
		}
	})
}
