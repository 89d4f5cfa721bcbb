package push

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// samples keeps the statements whose numbers a store is likeliest to spoil without
// a word. Virtuoso wraps an integer round at 64 bits, and cuts a decimal to 15 places.
type samples map[string]rdf.Statement

// safeLength is that of a number which any store can hold.
const safeLength = 16

func (all samples) see(operation sparql.Operation, s rdf.Statement) {
	datatype, text := s.Object.Datatype(), s.Object.Value()
	if len(text) <= safeLength || datatype != rdf.Integer && datatype != rdf.Decimal {
		return
	}
	kept := all[datatype]
	if operation == sparql.Delete {
		if kept.Subject == s.Subject && kept.Predicate == s.Predicate && kept.Object == s.Object {
			delete(all, datatype)
		}
	} else if longest := kept.Object.Value(); len(text) > len(longest) || len(text) == len(longest) && text > longest {
		all[datatype] = s
	}
}

// checkSamples reads the samples back.
func (r *run) checkSamples(ctx context.Context, graph string, all samples) error {
	for _, datatype := range []string{rdf.Integer, rdf.Decimal} {
		s, kept := all[datatype]
		if !kept || numberOf(s.Object.Value()) == "" {
			continue
		}
		rows, err := r.Client.Select(ctx, fmt.Sprintf("SELECT ?o WHERE { GRAPH <%s> { <%s> <%s> ?o } } LIMIT %d",
			graph, s.Subject.Value(), s.Predicate.Value(), mostValues))
		if err != nil {
			return err
		}
		if len(rows) < mostValues && !slices.ContainsFunc(rows, func(row sparql.Row) bool { return numberOf(row["o"]) == numberOf(s.Object.Value()) }) {
			r.warn(graph, "does not hold long numbers exactly: the store has changed %.60s, the <%s> of <%s>, and perhaps others",
				s.Object.Value(), s.Predicate.Value(), s.Subject.Value())
		}
	}
	return nil
}

const mostValues = 1000

// numberOf spells a number's value, or returns nothing.
func numberOf(text string) string {
	if number, ok := new(big.Rat).SetString(text); ok {
		return number.String()
	}
	return ""
}
