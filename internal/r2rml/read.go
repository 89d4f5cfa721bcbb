package r2rml

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// Read reads files of Turtle as one mapping.
func Read(paths []string) *Mapping {
	g, m := newGraph(), &Mapping{}
	var loaded []fs.FileInfo
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && slices.ContainsFunc(loaded, func(other fs.FileInfo) bool { return os.SameFile(info, other) }) {
			continue
		}
		var content *os.File
		if content, err = os.Open(path); err == nil {
			loaded, err = append(loaded, info), g.load(path, content)
			_ = content.Close() // it was only read
		}
		m.addReadError(path, err)
	}
	if len(m.Faults) == 0 { // else what is missing would look like more faults
		m.interpret(g)
	}
	return m
}

func (m *Mapping) addReadError(path string, err error) {
	if syntax, ok := errors.AsType[*rdf.SyntaxError](err); ok {
		m.Faults.Add(Place{File: path, Line: syntax.Line}, "this is not Turtle at column %d: %s", syntax.Column, syntax.Problem)
	} else if system, ok := errors.AsType[*fs.PathError](err); ok {
		m.Faults.Add(Place{File: path}, "cannot read the mapping: %v", system.Err)
	} else if err != nil {
		m.Faults.Add(Place{File: path}, "%v", err)
	}
}

// interpreter turns a graph into triples maps.
type interpreter struct {
	*Mapping
	graph *graph
	maps  map[*node]*TriplesMap
	// current is the triples map being read.
	current *TriplesMap
}

func (m *Mapping) interpret(g *graph) {
	in := &interpreter{Mapping: m, graph: g, maps: map[*node]*TriplesMap{}}
	for _, n := range g.nodes { // first all, as one may refer to a later one
		if isTriplesMap(n) {
			first := n.arcs[0]
			t := &TriplesMap{At: Place{File: first.file.path, Line: first.line}, RML: n.has("rml:logicalSource")}
			if n.term.Kind() == rdf.Named {
				t.At.Map = first.file.show(n.term)
			}
			in.maps[n], m.TriplesMaps = t, append(m.TriplesMaps, t)
		}
	}
	for _, n := range g.nodes {
		if in.current = in.maps[n]; in.current != nil {
			in.triplesMap(in.reach(n))
		}
	}
	for _, n := range g.nodes {
		in.checkRest(n)
	}
	for _, f := range g.files {
		m.Prefixes = append(m.Prefixes, f.prefixes...)
		if len(m.TriplesMaps)+len(m.Faults) == 0 {
			m.Faults.Add(Place{File: f.path}, "there is no triples map: a mapping needs one, with rr:logicalTable and rr:subjectMap")
		}
	}
}

func isTriplesMap(n *node) bool {
	return n.has("rr:logicalTable", "rml:logicalSource", "rr:subjectMap", "rr:subject") ||
		n.term.Kind() == rdf.Named && n.has("rr:predicateObjectMap") ||
		slices.ContainsFunc(n.arcs, func(a *arc) bool { return a.predicate == "a" && shortNameOf(a.object) == "rr:TriplesMap" })
}

// checkRest finds what no triples map took, so that nothing is passed over in silence.
func (in *interpreter) checkRest(n *node) {
	for _, a := range n.arcs {
		at := Place{a.file.path, a.line, n.owner}
		problem := unknown(shortNameOf(a.object), individualsAndClasses)
		switch {
		case a.predicate != "a" && !slices.Contains(properties, a.predicate):
			problem = unknown(a.predicate, properties)
		case a.predicate != "a" && n.reached && !a.used:
			problem = fmt.Sprintf("%s has no meaning here: it belongs on %s", a.predicate, belongs(a.predicate))
		}
		if problem != "" {
			in.Faults.Add(at, "%s", problem)
		}
	}
	if first := n.arcs[0]; !n.reached && len(in.Faults) == 0 {
		in.warn(Place{File: first.file.path, Line: first.line}, "no triples map uses this part of the mapping")
	}
}

