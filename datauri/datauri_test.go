package datauri_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rdb2owl/rdb2owl/datauri"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line, parsed later, may choose another
	_ = flag.Set("rapid.checks", "2000")
	os.Exit(m.Run())
}

func must(v datauri.Value, err error) datauri.Value {
	if err != nil {
		panic(err)
	}
	return v
}

func Example() {
	price, _ := datauri.NewNumber("10.50")
	name, _ := datauri.NewText("a b")
	pair, _ := datauri.NewTuple(price, datauri.Value{}, name)
	fmt.Println(price.URI())
	fmt.Println(pair)

	_, err := datauri.Parse("num:10")
	fmt.Println(err)
	// Output:
	// http://liris.cnrs.fr/2006/08/data-uri#num:105e-1
	// tpl:num:105e-1%00%00txt:a%20b
	// "num:10" is not canonical: write num:1e+1
}

func TestSpellingsAndLiterals(t *testing.T) {
	one := must(datauri.NewNumber("1"))
	for _, c := range []struct {
		value                   datauri.Value
		suffix, literal, xsdTag string
	}{
		{must(datauri.NewNumber("7")), "num:7", "7", "integer"},
		{must(datauri.NewNumber("10.00")), "num:1e+1", "10", "integer"},
		{must(datauri.NewNumber("+01200")), "num:12e+2", "1200", "integer"},
		{must(datauri.NewNumber("1.5")), "num:15e-1", "1.5", "decimal"},
		{must(datauri.NewNumber("-.03")), "num:-3e-2", "-0.03", "decimal"},
		{must(datauri.NewNumber("101")), "num:101", "101", "integer"},
		{must(datauri.NewNumber("-0.0")), "num:0", "0", "integer"},
		{must(datauri.NewFloat(float64(float32(0.1)), 32)), "num:1e-1", "0.1", "decimal"},
		{must(datauri.NewText("café x")), "txt:caf%C3%A9%20x", "café x", "string"},
		{must(datauri.NewText("")), "txt:", "", "string"},
		{must(datauri.NewText("%00+")), "txt:%2500%2B", "%00+", "string"},
		{must(datauri.NewTuple(one, datauri.Value{})), "tpl:num:1%00", "tpl:num:1%00", "string"},
		{must(datauri.NewTuple(one, must(datauri.NewText("")))), "tpl:num:1%00txt:", "tpl:num:1%00txt:", "string"},
	} {
		literal, datatype := c.value.Literal()
		if c.value.String() != c.suffix || literal != c.literal || !strings.HasSuffix(datatype, "#"+c.xsdTag) {
			t.Errorf("got %s %q %s, want %s %q %s", c.value, literal, datatype, c.suffix, c.literal, c.xsdTag)
		}
	}
}

func TestOtherSpellingsAreRefusedWithTheCanonicalOne(t *testing.T) {
	for given, want := range map[string]string{
		"num:10": "num:1e+1", "num:1e1": "num:1e+1", "num:1e+0": "num:1", "num:1e+01": "num:1e+1", "num:-0": "num:0",
		"num:1e%2B1": "num:1e+1", "txt:%41": "txt:A", "txt:%c3%a9": "txt:%C3%A9", "txt:a b": "txt:a%20b",
		"tpl:num:10%00": "tpl:num:1e+1%00",
	} {
		_, err := datauri.Parse(datauri.Namespace + given)
		if spelling, ok := errors.AsType[*datauri.SpellingError](err); !ok || spelling.Canonical.String() != want {
			t.Errorf("%s: got %v, want the advice %s", given, err, want)
		}
	}
}

func TestWhatIsNoValue(t *testing.T) {
	for _, uri := range []string{
		"", "num:", "num:.", "num:1e", "num:NaN", "num:0x1", "txt:%", "txt:%00", "txt:%FF", "tpl:tpl:num:1", "tpl:x", "abc:1",
		"num:1e+99999999999", "num:1e-99999999999999999999999999", "num:1e+1000001",
	} {
		if value, err := datauri.Parse(uri); err == nil {
			t.Errorf("%q parsed as %s", uri, value)
		}
	}
	if _, err := datauri.NewFloat(math.Inf(1), 64); err == nil {
		t.Error("infinity became a number")
	}
	if _, err := datauri.NewTuple(); err == nil {
		t.Error("a tuple without elements was accepted")
	}
	if literal, _ := must(datauri.Parse("num:1e+1000000")).Literal(); len(literal) != datauri.MaxExponent+1 {
		t.Errorf("the largest power has %d digits", len(literal))
	}
}

// Few distinct digits, so that differently spelled equal numbers do turn up.
var decimals = rapid.StringMatching(`[-+]?([01]{1,3}|[01]{0,2}\.[015]{1,2}|[0-9]{20,40}\.[0-9]{0,30})([eE][-+]?0?[0-2])?`)

func TestNumbersShareAURIExactlyWhenEqual(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := decimals.Draw(t, "a"), decimals.Draw(t, "b")
		exactA, _ := new(big.Rat).SetString(a)
		exactB, _ := new(big.Rat).SetString(b)
		valueA, valueB := must(datauri.NewNumber(a)), must(datauri.NewNumber(b))
		if (valueA == valueB) != (exactA.Cmp(exactB) == 0) {
			t.Fatalf("%s is %s and %s is %s", a, valueA, b, valueB)
		}
		literal, _ := valueA.Literal()
		if back, _ := new(big.Rat).SetString(literal); back.Cmp(exactA) != 0 || must(datauri.Parse(valueA.URI())) != valueA {
			t.Fatalf("%s came back as %s", a, literal)
		}
	})
}

var texts = rapid.OneOf(rapid.StringMatching(`[%0a]{0,3}`), rapid.String()).
	Filter(func(s string) bool { return !strings.Contains(s, "\x00") })

func TestTextsRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := texts.Draw(t, "text")
		if back, _ := must(datauri.Parse(must(datauri.NewText(text)).URI())).Literal(); back != text {
			t.Fatalf("%q came back as %q", text, back)
		}
	})
}

func TestTuplesRoundTrip(t *testing.T) {
	element := rapid.OneOf(rapid.Just(datauri.Value{}),
		rapid.Map(decimals, func(s string) datauri.Value { return must(datauri.NewNumber(s)) }),
		rapid.Map(texts, func(s string) datauri.Value { return must(datauri.NewText(s)) }))
	rapid.Check(t, func(t *rapid.T) {
		elements := rapid.SliceOfN(element, 1, 4).Draw(t, "elements")
		if back := must(datauri.Parse(must(datauri.NewTuple(elements...)).URI())).Elements(); !slices.Equal(back, elements) {
			t.Fatalf("%v came back as %v", elements, back)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"num:-3e-2", "num:10", "txt:caf%C3%A9", "tpl:num:1%00%00txt:", "num:1e+99999999999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, uri string) {
		value, err := datauri.Parse(uri)
		if spelling, ok := errors.AsType[*datauri.SpellingError](err); ok {
			if again, err := datauri.Parse(spelling.Canonical.URI()); err != nil || again != spelling.Canonical {
				t.Fatalf("the advice for %q does not parse: %v", uri, err)
			}
		}
		if err == nil && value.String() != strings.TrimPrefix(uri, datauri.Namespace) {
			t.Fatalf("%q was accepted as %s", uri, value)
		}
	})
}
