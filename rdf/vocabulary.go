package rdf

// Namespaces.
const (
	RDF     = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS    = "http://www.w3.org/2000/01/rdf-schema#"
	OWL     = "http://www.w3.org/2002/07/owl#"
	XSD     = "http://www.w3.org/2001/XMLSchema#"
	DCTerms = "http://purl.org/dc/terms/"
	Geo     = "http://www.opengis.net/ont/geosparql#"
)

// Terms that more than one package needs.
const (
	Type    = RDF + "type"
	First   = RDF + "first"
	Rest    = RDF + "rest"
	Nil     = RDF + "nil"
	Label   = RDFS + "label"
	Comment = RDFS + "comment"

	String    = XSD + "string"
	Integer   = XSD + "integer"
	Decimal   = XSD + "decimal"
	Double    = XSD + "double"
	Boolean   = XSD + "boolean"
	DateTime  = XSD + "dateTime"
	HexBinary = XSD + "hexBinary"

	LangString = RDF + "langString"
)

// IsAnnotation reports whether OWL itself makes property an annotation
// property, which must not be declared as any other kind.
func IsAnnotation(property string) bool {
	switch property {
	case Label, Comment, RDFS + "seeAlso", RDFS + "isDefinedBy", OWL + "versionInfo":
		return true
	}
	return false
}
