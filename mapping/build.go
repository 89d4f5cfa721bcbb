package mapping

import (
	"errors"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/schema"
)

// builder holds what only the making of a plan needs.
type builder struct {
	*Plan
	selection *selection
	terms     *terms
	tables    map[*schema.Table]*Table
	links     map[*Table][]*Link
}

// Build makes the plan for a database. It changes nothing in db.
func Build(db *schema.Database, options Options) (*Plan, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options = options.withDefaults()
	if options.Base == "" {
		options.Base = "http://example.org/" + encodeName(db.Name)
	}
	if !strings.HasSuffix(options.Base, "/") {
		options.Base += "/"
	}
	b := &builder{Plan: &Plan{Options: options, Database: db}, tables: map[*schema.Table]*Table{}, links: map[*Table][]*Link{}}
	var err error
	if b.terms, err = newTerms(options); err != nil {
		return nil, err
	}
	if err := b.selectTables(); err != nil {
		return nil, err
	}
	if len(b.Tables) == 0 {
		return nil, b.nothingToExport()
	}
	// Each step may rely on the earlier ones being done for every table.
	for _, step := range []func(*Table) error{
		b.findKeys, b.nameTable, b.findLinks, b.placeTable, b.addProperties, b.shareKeys, b.addComputedClasses, b.checkNaming, b.numberRows, b.addRules,
	} {
		for _, t := range b.Tables {
			if err := step(t); err != nil {
				return nil, err
			}
		}
	}
	if err := b.checkForeignTerms(); err != nil {
		return nil, err
	}
	b.Prefixes = b.terms.prefixesFor(b.Plan)
	return b.Plan, nil
}

func (b *builder) nothingToExport() error {
	for _, t := range b.Database.Tables {
		if !t.View && t.OnRequest == "" {
			return errors.New("every table is left out, so there is nothing to export")
		}
	}
	if !b.Options.Views && slices.ContainsFunc(b.Database.Tables, func(t *schema.Table) bool { return t.OnRequest == "" }) {
		return errors.New("the database has no tables, only views: add --views")
	}
	return errors.New("the database has no tables")
}

func (b *builder) omit(what, reason string) {
	b.Omitted = append(b.Omitted, Omission{what, reason})
}

func (b *builder) warn(subject, text string) {
	b.Warnings = append(b.Warnings, Warning{Subject: subject, Text: text})
}

// Describe names some of the table's columns for a message: "t.a" or "t.(a, b)".
func (t *Table) Describe(columns ...*schema.Column) string {
	if len(columns) == 1 {
		return t.Name() + "." + columns[0].Name
	}
	return t.Name() + ".(" + strings.Join(schema.Names(columns), ", ") + ")"
}
