package infer

import (
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/internal/infer/value"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// operand says where a consequence takes a term from: the first fact's subject or object, or a constant.
type operand struct {
	fromObject bool
	constant   *node
}

func (o operand) of(subject, object *node) *node {
	switch {
	case o.constant != nil:
		return o.constant
	case o.fromObject:
		return object
	}
	return subject
}

// pattern is a fact, in terms of the first fact of a closure.
type pattern struct {
	predicate       rules.Predicate
	subject, object operand
}

// consequence is a fact that follows from a first one by Single rules, or is that one.
type consequence struct {
	pattern
	// rule gives it from its parent. A first fact has no parent, and a rule only if a join gave it.
	rule   *rules.Rule
	parent *consequence
	origin *closure
	// cause is its number in engine.causes, if it is kept, and count is how many facts it has added.
	cause uint32
	count int64
	// above is the nearest of its ancestors in the same list of its closure, kept or passing.
	above *consequence
	// old is set while a closure is applied, if it was there already. Then so is all that follows from it.
	old bool
}

// source says where the first fact of a closure comes from.
type source uint8

const (
	fromRows source = iota
	fromFiles
	fromJoin
)

// closure is all that one fact gives by itself, worked out once for all facts
// like it. So a hierarchy costs no more than the list of what it concludes.
type closure struct {
	source source
	first  *consequence
	// kept and passing may have the first one too. See page.
	kept, passing []*consequence
	// branches hold if a test does. Those that ask for one value or name are found by its key.
	branches []*branch
	choices  []choice

	outer *closure
	seen  map[pattern]bool
}

type branch struct {
	first *consequence
	x, y  operand
	inner *closure // made when the test first holds
}

type choice struct {
	of       operand
	branches map[choiceKey][]*branch
	// Whether any of them is for a literal, or for a name.
	values, names bool
}

type choiceKey struct {
	lexical, datatype string
	high, low         uint64 // the hash of a name
}

func (r *Reasoner) closureOf(p rules.Predicate, from source, join *rules.Rule) *closure {
	first := &consequence{pattern: pattern{p, operand{}, operand{fromObject: !r.set.Symbols[p].Class}}, rule: join}
	c := &closure{source: from, first: first}
	first.origin = c
	return r.complete(c)
}

func (r *Reasoner) complete(c *closure) *closure {
	var tests []*branch
	c.seen = map[pattern]bool{c.first.pattern: true}
	for queue := []*consequence{c.first}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		page := &r.book[at.predicate]
		if page.kept || page.dormant != "" {
			at.cause, r.causes = uint32(len(r.causes)), append(r.causes, at)
		}
		if page.kept {
			c.kept, at.above = append(c.kept, at), c.nearest(at, func(a *consequence) bool { return r.book[a.predicate].kept })
		} else if r.isPassing(at) {
			c.passing, at.above = append(c.passing, at), c.nearest(at, r.isPassing)
		}
		for _, rule := range page.singles {
			b := r.follow(at, rule)
			switch {
			case b == nil || c.has(b.first.pattern):
			case rule.Test == rules.Always || b.y.constant != nil && rule.Test != rules.IsX && r.passes(b, nil, nil):
				c.seen[b.first.pattern], queue = true, append(queue, b.first)
			case b.y.constant == nil || rule.Test == rules.IsX:
				tests = append(tests, b)
			}
		}
	}
	for _, b := range tests {
		if !c.has(b.first.pattern) {
			r.addBranch(c, b)
		}
	}
	if r.memory.Used += int64(200 + 150*len(c.seen) + 200*len(tests)); len(tests) == 0 {
		c.seen = nil
	}
	return c
}

func (r *Reasoner) isPassing(c *consequence) bool {
	return !r.book[c.predicate].kept && r.set.Symbols[c.predicate].Written && (c.parent != nil || c.origin.source == fromJoin)
}

func (c *closure) nearest(at *consequence, wanted func(*consequence) bool) *consequence {
	for at != c.first {
		if at = at.parent; wanted(at) {
			return at
		}
	}
	return nil
}

func (c *closure) has(p pattern) bool { return c != nil && (c.seen[p] || c.outer.has(p)) }

