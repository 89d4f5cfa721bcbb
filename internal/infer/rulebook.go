package infer

import (
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
)

// rulebook has, for each predicate, the rules that can give something from these rows.
type rulebook []page

type page struct {
	singles []*rules.Rule
	// joins lead to facts that are kept. lastJoins do not, so they wait until the facts are written.
	joins, lastJoins []trigger
	// keeper is the first rule for whose sake the facts are kept.
	keeper *rules.Rule
	// kept is set for contradictions too.
	kept, clash, byObject bool
	// leadsToKept and leadsToPassing tell where it and its Single rules lead. A passing fact is written and not kept.
	leadsToKept, leadsToPassing bool
	// stated is set if the rows or the files state any of its facts, and concluded if rules may give some.
	stated, concluded bool
	// dormant is the table whose functional property it is, if only the facts about merged rows are to be kept.
	dormant string
}

// trigger is a rule to try when a fact comes for one of its premises.
type trigger struct {
	*rules.Rule
	onRight    bool
	own, other rules.Atom
	// For a Join: the ends at which the two facts meet, and whether each is spared if the rule itself gave it.
	ownEnd, otherEnd       store.End
	sparesOwn, sparesOther bool
	// leads is the head, if its subject is the far end of the other fact, or else store.Nowhere.
	leads int32
	// postponed is the first fact for which it was put off, or else 0.
	postponed store.ID
	// head is the closure of its conclusions, as that engine has made it.
	head   *closure
	engine *engine
}

func newTrigger(r *rules.Rule, onRight bool) trigger {
	_, leftEnd := ends(r.Left)
	rightEnd, _ := ends(r.Right)
	t, far := trigger{Rule: r, own: r.Left, other: r.Right, ownEnd: leftEnd, otherEnd: rightEnd, sparesOwn: r.SparesLeft, sparesOther: r.SparesRight}, rules.Z
	if onRight {
		t, far = trigger{Rule: r, own: r.Right, other: r.Left, ownEnd: rightEnd, otherEnd: leftEnd, sparesOwn: r.SparesRight, sparesOther: r.SparesLeft}, rules.X
	}
	if t.onRight, t.leads = onRight, store.Nowhere; r.Subject == far {
		t.leads = int32(r.Head)
	}
	return t
}

// ends returns which ends of a fact are an atom's first and second term.
func ends(a rules.Atom) (first, second store.End) {
	if a.Inverse {
		return store.Object, store.Subject
	}
	return store.Subject, store.Object
}

func newRulebook(set *rules.Set, usage rules.Usage) rulebook {
	book := make(rulebook, len(set.Symbols))
	for p, symbol := range set.Symbols {
		clash := symbol.Contradiction != ""
		book[p] = page{kept: usage.Kept[p] || clash, clash: clash, concluded: usage.Concluded[p], byObject: set.Merges}
	}
	for _, a := range set.Assertions {
		book[a.Predicate].stated = true
	}
	sources := make([][]rules.Predicate, len(book))
	for _, r := range usage.Rules {
		if from := r.Left.Predicate; r.Kind == rules.Single {
			book[from].singles, sources[r.Head] = append(book[from].singles, r), append(sources[r.Head], from)
		}
	}
	book.spread(sources, func(p int) bool { return book[p].kept }, func(p *page) *bool { return &p.leadsToKept })
	book.spread(sources, func(p int) bool { return !book[p].kept && set.Symbols[p].Written }, func(p *page) *bool { return &p.leadsToPassing })
	for _, r := range usage.Rules {
		if r.Kind != rules.Single {
			book.addJoin(r)
		}
	}
	for _, r := range usage.Dormant {
		if book.addJoin(r); !book[r.Left.Predicate].kept {
			book[r.Left.Predicate].dormant = r.Table
		}
	}
	return book
}

// spread sets a flag for the seeds, and for all that leads to them.
func (b rulebook) spread(sources [][]rules.Predicate, isSeed func(int) bool, flag func(*page) *bool) {
	var queue []rules.Predicate
	for p := range b {
		if isSeed(p) {
			queue = append(queue, rules.Predicate(p))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if set := flag(&b[queue[0]]); !*set {
			*set, queue = true, append(queue, sources[queue[0]]...)
		}
	}
}

func (b rulebook) addJoin(r *rules.Rule) {
	left, right, head := &b[r.Left.Predicate], &b[r.Right.Predicate], &b[r.Head]
	for _, p := range r.Premises() {
		if b[p].keeper == nil {
			b[p].keeper = r
		}
	}
	if !head.kept && head.leadsToPassing {
		left.lastJoins = append(left.lastJoins, newTrigger(r, false))
	}
	if head.leadsToKept {
		if left.joins = append(left.joins, newTrigger(r, false)); len(r.Premises()) == 2 {
			right.joins = append(right.joins, newTrigger(r, true))
		}
	}
	switch r.Kind {
	case rules.Join:
		left.byObject = left.byObject || head.leadsToKept && !r.Left.Inverse
		right.byObject = right.byObject || r.Right.Inverse
	case rules.Merge:
		left.byObject = left.byObject || r.Left.Inverse
	}
}
