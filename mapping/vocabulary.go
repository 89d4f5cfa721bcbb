package mapping

import (
	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// R2O is the namespace of rdb2owl's own terms. It is the same in every export,
// so that exports can be merged.
const R2O = "urn:rdb2owl:"

// The r2o: terms. docs/r2o.ttl explains them.
const (
	TimeResources  = R2O + "time:"
	BytesResources = R2O + "bytes:"

	Value        = R2O + "value"
	ISO8601      = R2O + "iso8601"
	Hex          = R2O + "hex"
	EpochSeconds = R2O + "epochSeconds"
	YearMonthDay = R2O + "yearMonthDay"

	NumberClass  = R2O + "Number"
	TextClass    = R2O + "Text"
	TupleClass   = R2O + "Tuple"
	OddClass     = R2O + "Odd"
	EvenClass    = R2O + "Even"
	IntegerClass = R2O + "Integer"
)

// coreBuiltIns counts the first builtInPrefixes, which options cannot redefine.
const coreBuiltIns = 8

var builtInPrefixes = []rdf.Prefix{
	{Name: "rdf", Namespace: rdf.RDF},
	{Name: "rdfs", Namespace: rdf.RDFS},
	{Name: "owl", Namespace: rdf.OWL},
	{Name: "xsd", Namespace: rdf.XSD},
	{Name: "num", Namespace: datauri.Namespace + string(datauri.Number)},
	{Name: "txt", Namespace: datauri.Namespace + string(datauri.Text)},
	{Name: "tpl", Namespace: datauri.Namespace + string(datauri.Tuple)},
	{Name: "r2o", Namespace: R2O},
	{Name: "dcterms", Namespace: rdf.DCTerms},
	{Name: "geo", Namespace: rdf.Geo},
}

var naturalDatatypes = map[schema.Kind]string{
	schema.Text: rdf.String, schema.Integer: rdf.Integer, schema.Decimal: rdf.Decimal, schema.Float: rdf.Double,
	schema.Boolean: rdf.Boolean, schema.Date: rdf.XSD + "date", schema.DateTime: rdf.DateTime, schema.Instant: rdf.DateTime,
	schema.Time: rdf.XSD + "time", schema.Duration: rdf.XSD + "duration", schema.Binary: rdf.HexBinary,
	schema.JSON: rdf.RDF + "JSON", schema.Geometry: rdf.Geo + "wktLiteral",
}

// Datatype returns the datatype of a kind's literals, or "" for Dynamic.
// DL and RL keep to OWL 2's datatype map.
func (p Profile) Datatype(kind schema.Kind) string {
	if p == DL || p == RL {
		switch kind {
		case schema.Date:
			return rdf.DateTime
		case schema.Time, schema.Duration, schema.JSON, schema.Geometry:
			return rdf.String
		}
	}
	return naturalDatatypes[kind]
}

// ValueProperty returns the property that gives a value resource its literal.
// OWL 2 DL reserves rdf:value.
func (p Profile) ValueProperty() string {
	if p == DL || p == RL {
		return Value
	}
	return rdf.RDF + "value"
}
