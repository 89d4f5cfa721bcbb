package shapes

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/condition"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// limitConstraints states a column's rules together with its enum's labels and
// its type's length, since a shape may have only one list and one length.
func limitConstraints(c column, labels []string) (constraints []rdf.Property) {
	limits := c.table.Limits(c.Property)
	if limits.OneOf != nil {
		constraints = append(constraints, in(listed(limits.OneOf, labels)...))
	} else if len(labels) > 0 {
		constraints = append(constraints, in(rdf.Texts(labels)...))
	}
	if limits.NoneOf != nil {
		constraints = append(constraints, rdf.Has(sh+"not", rdf.Node(in(limits.NoneOf.Terms()...))))
	}
	longest := -1
	if c.Kind == schema.Text && c.Type.Length > 0 {
		longest = c.Type.Length
	}
	var bounds []rdf.Property
	for _, facet := range limits.Facets {
		length, _ := strconv.Atoi(facet.Text)
		if c.Kind == schema.Binary { // SHACL counts the hex digits
			length *= 2
		}
		switch {
		case !strings.HasSuffix(facet.Name, "Length"):
			bounds = append(bounds, rdf.Has(sh+facet.Name, facet.Term()))
		case facet.Name == "minLength":
			constraints = append(constraints, count(facet.Name, length))
		case longest < 0 || length < longest:
			longest = length
		}
	}
	if longest >= 0 {
		constraints = append(constraints, count("maxLength", longest))
	}
	switch {
	case limits.OrNaN: // INF is within the bound, but some validators cannot compare it
		return append(constraints, or(rdf.Node(bounds...), rdf.Node(in(rdf.Typed("NaN", rdf.Double), rdf.Typed("INF", rdf.Double)))))
	case limits.OrText && (c.Kind == schema.Float || slices.Contains(c.table.LooseKeys, c.Property)):
		return append(constraints, or(rdf.Node(bounds...), rdf.Node(datatype(rdf.String))))
	}
	return append(constraints, bounds...)
}

// listed leaves out what is no label, if there are labels.
func listed(literals mapping.Literals, labels []string) []rdf.Term {
	return slices.DeleteFunc(literals, func(l mapping.Literal) bool { return len(labels) > 0 && !slices.Contains(labels, l.Text) }).Terms()
}

var pairConstraints = map[condition.Operator]string{condition.Less: "lessThan", condition.AtMost: "lessThanOrEquals", condition.NotIn: "disjoint"}

// comparisons states the rules between two columns, as property shapes and as
// constraints of the node shape. SHACL Core compares a path with a predicate, so
// it reaches the literal of a value resource only on the left.
func (b builder) comparisons(t *mapping.Table) (pairs []rdf.Term, reversed []rdf.Property) {
	compare := func(left *mapping.Property, operator condition.Operator, right *mapping.Property) rdf.Term {
		from := rdf.IRI(left.IRI)
		if left.Object != right.Object {
			from = b.pathToLiteral(left)
		}
		return rdf.Node(path(from), rdf.Has(sh+pairConstraints[operator], rdf.IRI(right.IRI)))
	}
	for _, r := range t.Rules {
		left, right := r.Property, r.Other
		switch {
		case right == nil || r.Doubted || len(b.uses[use{rootOf(t), left.IRI}]) > 1 || len(b.uses[use{rootOf(t), right.IRI}]) > 1:
		case right.Object == mapping.LiteralObject || left.Object == right.Object:
			pairs = append(pairs, compare(left, r.Operator, right))
		case r.Operator == condition.NotIn:
			pairs = append(pairs, compare(right, r.Operator, left))
		default: // a < b if either is missing, or if not b <= a
			opposite := map[condition.Operator]condition.Operator{condition.Less: condition.AtMost, condition.AtMost: condition.Less}[r.Operator]
			reversed = append(reversed, or(
				rdf.Node(path(rdf.IRI(left.IRI)), count("maxCount", 0)), rdf.Node(path(b.pathToLiteral(right)), count("maxCount", 0)),
				rdf.Node(rdf.Has(sh+"not", compare(right, opposite, left)))))
		}
	}
	return pairs, reversed
}

func (b builder) pathToLiteral(p *mapping.Property) rdf.Term {
	return rdf.ListOf(rdf.IRIs(p.IRI, b.profile.ValueProperty())...)
}
