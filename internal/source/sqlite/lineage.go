package sqlite

import "slices"

// Views and triggers are read by the names that they mention. They cannot be
// prepared, as they may call functions that only their own program has.

// scope has the tables that a statement mentions, by each name that it may have for them.
type scope map[string][]*object

// scopeOf takes the table whose trigger the statement is in, or nil.
func (l *lineage) scopeOf(statement []token, triggered *object) scope {
	names := scope{}
	if triggered != nil {
		names["new"], names["old"] = []*object{triggered}, []*object{triggered}
	}
	for i, t := range statement {
		o := l.named(t.name())
		if o == nil || i == 0 || find(statement[i-1:i], "from", "join", "in", ",", "(", ".") != 0 {
			continue
		}
		names[""] = append(names[""], o)
		for _, alias := range statement[i:min(i+3, len(statement))] { // t, t x, or t AS x
			names[foldCase(alias.name())] = append(names[foldCase(alias.name())], o)
		}
	}
	return names
}

// mentioned returns the places that an expression may read.
func (names scope) mentioned(expression []token) (places []place) {
	for i, t := range expression {
		tables := names[""]
		if i >= 2 && expression[i-1].is(".") && names[foldCase(expression[i-2].name())] != nil {
			tables = names[foldCase(expression[i-2].name())]
		}
		isStar := t.is("*") && (i == 0 || find(expression[i-1:i], "select", "distinct", "all", ",", ".") == 0)
		isString := t.text[0] == '\'' && (i == 0 || !expression[i-1].is("."))
		for _, o := range tables {
			if isStar {
				places = append(places, o.places()...)
			} else if !isString {
				places = append(places, o.placeOf(t.name())...)
			}
		}
	}
	return places
}

// readQuery gives each of targets what the query puts in its position.
func (l *lineage) readQuery(targets [][]place, query []token, triggered *object) {
	opaque := renames(query)
	for rest := query; len(rest) > 0; {
		end := find(rest, "union", "intersect", "except")
		rows := resultsOf(rest[:end])
		if opaque || len(rows) == 0 {
			l.add(slices.Concat(targets...), l.scopeOf(query, triggered).mentioned(query))
			return
		}
		names := l.scopeOf(rest[:end], triggered)
		for _, row := range rows {
			l.readRow(targets, row, names)
		}
		rest = rest[min(end+1, len(rest)):]
	}
}

func (l *lineage) readRow(targets [][]place, row []token, names scope) {
	var values [][]place
	for _, item := range split(row, ",") {
		if places := names.mentioned(item); item[len(item)-1].is("*") {
			values = slices.AppendSeq(values, slices.Chunk(places, 1))
		} else {
			values = append(values, places)
		}
	}
	if len(values) != len(targets) {
		l.add(slices.Concat(targets...), slices.Concat(values...))
		return
	}
	for i, value := range values {
		l.add(targets[i], value)
	}
}

// resultsOf returns the list of a SELECT, or each list of a VALUES.
func resultsOf(simple []token) (rows [][]token) {
	start := find(simple, "select", "values")
	switch {
	case start == len(simple):
	case simple[start].is("values"):
		for _, row := range split(simple[start+1:], ",") {
			inside, _ := bracketed(row)
			rows = append(rows, inside)
		}
	default:
		list := simple[start+1:]
		end := find(list, "from", "where")
		for end > 0 && end < len(list) && list[end-1].is("distinct") { // IS DISTINCT FROM
			end += 1 + find(list[end+1:], "from", "where")
		}
		rows = append(rows, list[:end])
	}
	return rows
}

// renames reports whether a value may pass under another name before it reaches
// the result: through WITH, a named window, or a subquery or function in FROM.
func renames(query []token) bool {
	var inFrom, afterFrom bool
	for i, depth := 0, 0; i < len(query); i++ {
		switch t := query[i]; {
		case depth > 0:
		case t.is("with") || t.is("window"):
			return true
		case t.is("from") && i > 0 && !query[i-1].is("distinct") || t.is("join") || t.is(",") && afterFrom:
			inFrom, afterFrom = true, true
		case find(query[i:i+1], "select", "on", "using", "where", "group", "order") == 0:
			inFrom = false
		case inFrom && t.is("("):
			return true
		}
		depth += nesting(query[i])
	}
	return false
}

func (l *lineage) readView(view *object) {
	create := tokenize(view.sql)
	query := create[find(create, "as"):]
	l.readQuery(slices.Collect(slices.Chunk(view.places(), 1)), query, nil)
}

// readTrigger follows what a trigger on a table writes to virtual tables, or hands on to other triggers.
func (l *lineage) readTrigger(on *object, create []token) {
	for _, statement := range split(create, ";") {
		start := find(statement, "into")
		if set := find(statement, "set"); set < start {
			start = set
		}
		if start == 0 || start+1 >= len(statement) {
			continue
		}
		if statement[start].is("into") {
			l.readInsert(l.named(statement[start+1].name()), statement[start+2:], on)
		} else {
			l.readUpdate(l.named(statement[start-1].name()), statement[start+1:], l.scopeOf(statement[start:], on))
		}
	}
}

func (l *lineage) readInsert(target *object, rest []token, triggered *object) {
	if target == nil || !target.isVirtual() && target.triggers == nil {
		return
	}
	columns, query := bracketed(rest)
	var targets [][]place
	for _, name := range split(columns, ",") {
		if foldCase(name[0].name()) == "rowid" && len(target.Columns) == 0 {
			targets = append(targets, nil)
		} else {
			targets = append(targets, target.placeOf(name[0].name()))
		}
	}
	if targets == nil {
		targets = slices.Collect(slices.Chunk(target.places(), 1))
	}
	l.readQuery(targets, query, triggered)
}

func (l *lineage) readUpdate(target *object, rest []token, names scope) {
	if target == nil || !target.isVirtual() {
		return
	}
	assignments := rest[:find(rest, "where")]
	for _, assignment := range split(assignments, ",") {
		equals := find(assignment, "=")
		value := assignment[equals:]
		if has(assignments, "from") {
			value = assignments
		}
		for _, name := range assignment[:equals] {
			l.add(target.placeOf(name.name()), names.mentioned(value))
		}
	}
}
