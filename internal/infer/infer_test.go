package infer

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/infer/clash"
	"github.com/rdb2owl/rdb2owl/internal/infer/premise"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/owlfile"
	"github.com/rdb2owl/rdb2owl/rdf"
)

const ns = "http://example.org/"

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// reasonerFor returns a Reasoner for rows that state some terms. The first axioms are the export's own.
func reasonerFor(t *testing.T, own, axioms string, stated ...string) *Reasoner {
	load := func(text string) *owlfile.Ontologies {
		path := filepath.Join(t.TempDir(), "o.ttl")
		header := "@prefix : <" + ns + "> . @prefix owl: <" + rdf.OWL + "> . @prefix rdfs: <" + rdf.RDFS + "> . @prefix xsd: <" + rdf.XSD + "> .\n"
		return must(owlfile.Load([]string{must(path, os.WriteFile(path, []byte(header+text), 0o600))}))
	}
	export := rules.Export{Ontology: load(own).Statements, MayState: func(iri string, _ bool) bool { return slices.Contains(stated, strings.TrimPrefix(iri, ns)) }}
	for i := range export.Ontology {
		export.Ontology[i].File = ""
	}
	r := New(rules.Compile(load(axioms), export), Options{TempDir: t.TempDir()})
	t.Cleanup(r.Close)
	return r
}

// reasonerOver feeds one with rows that are each a :Row, with an :id, and :up the row at a tenth of that.
func reasonerOver(t *testing.T, rows int, own, axioms string) *Reasoner {
	r := reasonerFor(t, own, axioms, "Row", "id", "up")
	w, row := must(rdf.NewWriter(io.Discard, rdf.NTriples, rdf.Document{})), rdf.Shape{Start: ns + "row/"}
	subject, class := w.Subject(row), must(w.Arc(rdf.Type, rdf.Shape{Start: ns + "Row", Whole: true}))
	id, up := must(w.Arc(ns+"id", rdf.Shape{Kind: rdf.Literal, Datatype: rdf.Integer})), must(w.Arc(ns+"up", row))
	var out rdf.Buffer
	out.Bind(w)
	recorder, premises := premise.NewRecorder(r.Filter()), r.Premises()
	recorder.Listen(&out)
	for i := 1; i <= rows; i++ {
		out.Begin(subject, []byte(strconv.Itoa(i)))
		must(0, errors.Join(out.Add(class, nil), out.Add(id, []byte(strconv.Itoa(i))), out.Add(up, []byte(strconv.Itoa(i/10)))))
		if out.End(); i%1000 == 0 || i == rows {
			must(premises.Write(recorder.Cut(nil)))
			out.Bytes = out.Bytes[:0]
		}
	}
	return r
}

const keys = ":id a owl:FunctionalProperty, owl:InverseFunctionalProperty ; rdfs:domain :Row . :up a owl:FunctionalProperty ; rdfs:domain :Row ."

func TestOnlyFactsThatAJoinCanUseAreKept(t *testing.T) {
	const rows = 999
	for axioms, want := range map[string]struct{ kept, written int64 }{
		":Row rdfs:subClassOf :A . :A rdfs:subClassOf :B . :down owl:inverseOf :up . :id rdfs:range xsd:short .": {0, 3 * rows},
		":Row owl:disjointWith :Nobody . :never owl:propertyChainAxiom (:up :nowhere) .":                         {0, 0},
		":above owl:propertyChainAxiom (:up :up) . :above rdfs:subPropertyOf :near .":                            {rows, 2 * (rows - 9)},
		"<" + ns + "row/999> owl:sameAs :last .":                                                                 {3, 1 + 3},
	} {
		r := reasonerOver(t, rows, keys, axioms)
		must(r.Conclude(t.Context()))
		kept, _ := r.Kept()
		written := must(r.WriteFacts(t.Context(), must(rdf.NewWriter(io.Discard, rdf.NTriples, rdf.Document{})), true))
		if kept != want.kept || written != want.written {
			t.Errorf("%s keeps %d and writes %d, want %v", axioms, kept, written, want)
		}
	}
}

func TestAKeptFactTakesUnder100Bytes(t *testing.T) {
	r := reasonerOver(t, 50_000, keys, ":up rdfs:subPropertyOf :in . :in a owl:TransitiveProperty .")
	must(r.Conclude(t.Context()))
	if facts, bytes := r.Kept(); facts < 200_000 || bytes > 100*facts {
		t.Errorf("%d facts take %d bytes", facts, bytes)
	}
}

func TestContradictionsAreCountedBeyondThoseKept(t *testing.T) {
	r := reasonerOver(t, mostClashesKept+50, keys, ":id rdfs:range xsd:string .")
	_, err := r.Conclude(t.Context())
	report, _ := errors.AsType[clash.Report](err)
	if kept, _ := r.Kept(); len(report) != 1 || report[0].Count != mostClashesKept+50 || len(report[0].Chains) != clash.DefaultShown || kept != mostClashesKept {
		t.Errorf("%d kept: %.200v", kept, err)
	}
}

func TestCancellingEndsTheWork(t *testing.T) {
	r := reasonerOver(t, 3000, keys, ":up rdfs:subPropertyOf :near . :near a owl:TransitiveProperty, owl:SymmetricProperty .")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Conclude(ctx); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestMemoryAtHandIsTheLeastOfAllLimits(t *testing.T) {
	files := map[string]string{
		"/proc/meminfo": "MemTotal:  8000 kB\n", "/proc/self/cgroup": "0::/job/step\n",
		"/sys/fs/cgroup/job/step/memory.max": "max\n", "/sys/fs/cgroup/job/memory.max": "5000\n",
	}
	read := func(path string) ([]byte, error) {
		if text, ok := files[path]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}
	inJob := memoryAtHand(read)
	delete(files, "/proc/self/cgroup")
	if alone := memoryAtHand(read); inJob != 5000 || alone != 8000<<10 {
		t.Error(inJob, alone)
	}
}
