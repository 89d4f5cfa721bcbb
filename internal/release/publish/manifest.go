package publish

import "github.com/rdb2owl/rdb2owl/mapping"

// causes is a set of warnings, whatever their counts and examples.
type causes map[[2]string]bool

func causesOf(warnings []mapping.Warning) causes {
	set := make(causes, len(warnings))
	for _, w := range warnings {
		set[causeOf(w)] = true
	}
	return set
}

func causeOf(w mapping.Warning) [2]string {
	return [2]string{storedText(w.Subject), storedText(w.Text)}
}

func (c causes) has(w mapping.Warning) bool { return c[causeOf(w)] }

// storedText is text as it comes back from JSON, which replaces each byte that is not UTF-8.
func storedText(text string) string { return string([]rune(text)) }

// termsOf names each term's kind by what a query would have to expect of it.
func termsOf(plan *mapping.Plan) map[string]string {
	terms := map[string]string{}
	for _, t := range plan.Tables {
		for _, class := range []string{t.Class, t.AlsoClass} {
			if class != "" {
				terms[class] = "class"
			}
		}
		for _, computed := range t.ClassWhen {
			terms[computed.Class] = "class"
		}
		for _, p := range t.Properties {
			kind := string(p.Object)
			if p.HasLiterals() {
				kind = string(mapping.LiteralObject)
			}
			if _, seen := terms[p.IRI]; !seen {
				terms[p.IRI] = kind
			}
			if p.SharedKey != "" {
				terms[p.SharedKey] = string(mapping.ValueObject)
			}
		}
	}
	return terms
}
