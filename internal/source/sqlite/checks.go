package sqlite

import "github.com/rdb2owl/rdb2owl/schema"

// checksOf cuts the CHECK constraints from a CREATE TABLE statement. None is
// Enforced, as any writer may have set PRAGMA ignore_check_constraints.
func checksOf(create []token) []*schema.Check {
	var checks []*schema.Check
	body, _ := bracketed(create[find(create, "("):])
	for i := find(body, "check"); i < len(body); i = find(body, "check") {
		check := &schema.Check{}
		if i >= 2 && body[i-2].is("constraint") {
			check.Name = body[i-1].name()
		}
		var condition []token
		condition, body = bracketed(body[i+1:])
		check.SQL = spell(condition)
		checks = append(checks, check)
	}
	return checks
}
