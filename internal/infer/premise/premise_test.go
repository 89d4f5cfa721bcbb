package premise

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/rdf"
)

// record makes frames of rows with a wanted class, a wanted property and an unwanted one. It cuts within blocks too.
func record(t testing.TB, format rdf.Format, rows int) (frames []byte, want []string) {
	t.Helper()
	w, err := rdf.NewWriter(io.Discard, format, rdf.Document{})
	if err != nil {
		t.Fatal(err)
	}
	row, text := w.Subject(rdf.Shape{Start: "http://x/row/"}), rdf.Shape{Kind: rdf.Literal, Datatype: rdf.String}
	class, _ := w.Arc(rdf.Type, rdf.Shape{Start: "http://x/C", Whole: true})
	wanted, _ := w.Arc("http://x/p", text)
	unwanted, _ := w.Arc("http://x/q", text)
	var out rdf.Buffer
	out.Bind(w)
	r := NewRecorder(&Filter{Terms: map[string]bool{"http://x/C": true, "http://x/p": true}})
	r.Listen(&out)
	for i := range rows {
		n := strconv.Itoa(i)
		out.Bytes = out.Bytes[:0]
		out.Begin(row, []byte(n))
		_, _ = out.Add(class, nil), out.Add(unwanted, []byte("no"))
		if i%1000 == 1 {
			frames = r.Cut(frames)
		}
		_ = out.Add(wanted, []byte(`"`+n))
		out.End()
		want = append(want, "http://x/row/"+n+" "+rdf.Type+" http://x/C", "http://x/row/"+n+` http://x/p "`+n)
	}
	return r.Cut(frames), want
}

func line(t *Triple) string {
	return t.Subject.Shape.Start + string(t.SubjectText) + " " + t.Arc.Predicate + " " + t.Arc.Shape.Start + string(t.ObjectText)
}

func TestSpoolGivesBackTheWantedTriplesInEveryFormat(t *testing.T) {
	for i, format := range rdf.Formats() {
		frames, want := record(t, format, max(100_000*(1-i), 3)) // the first outgrows memory
		spool := NewSpool(t.TempDir())
		go func() {
			defer spool.End()
			for piece := range slices.Chunk(frames, 999) {
				if _, err := spool.Write(piece); err != nil {
					t.Error(err)
				}
			}
		}()
		var got []string
		var last Position
		err := spool.Each(t.Context(), Reading{}, func(triple *Triple) error {
			got, last = append(got, line(triple)), triple.Position
			return nil
		})
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %d triples for %d, %v", format, len(got), len(want), err)
		}
		var again string
		if err := spool.At(last, func(triple *Triple) { again = line(triple) }); err != nil || again != want[len(want)-1] {
			t.Errorf("%s: the last triple is %q, %v", format, again, err)
		}
		spool.Close()
	}
}

func TestAReadingGivesOnlyWhatItWants(t *testing.T) {
	frames, all := record(t, rdf.NTriples, 3000)
	spool := NewSpool("")
	defer spool.Close()
	_, _ = spool.Write(frames)
	spool.End()
	for _, predicate := range []string{rdf.Type, "http://x/p", "http://x/never"} {
		var got []string
		previewed := 0
		reading := Reading{Wants: func(f *Form) bool { return f.Predicate == predicate }, Preview: func(entries []Entry) { previewed += len(entries) }}
		err := spool.Each(t.Context(), reading, func(triple *Triple) error {
			got = append(got, line(triple))
			return nil
		})
		want := slices.DeleteFunc(slices.Clone(all), func(line string) bool { return !strings.Contains(line, " "+predicate+" ") })
		if err != nil || !slices.Equal(got, want) || previewed < 2*len(want) {
			t.Errorf("%s: %d triples for %d, after %d entries: %v", predicate, len(got), len(want), previewed, err)
		}
	}
}

func FuzzSpool(f *testing.F) {
	frames, _ := record(f, rdf.NTriples, 3)
	f.Add(frames)
	f.Add(frames[:len(frames)-1])
	f.Fuzz(func(t *testing.T, frames []byte) {
		spool := NewSpool("")
		defer spool.Close()
		_, _ = spool.Write(frames)
		spool.End()
		_ = spool.Each(t.Context(), Reading{}, func(triple *Triple) error {
			_ = line(triple)
			return nil
		})
	})
}
