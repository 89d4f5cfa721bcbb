package export

import "github.com/rdb2owl/rdb2owl/mapping"

// progress adapts a function that wants totals to the pipeline, which tells increments.
func (j *Job) progress(tell func(table string, rows, estimate int64)) func(*mapping.Table, int64) {
	if tell == nil {
		return nil
	}
	var estimate int64
	for _, t := range j.Plan.Tables {
		estimate += t.Source.EstimatedRows
	}
	var current *mapping.Table
	var written, inTable int64
	return func(table *mapping.Table, rows int64) {
		if table != current && current != nil { // what is known replaces the guess
			estimate, inTable = estimate+inTable-current.Source.EstimatedRows, 0
		}
		current, written, inTable = table, written+rows, inTable+rows
		tell(table.Name(), written, estimate+max(inTable-table.Source.EstimatedRows, 0))
	}
}
