package export

import "context"

func (j *Job) probeRules(context.Context) error { return nil }

// ProbeKeyTypes finds the keys whose values all fit their columns' types, so
// that shapes can ask for those types.
func (j *Job) ProbeKeyTypes(context.Context) error { return nil }
