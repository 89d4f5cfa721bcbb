package config

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

const tablesHelp = `
# A table takes: skip, class, class_when, iri, label, where, keys, not_keys, shared_keys, references, subclass_of, link.
#   customer:
#     class: foaf:Person
#     iri: "customer/{id}"
#     label: "{first_name} {last_name}"
#     where: active
#     keys: [[email]]
#     references: [{columns: [rep], table: employee, to: [id]}]
# A column takes: skip, property, shared_key, class_when, as, language, datatype, array, encoding.
#       password: {skip: true}
#       last_name: {property: "foaf:familyName"}
#       homepage: {as: iri}
tables:
`

// Render returns a commented file that says what f does, and lists every table
// and column of db. A listed view is exported, so without views they are comments.
func Render(f *File, db *schema.Database, views bool) string {
	var s strings.Builder
	fmt.Fprintf(&s, "# How rdb2owl maps the %s database %s. Pass this file with --config; flags win over it.\n", db.Engine, comment(db.Name))
	fmt.Fprintf(&s, "version: %s\n\n# No password belongs here: use ${VARIABLE} in source, or password_file.\n", formatVersion)
	fmt.Fprintf(&s, "source: %s\n\n", scalar(f.Source.Text))
	renderSettings(&s, f)
	renderVocabulary(&s, f)
	s.WriteString("\n# What becomes of tables and columns that this file does not name: export, skip or fail.\n")
	fmt.Fprintf(&s, "unlisted: %s\n", cmp.Or(f.Unlisted, mapping.ExportUnlisted))
	s.WriteString(tablesHelp)
	known := map[string]mapping.TableOptions{}
	for _, options := range f.Tables {
		known[strings.TrimPrefix(options.Name.Text, "public.")] = options
	}
	hideNew := f.Unlisted == mapping.SkipUnlisted || f.Unlisted == mapping.FailUnlisted
	for _, t := range db.Tables {
		options, listed := known[t.QualifiedName()]
		options.Skip = options.Skip || hideNew && !listed
		text := renderTable(t, options, hideNew && listed)
		if t.View && !views && !listed || !utf8.ValidString(t.QualifiedName()) {
			text = "  # " + strings.ReplaceAll(strings.TrimSpace(text), "\n  ", "\n  # ") + "\n"
		}
		s.WriteString(text)
	}
	return s.String()
}

func renderSettings(s *strings.Builder, f *File) {
	if f.Settings["base"] == nil {
		s.WriteString("# base: https://data.example.org/\n")
	}
	inPublish := false
	for _, setting := range Settings {
		words := f.Settings[setting.Flag]
		if len(words) == 0 {
			continue
		}
		if setting.Publish && !inPublish {
			s.WriteString("publish:\n")
		}
		if inPublish = setting.Publish; inPublish {
			s.WriteString("  ")
		}
		value := scalar(words[0].Text)
		if setting.List {
			value = list(words)
		}
		fmt.Fprintf(s, "%s: %s\n", setting.Key(), value)
	}
}

func renderVocabulary(s *strings.Builder, f *File) {
	var prefixes, metadata []string
	for _, p := range f.Prefixes {
		prefixes = append(prefixes, scalar(p.Name.Text)+": "+scalar(p.Namespace))
	}
	m := f.Metadata
	for _, pair := range [][2]string{{"title", m.Title}, {"description", m.Description}, {"creator", m.Creator}, {"license", m.License}, {"version", m.Version}} {
		if pair[1] != "" {
			metadata = append(metadata, pair[0]+": "+scalar(pair[1]))
		}
	}
	for _, section := range []struct {
		key, example string
		entries      []string
	}{
		{"prefixes", `foaf: "http://xmlns.com/foaf/0.1/"`, prefixes},
		{"ontology", `title: "My data", license: "https://creativecommons.org/licenses/by/4.0/"`, metadata},
	} {
		if section.entries == nil {
			fmt.Fprintf(s, "# %s: {%s}\n", section.key, section.example)
		} else {
			fmt.Fprintf(s, "%s:\n  %s\n", section.key, strings.Join(section.entries, "\n  "))
		}
	}
}

