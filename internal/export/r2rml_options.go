package export

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// NoR2RML refuses a mapping for something that works only on our own plan.
func (o *Output) NoR2RML(what string) error {
	if len(o.R2RML) == 0 {
		return nil
	}
	return fmt.Errorf("%s works on rdb2owl's own mapping, so it does not go with r2rml", what)
}

// checkR2RML refuses every option that would have no effect. To pass over one
// that hides something would publish it.
func (o *Output) checkR2RML(m mapping.Options) error {
	badValues := cmp.Or(o.BadValues, r2rml.Fail)
	if err := suggest.OneOf("--bad-values", badValues, r2rml.Fail, r2rml.Skip, r2rml.Repair); err != nil {
		return err
	}
	if len(o.R2RML) == 0 {
		if badValues != r2rml.Fail {
			return errors.New("--bad-values goes only with --r2rml: without that, a value that does not fit goes to a @raw property")
		}
		return nil
	}
	const (
		selects    = "the mapping alone says what is read, so edit that"
		shapes     = "the mapping alone says what the triples are, so edit that"
		noOntology = "a mapping gives no ontology"
	)
	for _, option := range []struct {
		given        bool
		name, reason string
	}{
		{len(m.Exclude) > 0, "--exclude", selects},
		{len(m.Include) > 0, "--include", selects},
		{len(m.Schemas) > 0, "--schema", selects},
		{m.Views, "--views", selects},
		{cmp.Or(m.Unlisted, mapping.ExportUnlisted) != mapping.ExportUnlisted, "the setting unlisted", selects},
		{len(m.Tables) > 0, "the setting tables", shapes},
		{cmp.Or(m.Style, mapping.OWL) != mapping.OWL, "--mapping", shapes},
		{cmp.Or(m.Values, mapping.KeyValues) != mapping.KeyValues, "--values", shapes},
		{m.DescribeValues, "--describe-values", shapes},
		{o.Format == rdf.Functional, "the format ofn", noOntology},
		{cmp.Or(m.Profile, mapping.Full) != mapping.Full, "--profile", noOntology},
		{o.Only == "ontology", "--only ontology", noOntology},
	} {
		if option.given {
			return fmt.Errorf("%s does not go with --r2rml: %s", option.name, option.reason)
		}
	}
	return nil
}
