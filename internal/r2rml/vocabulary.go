package r2rml

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
)

// rmlNamespace is that of the older RML, whose terms for relational sources are read too.
const rmlNamespace = "http://semweb.mmlab.be/ns/rml#"

// The vocabularies, spelled with their usual prefixes whatever a file calls them.
var (
	properties = strings.Fields(`
		rr:logicalTable rr:tableName rr:sqlQuery rr:sqlVersion rr:subjectMap rr:subject rr:class rr:graphMap rr:graph
		rr:predicateObjectMap rr:predicateMap rr:predicate rr:objectMap rr:object rr:parentTriplesMap rr:joinCondition rr:child rr:parent
		rr:constant rr:column rr:template rr:termType rr:language rr:datatype rr:inverseExpression
		rml:logicalSource rml:source rml:query rml:reference rml:languageMap rml:referenceFormulation rml:iterator`)
	// The versions after SQL2008 are from the list that the Recommendation refers to.
	individualsAndClasses = strings.Fields(`
		rr:TriplesMap rr:LogicalTable rr:BaseTableOrView rr:R2RMLView rr:TermMap rr:SubjectMap rr:PredicateMap rr:ObjectMap rr:GraphMap
		rr:PredicateObjectMap rr:RefObjectMap rr:Join rr:IRI rr:BlankNode rr:Literal rr:defaultGraph
		rr:SQL2008 rr:Oracle rr:MySQL rr:MSSQLServer rr:HSQLDB rr:PostgreSQL rr:DB2 rr:Informix rr:Ingres rr:Progress
		rr:SybaseASE rr:SybaseSQLAnywhere rr:Virtuoso rr:Firebird
		rml:LogicalSource rml:BaseSource rml:LanguageMap rml:ReferenceFormulation rml:TriplesMap`)
)

// shortName returns a mapping's term as rr:x or rml:x. A term that only looks
// like one of theirs comes back whole, and any other is "".
func shortName(iri string) string {
	if local, ok := strings.CutPrefix(iri, Namespace); ok {
		return "rr:" + local
	}
	if local, ok := strings.CutPrefix(iri, rmlNamespace); ok {
		return "rml:" + local
	}
	for _, lookalike := range []string{"w3.org/ns/r2rml", "semweb.mmlab.be/ns/rml#", "w3id.org/rml/"} {
		if strings.Contains(iri, lookalike) && !strings.HasSuffix(iri, "r2rml") {
			return "<" + iri + ">"
		}
	}
	return ""
}

// unknown says what is wrong with a short name that is not among known, or returns "".
func unknown(name string, known []string) string {
	switch {
	case name == "" || slices.Contains(known, name):
		return ""
	case strings.Contains(name, "w3id.org/rml/"):
		return fmt.Sprintf("%s is a term of the newer RML, which cannot be run: use those of <%s>", name, Namespace)
	case name[0] == '<':
		return fmt.Sprintf("%s is in a misspelt namespace: R2RML's is <%s>, and RML's is <%s>", name, Namespace, rmlNamespace)
	case strings.HasPrefix(name, "rml:"):
		return name + " is not among the RML terms that can be run" + suggest.Hint(name, known)
	}
	return name + " is not a term that R2RML has for this" + suggest.Hint(name, known)
}
