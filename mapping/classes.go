package mapping

import "slices"

// addComputedClasses applies class_when. The conditions are trusted as where is.
func (b *builder) addComputedClasses(t *Table) error {
	for _, option := range t.options.ClassWhen {
		if t.Join != nil {
			return option.Class.Errorf("the rows of a join table become links, so it takes no class_when")
		}
		if !option.Condition.given() {
			return option.Class.Errorf("%s needs an SQL condition, such as age >= 18", option.Class.Text)
		}
		class, err := b.terms.foreign(option.Class, classUse)
		if err != nil {
			return err
		}
		computed := ComputedClass{Class: class, Condition: option.Condition.Text}
		if option.Column.given() {
			if computed.Of, err = t.valueProperty(option.Column); err != nil {
				return err
			}
		}
		t.ClassWhen = append(t.ClassWhen, computed)
	}
	return nil
}

func (t *Table) valueProperty(name Word) (*Property, error) {
	c, err := findColumn(t.Source, name)
	if err == nil {
		err = t.mustExport(name, "class_when", c)
	}
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(t.Properties, func(p *Property) bool { return p.Object == ValueObject && p.Columns[0] == c })
	if i < 0 {
		return nil, name.Errorf("the values of %s are literals, which cannot have a class: use --values all, or put class_when on the table", t.Describe(c))
	}
	return t.Properties[i], nil
}
