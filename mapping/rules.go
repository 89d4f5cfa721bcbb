package mapping

// Constraints are what a table's CHECK constraints become.
type Constraints struct {
	// Unstated lists the conditions that give no rule, and why.
	Unstated []Omission
}

func (b *builder) addRules(*Table) error { return nil }
