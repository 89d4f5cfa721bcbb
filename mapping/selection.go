package mapping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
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
	if !ok && t.Schema == "" {
		options, ok = s.listed["public."+t.Name]
	}
	return options, ok
}

// tableOmission returns the reason to leave t out, or "".
func (s *selection) tableOmission(t *schema.Table) string {
	options, listed := s.optionsOf(t)
	switch {
	case len(s.Schemas) > 0 && !slices.Contains(s.Schemas, cmp.Or(t.Schema, "public")):
		return "its schema is not chosen"
	case options.Skip:
		return "skipped by the configuration"
	case anyGlob(s.Exclude, func(g glob) bool { return g.matchesTable(t) }):
		return "excluded"
	case len(s.Include) > 0 && !anyGlob(s.Include, func(g glob) bool { return g.mayMatchWithin(t) }):
		return "not included"
	case t.View && !s.Views && !listed:
		return "a view; add --views to export it"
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
	case anyGlob(s.Exclude, func(g glob) bool { return g.matchesColumn(t, c.Name) }):
		return "excluded"
	case len(s.Include) > 0 && !anyGlob(s.Include, func(g glob) bool { return g.matchesTable(t) || g.matchesColumn(t, c.Name) }):
		return "not included"
	case !options.Name.given() && s.Unlisted == SkipUnlisted:
		return "not listed in the configuration"
	}
	return ""
}

func anyGlob(patterns []string, matches func(glob) bool) bool {
	return slices.ContainsFunc(patterns, func(p string) bool { return matches(glob(p)) })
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

// checkNames refuses every name and pattern that matches nothing: a typo must
// never publish what it was meant to hide.
func (s *selection) checkNames(db *schema.Database) error {
	known := slices.Clone(db.Tables)
	for _, note := range db.Notes { // what the source left out may still be named, to silence its warning
		known = append(known, note.Table)
	}
	var schemas []string
	for _, t := range known {
		s.byName[t.QualifiedName()] = t
		schemas = append(schemas, cmp.Or(t.Schema, "public"))
	}
	for _, name := range s.Schemas {
		if db.Engine != "PostgreSQL" {
			return fmt.Errorf("--schema is for PostgreSQL, and this is %s", db.Engine)
		}
		if !slices.Contains(schemas, name) {
			return fmt.Errorf("no schema %q has tables%s", name, suggest.Hint(name, schemas))
		}
	}
	return cmp.Or(checkGlobs("--include", s.Include, known), checkGlobs("--exclude", s.Exclude, known), s.checkListed())
}

func checkGlobs(flag string, patterns []string, tables []*schema.Table) error {
	for _, pattern := range patterns {
		g := glob(pattern)
		if slices.ContainsFunc(tables, func(t *schema.Table) bool {
			return g.matchesTable(t) || slices.ContainsFunc(t.Columns, func(c *schema.Column) bool { return g.matchesColumn(t, c.Name) })
		}) {
			continue
		}
		var names []string
		for _, t := range tables {
			names = append(names, t.QualifiedName())
			for _, c := range t.Columns {
				names = append(names, t.QualifiedName()+"."+c.Name)
			}
		}
		return fmt.Errorf("%s %q matches no table or column%s", flag, pattern, suggest.Hint(pattern, names))
	}
	return nil
}

func (s *selection) checkListed() error {
	seen := map[*schema.Table]bool{}
	for _, options := range s.Tables {
		t, err := s.table(options.Name)
		if err != nil {
			return err
		}
		if seen[t] {
			return options.Name.Errorf("the table %s is listed twice", t.QualifiedName())
		}
		seen[t] = true
		for _, c := range options.Columns {
			if _, err := findColumn(t, c.Name); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *selection) table(name Word) (*schema.Table, error) {
	if t := cmp.Or(s.byName[name.Text], s.byName[strings.TrimPrefix(name.Text, "public.")]); t != nil {
		return t, nil
	}
	var names []string
	for known := range s.byName {
		names = append(names, known)
	}
	slices.Sort(names)
	return nil, name.Errorf("there is no table %q%s", name.Text, suggest.Hint(name.Text, names))
}

func findColumn(t *schema.Table, name Word) (*schema.Column, error) {
	if c := t.Column(name.Text); c != nil {
		return c, nil
	}
	return nil, name.Errorf("%s has no column %q%s", t.QualifiedName(), name.Text, suggest.Hint(name.Text, schema.Names(t.Columns)))
}

func findColumns(t *schema.Table, names []Word) ([]*schema.Column, error) {
	var columns []*schema.Column
	for _, name := range names {
		c, err := findColumn(t, name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(columns, c) {
			return nil, name.Errorf("the column %q is named twice", name.Text)
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// mustExport refuses a use of columns that would give away one that is left out.
func (t *Table) mustExport(use Word, what string, columns ...*schema.Column) error {
	for _, c := range columns {
		if !t.exports(c) {
			return use.Errorf("%s would reveal %s, which is left out: export the column, or do without it here", what, t.Describe(c))
		}
	}
	return nil
}
