package sqlite

import (
	"strings"

	"github.com/rdb2owl/rdb2owl/schema"
)

var kindsByWord = func() map[string]schema.Kind {
	kinds := map[string]schema.Kind{}
	for kind, words := range map[schema.Kind]string{
		schema.Integer:  "INT INTEGER TINYINT SMALLINT MEDIUMINT BIGINT INT2 INT4 INT8 INT16 INT32 INT64 SERIAL BIGSERIAL YEAR",
		schema.Decimal:  "NUMERIC DECIMAL DEC NUMBER MONEY",
		schema.Float:    "REAL DOUBLE FLOAT FLOAT4 FLOAT8",
		schema.Boolean:  "BOOLEAN BOOL",
		schema.Date:     "DATE",
		schema.DateTime: "DATETIME DATETIME2 TIMESTAMP TIMESTAMPTZ",
		schema.Time:     "TIME",
		schema.Binary:   "BLOB TINYBLOB MEDIUMBLOB LONGBLOB BINARY VARBINARY BYTEA",
		schema.JSON:     "JSON",
		schema.Text:     "TEXT TINYTEXT MEDIUMTEXT LONGTEXT NTEXT CLOB CHAR CHARACTER NCHAR VARCHAR VARCHAR2 NVARCHAR NVARCHAR2 UUID",
	} {
		for word := range strings.FieldsSeq(words) {
			kinds[word] = kind
		}
	}
	return kinds
}()

// typeOf reads a declared type by its first known word. The collation is empty
// for a view's column, whose way of comparing is not known.
func typeOf(declared, collation string) schema.Type {
	t := schema.Type{SQL: declared, Loose: true}
	name, _, _ := strings.Cut(strings.ToUpper(declared), "(")
	for word := range strings.FieldsSeq(name) {
		if t.Kind = kindsByWord[word]; t.Kind != schema.Dynamic {
			break
		}
	}
	affinity := affinityOf(name)
	if affinity == "blob" && t.Kind != schema.Binary { // 1 and '1' stay apart
		t.Kind = schema.Dynamic
	}
	t.Respelled = t.Kind.Temporal() || affinity == "text" && t.Kind.Numeric()
	switch {
	case affinity == "integer" && collation == "BINARY":
		t.Equality, t.Exact = schema.IntegerEquality, true
	case collation != "":
		t.Equality = affinity + " " + collation
	}
	return t
}

// builtInCollation is false for a collation that only the database's own
// program has, such as Android's LOCALIZED.
func builtInCollation(c *schema.Column) bool {
	_, collation, _ := strings.Cut(c.Equality, " ")
	return collation == "" || collation == "BINARY" || collation == "NOCASE" || collation == "RTRIM"
}

// affinityOf follows section 3.1 of SQLite's "Datatypes In SQLite".
func affinityOf(name string) string {
	has := func(part string) bool { return strings.Contains(name, part) }
	switch {
	case has("INT"):
		return "integer"
	case has("CHAR") || has("CLOB") || has("TEXT"):
		return "text"
	case has("BLOB") || name == "" || name == "ANY":
		return "blob"
	case has("REAL") || has("FLOA") || has("DOUB"):
		return "real"
	}
	return "numeric"
}