// follow returns nil if the rule can add nothing.
func (r *Reasoner) follow(at *consequence, rule *rules.Rule) *branch {
	b := &branch{x: at.subject, y: at.object}
	if rule.Left.Inverse {
		b.x, b.y = b.y, b.x
	}
	argument := func(a rules.Argument) operand {
		switch a {
		case rules.X:
			return b.x
		case rules.Y:
			return b.y
		}
		return operand{constant: r.constant(rule.Constant)}
	}
	head, origin := pattern{rule.Head, argument(rule.Subject), argument(rule.Object)}, at.origin
	if r.set.Symbols[rule.Head].Class {
		head.object = head.subject
	}
	proved := rule.ProvedOf != nil && at.parent == nil && origin.source == fromRows
	// What a path gives to any transitive property, its edges have given already.
	isPath := origin.source == fromJoin && origin.first.rule.Transitive && head.subject.constant == nil && head.object.constant == nil && head.subject != head.object
	if proved || isPath && r.set.Symbols[rule.Head].Edge {
		return nil
	}
	b.first = &consequence{pattern: head, rule: rule, parent: at, origin: origin}
	return b
}

func (r *Reasoner) constant(t rdf.Term) *node {
	if r.constants[t] == nil {
		r.constants[t] = r.nodeOf(t)
	}
	return r.constants[t]
}

func (r *Reasoner) addBranch(c *closure, b *branch) {
	constant := b.first.rule.Constant
	if constant.IsZero() {
		c.branches = append(c.branches, b)
		return
	}
	at := 0
	for at < len(c.choices) && c.choices[at].of != b.y {
		at++
	}
	if at == len(c.choices) {
		c.choices = append(c.choices, choice{of: b.y, branches: map[choiceKey][]*branch{}})
	}
	ch, key := &c.choices[at], r.nameKey(r.constant(constant))
	if constant.Kind() == rdf.Literal {
		key, ch.values = r.valueKey(r.constant(constant)), true
	} else {
		ch.names = true
	}
	ch.branches[key] = append(ch.branches[key], b)
}

func (r *Reasoner) nameKey(n *node) choiceKey {
	hash := r.hashOf(n)
	return choiceKey{high: hash.Hi, low: hash.Lo}
}

func (r *Reasoner) valueKey(n *node) (key choiceKey) {
	key.lexical, key.datatype = r.valueOf(n).Canonical()
	return key
}

func (r *Reasoner) passes(b *branch, subject, object *node) bool {
	rule, y := b.first.rule, b.y.of(subject, object)
	switch rule.Test {
	case rules.Within:
		return rule.Range.Has(r.valueOf(y)) == value.Yes
	case rules.Outside:
		return !isOfDatatype(r.withText(y).shape, rule.Datatype) && rule.Range.Excludes(r.valueOf(y))
	case rules.IsConstant:
		return r.hashOf(y) == r.hashOf(r.constant(rule.Constant))
	}
	return r.hashOf(y) == r.hashOf(b.x.of(subject, object))
}

// isOfDatatype spares most checks of a range from reading the value.
func isOfDatatype(shape *store.Shape, datatype string) bool {
	return shape.Kind == rdf.Literal && shape.Language == "" && (shape.Datatype == datatype || shape.Datatype == rdf.Integer && datatype == rdf.Decimal)
}

// eachBranch calls visit for the inner closures that hold of a fact, and lead to kept facts or else to passing ones.
func (r *Reasoner) eachBranch(c *closure, toKept bool, subject, object *node, visit func(*closure)) {
	try := func(branches []*branch, tested bool) {
		for _, b := range branches {
			page := &r.book[b.first.predicate]
			if (toKept && page.leadsToKept || !toKept && page.leadsToPassing) && (tested || r.passes(b, subject, object)) {
				if b.inner == nil {
					b.inner = r.complete(&closure{source: c.source, first: b.first, outer: c})
				}
				visit(b.inner)
			}
		}
	}
	try(c.branches, false)
	for i := range c.choices {
		ch := &c.choices[i]
		if ch.values {
			try(ch.branches[r.valueKey(ch.of.of(subject, object))], true)
		}
		if ch.names {
			try(ch.branches[r.nameKey(ch.of.of(subject, object))], true)
		}
	}
}

func (c *closure) hasTests() bool { return len(c.branches)+len(c.choices) > 0 }