func renderTable(t *schema.Table, options mapping.TableOptions, hideNew bool) string {
	var s strings.Builder
	about := t.Comment
	if t.View {
		about = strings.TrimSuffix("a view: "+about, ": ")
	}
	fmt.Fprintf(&s, "  %s:%s\n", scalar(t.QualifiedName()), remark(about))
	for _, entry := range tableEntries(options) {
		fmt.Fprintf(&s, "    %s\n", entry)
	}
	s.WriteString("    columns:\n")
	for _, c := range t.Columns {
		column := mapping.ColumnOptions{Skip: hideNew}
		if i := slices.IndexFunc(options.Columns, func(o mapping.ColumnOptions) bool { return o.Name.Text == c.Name }); i >= 0 {
			column = options.Columns[i]
		}
		indent := "      "
		if !utf8.ValidString(c.Name) { // YAML has no way to spell it
			indent += "# "
		}
		fmt.Fprintf(&s, "%s%s: {%s}%s\n", indent, scalar(c.Name), strings.Join(columnEntries(options, column), ", "), remark(describe(t, c)))
	}
	return s.String()
}

// tableEntries returns each option of a table, but for its columns, as "key: value".
func tableEntries(t mapping.TableOptions) []string {
	var keys, notKeys, shared, references []string
	for _, key := range t.Keys {
		keys = append(keys, list(key))
	}
	for _, key := range t.NotKeys {
		notKeys = append(notKeys, list(key))
	}
	for _, k := range t.SharedKeys {
		shared = append(shared, "{columns: "+list(k.Columns)+", property: "+scalar(k.Property.Text)+"}")
	}
	for _, r := range t.References {
		entries := append([]string{"columns: " + list(r.Columns), "to: " + list(r.To)}, given(false, []option{{"table", &r.Table}, {"property", &r.Property}})...)
		references = append(references, "{"+strings.Join(entries, ", ")+"}")
	}
	return slices.Concat(given(t.Skip, tableOptions(&t)), group("keys: [%s]", keys), group("not_keys: [%s]", notKeys),
		group("shared_keys: [%s]", shared), group("references: [%s]", references), conditions(t, ""))
}

func columnEntries(t mapping.TableOptions, c mapping.ColumnOptions) []string {
	entries := given(c.Skip, columnOptions(&c))
	if c.Name.Text != "" {
		entries = append(entries, conditions(t, c.Name.Text)...)
	}
	return entries
}

func conditions(t mapping.TableOptions, column string) []string {
	var pairs []string
	for _, c := range t.ClassWhen {
		if c.Column.Text == column {
			pairs = append(pairs, scalar(c.Class.Text)+": "+scalar(c.Condition.Text))
		}
	}
	return group("class_when: {%s}", pairs)
}

// group returns one entry that holds the items, or none if there are none.
func group(format string, items []string) []string {
	if len(items) == 0 {
		return nil
	}
	return []string{fmt.Sprintf(format, strings.Join(items, ", "))}
}

func describe(t *schema.Table, c *schema.Column) string {
	facts := []string{cmp.Or(c.SQL, "no type")}
	if key := t.PrimaryKey(); key != nil && slices.Contains(key.Columns, c) {
		facts = append(facts, "primary key")
	}
	for _, fk := range t.ForeignKeys {
		if slices.Contains(fk.Columns, c) {
			facts = append(facts, "refers to "+fk.ParentName)
		}
	}
	return strings.TrimSuffix(strings.Join(facts, ", ")+": "+c.Comment, ": ")
}

func given(skip bool, options []option) []string {
	var entries []string
	if skip {
		entries = append(entries, "skip: true")
	}
	for _, o := range options {
		if o.word.Text != "" {
			entries = append(entries, o.key+": "+scalar(o.word.Text))
		}
	}
	return entries
}

func list(words []mapping.Word) string {
	items := make([]string, len(words))
	for i, word := range words {
		items[i] = scalar(word.Text)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

var (
	plainScalar = regexp.MustCompile(`^[A-Za-z_][\w.-]*$`)
	yamlKeyword = regexp.MustCompile(`^(?i)(y|n|yes|no|on|off|null)$`)
)

// scalar quotes whatever another YAML tool might not take for text. Go's
// escapes are YAML's too.
func scalar(text string) string {
	if plainScalar.MatchString(text) && !yamlKeyword.MatchString(text) {
		return text
	}
	return strconv.Quote(text)
}

func remark(text string) string {
	if text == "" {
		return ""
	}
	return "  # " + comment(text)
}

// comment keeps a database's text from ending the line, and so from becoming an option.
func comment(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, strings.ToValidUTF8(text, " "))
}