func belongs(property string) string {
	switch property {
	case "rr:class":
		return "a subject map"
	case "rr:graph", "rr:graphMap":
		return "a subject map or a predicate-object map"
	case "rr:predicate", "rr:predicateMap", "rr:object", "rr:objectMap":
		return "a predicate-object map"
	case "rr:parentTriplesMap":
		return "an object map"
	case "rr:joinCondition":
		return "an object map with rr:parentTriplesMap"
	case "rr:child", "rr:parent":
		return "a join condition"
	case "rr:language", "rr:datatype", "rml:languageMap":
		return "an object map that gives literals"
	case "rr:constant", "rr:column", "rr:template", "rr:termType", "rr:inverseExpression", "rml:reference":
		return "a subject, predicate, object or graph map without rr:parentTriplesMap"
	case "rr:logicalTable", "rml:logicalSource", "rr:subjectMap", "rr:subject", "rr:predicateObjectMap":
		return "a triples map"
	}
	return "a logical table"
}

func (in *interpreter) at(a *arc) Place { return Place{a.file.path, a.line, in.current.At.Map} }

func (in *interpreter) fault(a *arc, format string, args ...any) {
	in.Faults.Add(in.at(a), format, args...)
}

func (in *interpreter) warn(at Place, text string) {
	in.Warnings = append(in.Warnings, mapping.Warning{Subject: at.String(), Text: text})
}

func (in *interpreter) reach(n *node) *node {
	if !n.reached {
		n.reached, n.owner = true, in.current.At.Map
	}
	return n
}

// follow returns the part of the mapping that an arc leads to, or nil.
func (in *interpreter) follow(a *arc) *node {
	if a == nil {
		return nil
	}
	if n := in.graph.target(a); n != nil {
		return in.reach(n)
	}
	switch a.object.Kind() {
	case rdf.Literal:
		in.fault(a, "%s takes a description in [ ], not text", a.predicate)
	case rdf.Blank:
		in.fault(a, "the value of %s has no rr: property", a.predicate)
	default:
		var names []string
		for _, n := range in.graph.nodes {
			if n.term.Kind() == rdf.Named {
				names = append(names, a.file.show(n.term))
			}
		}
		name := a.file.show(a.object)
		in.fault(a, "%s refers to %s, which the mapping does not describe%s", a.predicate, name, suggest.Hint(name, names))
	}
	return nil
}

// atMostOne returns the one arc with any of the predicates, or nil.
func (in *interpreter) atMostOne(n *node, predicates ...string) *arc {
	arcs := n.take(predicates...)
	if len(arcs) == 0 {
		return nil
	}
	for _, a := range arcs[1:] {
		in.fault(a, "%s comes after the %s at %s:%d, and there may be only one", a.predicate, arcs[0].predicate, arcs[0].file.path, arcs[0].line)
	}
	return arcs[0]
}

// one is atMostOne for something that must be there. lack is the fault if it is not.
func (in *interpreter) one(n *node, lack string, predicates ...string) *arc {
	a := in.atMostOne(n, predicates...)
	if a == nil {
		in.lacks(n, lack)
	}
	return a
}

func (in *interpreter) lacks(n *node, lack string) {
	if !n.misspelt {
		in.fault(n.arcs[0], "%s", lack)
	}
}

// text returns the text of an arc's literal.
func (in *interpreter) text(a *arc) (string, bool) {
	if a == nil {
		return "", false
	}
	if a.object.Kind() != rdf.Literal {
		in.fault(a, "%s takes text in quotes, not %s", a.predicate, a.file.show(a.object))
		return "", false
	}
	return a.object.Value(), true
}

// iri returns an arc's IRI.
func (in *interpreter) iri(a *arc) (string, bool) {
	switch {
	case a == nil:
	case a.object.Kind() != rdf.Named:
		in.fault(a, "%s takes an IRI here, not %s", a.predicate, a.file.show(a.object))
	case leavesBase(a.object.Value()):
		in.fault(a, "an IRI that starts with / or ../ needs an @base line in its file")
	case !rdf.ValidIRI([]byte(a.object.Value())):
		in.fault(a, "%s is not a valid IRI", a.file.show(a.object))
	default:
		return a.object.Value(), true
	}
	return "", false
}
