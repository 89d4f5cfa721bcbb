package infer

import (
	"bytes"
	"errors"
	"strconv"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/infer/clash"
	"github.com/rdb2owl/rdb2owl/internal/infer/premise"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// stretch is some rows that each have one triple: a class if step is 0, or else a link to the row at their number over step.
type stretch struct {
	name           string
	from, to, step int
}

func reasonerOverStretches(t *testing.T, axioms string, rowsPerFrame int, stretches ...stretch) *Reasoner {
	r := reasonerFor(t, "", axioms, "A", "B", "in", "under")
	w, row := must(rdf.NewWriter(new(bytes.Buffer), rdf.NTriples, rdf.Document{})), rdf.Shape{Start: ns + "row/"}
	var out rdf.Buffer
	out.Bind(w)
	recorder, premises, subject := premise.NewRecorder(r.Filter()), r.Premises(), w.Subject(row)
	recorder.Listen(&out)
	for _, s := range stretches {
		class, link := must(w.Arc(rdf.Type, rdf.Shape{Start: ns + s.name, Whole: true})), must(w.Arc(ns+s.name, row))
		for i := s.from; i < s.to; i++ {
			if out.Begin(subject, []byte(strconv.Itoa(i))); s.step == 0 {
				must(0, out.Add(class, nil))
			} else {
				must(0, out.Add(link, []byte(strconv.Itoa(i/s.step))))
			}
			if out.End(); i%rowsPerFrame == 0 {
				must(premises.Write(recorder.Cut(nil)))
				out.Bytes = out.Bytes[:0]
			}
		}
	}
	must(premises.Write(recorder.Cut(nil)))
	return r
}

func TestAJoinGivesAllItsFactsWhicheverSideComesFirst(t *testing.T) {
	const axioms = ":far owl:propertyChainAxiom (:in :under) ; a owl:TransitiveProperty . :under rdfs:domain :A ."
	many, more, few := stretch{"in", 1000, 6000, 100}, stretch{"in", 6000, 10_000, 100}, stretch{"under", 10, 100, 10}
	for _, order := range [][]stretch{{many, more, few}, {few, many, more}, {many, few, more}} {
		var texts []string
		for _, rowsPerFrame := range []int{7, 100_000} {
			r, text := reasonerOverStretches(t, axioms, rowsPerFrame, order...), new(bytes.Buffer)
			must(r.Conclude(t.Context()))
			w := must(rdf.NewWriter(text, rdf.NTriples, rdf.Document{}))
			if count := must(r.WriteFacts(t.Context(), w, true)); count != 9000+90 {
				t.Errorf("%v gives %d facts", order, count)
			}
			texts = append(texts, text.String())
		}
		if texts[0] != texts[1] {
			t.Errorf("%v gives other bytes in other frames", order)
		}
	}
}

// Those beyond the kept ones are counted as they are met, so a pair that met twice would show.
func TestAPostponedPairMeetsOnce(t *testing.T) {
	const clashes = mostClashesKept + 5000
	for _, order := range [][]stretch{
		{{"A", 10, 5 * clashes, 0}, {"B", 0, clashes, 0}, {"A", 0, 10, 0}},
		{{"A", 0, 10, 0}, {"B", 0, clashes, 0}, {"A", 10, clashes, 0}},
	} {
		_, err := reasonerOverStretches(t, ":A owl:disjointWith :B .", 1000, order...).Conclude(t.Context())
		if report, _ := errors.AsType[clash.Report](err); len(report) != 1 || report[0].Count != clashes {
			t.Errorf("%v: %.200v", order, err)
		}
	}
}
