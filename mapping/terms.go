package mapping

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// terms keeps the prefixes, and the uses of other people's terms.
type terms struct {
	profile    Profile
	namespaces map[string]string // the prefixes that options may use
	own        []rdf.Prefix      // those that the options add
	taken      map[string]bool
	uses       []termUse
}

type termUse struct {
	iri  string
	role string
	word Word
}

const (
	classUse     = "a class"
	literalUse   = "a property with literals"
	resourceUse  = "a property with resources"
	sharedKeyUse = "a shared key"
)

func newTerms(o Options) (*terms, error) {
	// The shapes and a publication's description add prefixes of their own.
	t := &terms{profile: o.Profile, namespaces: map[string]string{}, taken: map[string]bool{"sh": true, "void": true, "dcat": true, "prov": true}}
	for _, p := range builtInPrefixes {
		t.namespaces[p.Name], t.taken[p.Name] = p.Namespace, true
	}
	for _, p := range o.Prefixes {
		name := p.Name.Text
		switch {
		case t.namespaces[name] == p.Namespace && p.Namespace != "":
			continue
		case !rdf.ValidIRI([]byte(p.Namespace)):
			return nil, p.Name.Errorf("the namespace %q is not an absolute IRI", p.Namespace)
		case slices.ContainsFunc(builtInPrefixes[:coreBuiltIns], func(b rdf.Prefix) bool { return b.Name == name }):
			return nil, p.Name.Errorf("the prefix %s already stands for %s", name, t.namespaces[name])
		case rdf.ValidPrefix(name): // any other still serves the options, but is not written
			t.own = append(t.own, rdf.Prefix{Name: name, Namespace: p.Namespace})
		}
		t.namespaces[name], t.taken[name] = p.Namespace, true
	}
	return t, nil
}

// newPrefix returns an unused prefix that resembles name.
func (t *terms) newPrefix(name string) string {
	stem := strings.Trim(strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, name), "_")
	if !rdf.ValidPrefix(stem) {
		stem = strings.TrimSuffix("t_"+stem, "_")
	}
	prefix := stem
	for n := 2; t.taken[prefix]; n++ {
		prefix = stem + "_" + strconv.Itoa(n)
	}
	t.taken[prefix] = true
	return prefix
}

// prefixesFor returns the prefixes that a plan has a use for.
func (t *terms) prefixesFor(plan *Plan) []rdf.Prefix {
	values := plan.Options.Style != Direct
	used := map[string]bool{
		"rdf": true, "rdfs": true, "owl": true, "xsd": true, "num": values, "txt": values, "tpl": values,
		"r2o":     values && (t.profile != Full || plan.Options.DescribeValues),
		"dcterms": plan.Options.Metadata != Metadata{} || slices.ContainsFunc(t.uses, func(u termUse) bool { return strings.HasPrefix(u.iri, rdf.DCTerms) }),
	}
	for _, table := range plan.Tables {
		for _, p := range table.Properties {
			used["geo"] = used["geo"] || strings.HasPrefix(p.Datatype, rdf.Geo)
			used["r2o"] = used["r2o"] || p.Object == ValueObject && (p.Kind.Temporal() || p.Kind == schema.Binary)
		}
	}
	return append(slices.DeleteFunc(slices.Clone(builtInPrefixes), func(p rdf.Prefix) bool {
		return !used[p.Name] || t.namespaces[p.Name] != p.Namespace
	}), t.own...)
}

// expand reads prefix:local or a full IRI. Of the IRIs that have no "//", only
// well-known kinds may go without angle brackets: any other is a mistyped prefix.
func (t *terms) expand(w Word) (string, error) {
	prefix, local, hasColon := strings.Cut(w.Text, ":")
	namespace, known := t.namespaces[prefix]
	switch {
	case strings.HasPrefix(w.Text, "<") && strings.HasSuffix(w.Text, ">"):
		return w.Text[1 : len(w.Text)-1], nil
	case !hasColon:
		return "", w.Errorf("%q is neither prefix:name nor a full IRI", w.Text)
	case strings.HasPrefix(local, "//") || !known && (prefix == "urn" || prefix == "mailto" || prefix == "tag"):
		return w.Text, nil
	case known:
		return namespace + local, nil
	}
	return "", w.Errorf("there is no prefix %q%s: add it under prefixes", prefix, suggest.Hint(prefix, slices.Sorted(maps.Keys(t.namespaces))))
}

// foreign reads a term that the options bring in, and notes what it is used as.
func (t *terms) foreign(w Word, role string) (string, error) {
	iri, err := t.expand(w)
	switch {
	case err != nil:
		return "", err
	case !rdf.ValidIRI([]byte(iri)) || rdf.HasDotSegment([]byte(iri)):
		return "", w.Errorf("%q is not a valid IRI", iri)
	case rdf.IsAnnotation(iri) && (role == literalUse || role == resourceUse):
		return iri, nil
	case reserved(iri) || strings.HasPrefix(iri, datauri.Namespace):
		return "", w.Errorf("%s has a fixed meaning, so it cannot be used as %s", w.Text, role)
	}
	t.uses = append(t.uses, termUse{iri, role, w})
	return iri, nil
}

func reserved(iri string) bool {
	return slices.ContainsFunc([]string{rdf.RDF, rdf.RDFS, rdf.OWL, rdf.XSD, R2O}, func(namespace string) bool {
		return strings.HasPrefix(iri, namespace)
	})
}

// checkForeignTerms refuses a term whose uses contradict each other or our axioms.
func (b *builder) checkForeignTerms() error {
	if len(b.terms.uses) == 0 {
		return nil
	}
	roles := map[string]string{}
	for _, t := range b.Tables {
		roles[t.Class] = "the class of " + t.Name()
		for _, p := range t.Properties {
			if !p.Foreign {
				roles[p.IRI] = "the property of " + t.Describe(p.Columns...)
			}
			if p.Raw != "" {
				roles[p.Raw] = "the property for what does not fit " + t.Describe(p.Columns...)
			}
		}
	}
	for _, use := range b.terms.uses {
		role, seen := roles[use.iri]
		mixed := role == literalUse && use.role == resourceUse || role == resourceUse && use.role == literalUse
		switch {
		case !seen:
			roles[use.iri] = use.role
		case mixed && b.Options.Profile != Full:
			return use.word.Errorf("%s has both literals and resources as objects, which the profile %s forbids", use.word.Text, b.Options.Profile)
		case !mixed && role != use.role:
			return use.word.Errorf("%s is already %s, so it cannot be %s too", use.word.Text, role, use.role)
		}
	}
	return nil
}
