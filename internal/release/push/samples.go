package push

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// hazard is a kind of value that some store spoils without a word. Virtuoso wraps an integer
// round at 64 bits and cuts a decimal to 15 places, and rdflib 6 reads a text's backslashes twice.
type hazard int

const (
	longInteger hazard = iota
	longDecimal
	textWithCodePoint // it looks like the escape \u0041
	textWithBackslash
	hazards
)

const (
	// safeLength is that of a number which any store can hold.
	safeLength = 16
	// With mostValues, longestText keeps the store's answer within what the client reads.
	longestText = 4 << 10
	mostValues  = 1000
)

func hazardOf(object rdf.Term) (hazard, bool) {
	switch text := object.Value(); {
	case object.Datatype() == rdf.Integer:
		return longInteger, len(text) > safeLength
	case object.Datatype() == rdf.Decimal:
		return longDecimal, len(text) > safeLength
	case object.Datatype() != rdf.String && object.Language() == "", len(text) > longestText, !strings.Contains(text, `\`):
		return 0, false
	case strings.Contains(text, `\u`), strings.Contains(text, `\U`):
		return textWithCodePoint, true
	}
	return textWithBackslash, true
}

// samples keeps, for each hazard, the statement with the longest such value.
type samples map[hazard]rdf.Statement

func (all samples) see(operation sparql.Operation, s rdf.Statement) {
	h, risky := hazardOf(s.Object)
	if !risky {
		return
	}
	kept, text := all[h], s.Object.Value()
	if operation == sparql.Delete {
		if kept.Subject == s.Subject && kept.Predicate == s.Predicate && kept.Object == s.Object {
			delete(all, h)
		}
	} else if longest := kept.Object.Value(); len(text) > len(longest) || len(text) == len(longest) && text > longest {
		all[h] = s
	}
}

// checkSamples reads the samples back.
func (r *run) checkSamples(ctx context.Context, graph string, all samples) error {
	for h := range hazards {
		s, kept := all[h]
		what, meaning := "long numbers", numberOf
		if h >= textWithCodePoint {
			what, meaning = "texts with backslashes", func(text string) string { return text }
		}
		sent := meaning(s.Object.Value())
		if !kept || sent == "" {
			continue
		}
		rows, err := r.Client.Select(ctx, fmt.Sprintf("SELECT ?o WHERE { GRAPH <%s> { <%s> <%s> ?o } } LIMIT %d",
			graph, s.Subject.Value(), s.Predicate.Value(), mostValues))
		if err != nil {
			return err
		}
		if len(rows) < mostValues && !slices.ContainsFunc(rows, func(row sparql.Row) bool { return meaning(row["o"]) == sent }) {
			r.warn(graph, "does not hold %s exactly: the store has changed %.60s, the <%s> of <%s>, and perhaps others",
				what, s.Object.Value(), s.Predicate.Value(), s.Subject.Value())
		}
	}
	return nil
}

// numberOf spells a number's value, or returns nothing.
func numberOf(text string) string {
	if number, ok := new(big.Rat).SetString(text); ok {
		return number.String()
	}
	return ""
}
