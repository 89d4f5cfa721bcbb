package mapping

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/glob"
	"github.com/rdb2owl/rdb2owl/schema"
)

// selection decides which tables and columns are exported.
type selection struct {
	Options
	listed map[string]TableOptions
	byName map[string]*schema.Table
}

func newSelection(o Options) *selection {
	s := &selection{Options: o.withDefaults(), listed: map[string]TableOptions{}, byName: map[string]*schema.Table{}}
	for _, t := range o.Tables {
		s.listed[t.Name.Text] = t
	}
	return s
}

// Selector returns a function that tells, from a table's name and kind alone,
// whether its rows may be read. A source locks those tables before it reads
// the rest of the catalog.
func (o Options) Selector() func(*schema.Table) bool {
	s := newSelection(o)
	return func(t *schema.Table) bool { return s.tableOmission(t) == "" }
}

func (s *selection) optionsOf(t *schema.Table) (TableOptions, bool) {
	options, ok := s.listed[t.QualifiedName()]
	if !ok && t.Schema == "" && s.byName["public."+t.Name] == nil { // on other engines a table may be called that
		options, ok = s.listed["public."+t.Name]
	}
	return options, ok
}

const viewNotAskedFor = "a view; add --views to export it"

// tableOmission returns the reason to leave t out, or "".
func (s *selection) tableOmission(t *schema.Table) string {
	options, listed := s.optionsOf(t)
	switch {
	case t.OnRequest != "" && !listed && !glob.Any(s.Include, func(g glob.Pattern) bool { return g.Names(t) }):
		return t.OnRequest + "; name it with --include or in the configuration to export it"
	case len(s.Schemas) > 0 && !slices.Contains(s.Schemas, cmp.Or(t.Schema, "public")):
		return "its schema is not chosen"
	case options.Skip:
		return "skipped by the configuration"
	case glob.Any(s.Exclude, func(g glob.Pattern) bool { return g.MatchesTable(t) }):
		return "excluded"
	case len(s.Include) > 0 && !glob.Any(s.Include, func(g glob.Pattern) bool { return g.MayMatchWithin(t) }):
		return "not included"
	case t.View && !s.Views && !listed:
		return viewNotAskedFor
	case !listed && s.Unlisted == SkipUnlisted:
		return "not listed in the configuration"
	}
	return ""
}

// columnOmission returns the reason to leave c out, or "".
func (s *selection) columnOmission(t *schema.Table, c *schema.Column, options ColumnOptions) string {
	switch {
	case options.Skip:
		return "skipped by the configuration"
	case glob.Any(s.Exclude, func(g glob.Pattern) bool { return g.MatchesColumn(t, c.Name) }):
		return "excluded"
	case len(s.Include) > 0 && !glob.Any(s.Include, func(g glob.Pattern) bool { return g.MatchesTable(t) || g.MatchesColumn(t, c.Name) }):
		return "not included"
	case !options.Name.given() && s.Unlisted == SkipUnlisted:
		return "not listed in the configuration"
	}
	return ""
}

func (b *builder) selectTables() error {
	s := newSelection(b.Options)
	b.selection = s
	if err := s.checkNames(b.Database); err != nil {
		return err
	}
	for _, source := range b.Database.Tables {
		if reason := s.tableOmission(source); reason != "" {
			b.omit(source.QualifiedName(), reason)
		} else if err := b.selectTable(source); err != nil {
			return err
		}
	}
	b.dropRevealingColumns()
	b.warnOfHeirs()
	for _, note := range b.Database.Notes {
		if s.tableOmission(note.Table) != "" {
			continue
		}
		if note.Warning {
			b.warn(note.Table.QualifiedName(), note.Text)
		} else {
			b.omit(note.Table.QualifiedName(), note.Text)
		}
	}
	if b.Database.Unseen != "" {
		b.omit("any other table", b.Database.Unseen)
	}
	return nil
}

func (b *builder) selectTable(source *schema.Table) error {
	s := b.selection
	options, listed := s.optionsOf(source)
	t := &Table{Source: source, Where: options.Where.Text, options: options}
	var omitted []Omission
	for _, c := range source.Columns {
		columnOptions := t.optionsOf(c)
		reason := s.columnOmission(source, c, columnOptions)
		switch {
		case reason != "":
			omitted = append(omitted, Omission{t.Describe(c), reason})
		case c.LeftOut != "":
			b.warn(t.Describe(c), "left out, as "+c.LeftOut)
			omitted = append(omitted, Omission{t.Describe(c), c.LeftOut})
		case listed && !columnOptions.Name.given() && s.Unlisted == FailUnlisted:
			return options.Name.Errorf("the column %s is not listed, and unlisted is fail: list it, or skip it", t.Describe(c))
		default:
			t.columns = append(t.columns, c)
		}
	}
	if len(t.columns) == 0 && len(source.Columns) > 0 {
		b.omit(t.Name(), "every column is left out")
		return nil
	}
	if !listed && s.Unlisted == FailUnlisted {
		return fmt.Errorf("the table %s is not listed in the configuration, and unlisted is fail: list it, or skip it", t.Name())
	}
	if source.Refusal != "" {
		return fmt.Errorf("table %s: %s, or leave it out with --exclude '%s'", t.Name(), source.Refusal, t.Name())
	}
	for _, c := range t.columns {
		if c.Unreadable {
			return fmt.Errorf("column %[1]s: permission denied: grant SELECT on it, or leave it out with --exclude '%[1]s'", t.Describe(c))
		}
	}
	b.Omitted = append(b.Omitted, omitted...)
	b.Tables, b.tables[source] = append(b.Tables, t), t
	return nil
}

func (t *Table) optionsOf(c *schema.Column) ColumnOptions {
	for _, options := range t.options.Columns {
		if options.Name.Text == c.Name {
			return options
		}
	}
	return ColumnOptions{}
}

func (t *Table) exports(columns ...*schema.Column) bool { return subset(columns, t.columns) }

func subset(some, all []*schema.Column) bool {
	return !slices.ContainsFunc(some, func(c *schema.Column) bool { return !slices.Contains(all, c) })
}

// warnOfHeirs tells of rows that a user sees in a table, but that are stored in one that is left out.
func (b *builder) warnOfHeirs() {
	for _, t := range b.Tables {
		missing := slices.DeleteFunc(slices.Clone(t.Source.Heirs), func(heir *schema.Table) bool { return b.tables[heir] != nil })
		if len(missing) > 0 { // no count of tables, which may grow each night
			b.warn(t.Name(), fmt.Sprintf("SELECT * also gives the rows of tables that inherit from it, such as %s, which is left out: "+
				"those rows are in no exported class", missing[0].QualifiedName()))
		}
	}
}
