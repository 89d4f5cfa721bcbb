package infer

import (
	"cmp"
	"context"
	"encoding/binary"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/infer/premise"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// output gives each fact to every name of its individuals, and drops what is stated.
type output struct {
	*Reasoner
	printer
	sieve
	recent    *recent
	wasRecent bool // the last fact
	// distinct, if set, takes the facts that may have been written before. The others are counted in unique.
	distinct *extsort.Sorter
	unique   int64
	tallies  []tally // by predicate
	names    [2]node
	hashes   []xxh3.Uint128
}

type tally struct {
	hash xxh3.Uint128
	// Whether the sieve has facts of it with a merged name, and others.
	sievedMerged, sievedOthers bool
}

// WriteFacts writes what Conclude found, and returns how many facts that makes. None of them is
// stated by the rows or the files. One may be written twice, and counts twice unless countExactly is set.
func (r *Reasoner) WriteFacts(ctx context.Context, w *rdf.Writer, countExactly bool) (count int64, err error) {
	o := &output{Reasoner: r, printer: r.newPrinter(w), recent: new(recent)}
	o.sorter.Dir, o.record = r.options.TempDir, make([]byte, 0, 256)
	defer o.sorter.Close()
	if countExactly {
		o.distinct = &extsort.Sorter{Dir: r.options.TempDir}
		defer o.distinct.Close()
	}
	for _, step := range []func(context.Context) error{o.plainKept, o.fromStated, o.fromKept, o.sift} {
		if err := cmp.Or(step(ctx), o.err); err != nil {
			return 0, err
		}
	}
	if err := o.finish(); err != nil || !countExactly {
		return o.printed, err
	}
	count, _, err = o.distinct.CountFingerprints()
	return count + o.unique, err
}

// eachStated calls use for the files' assertions and the rows' wanted triples.
// Those go to preview first, unless names have merged, which makes each one be sought.
func (o *output) eachStated(ctx context.Context, wanted func(rules.Predicate) bool, preview func([]premise.Entry),
	use func(p rules.Predicate, from source, subject, object *node),
) error {
	rows := o.reading(wanted)
	if o.facts.Merges() == 0 {
		rows.Preview = preview
	}
	for _, a := range o.set.Assertions {
		subject, object := o.nodeOf(a.Subject), o.nodeOf(a.Object)
		use(a.Predicate, fromFiles, subject, object)
	}
	return o.eachPremise(ctx, rows, func(p rules.Predicate, subject, object *node, _ *premise.Triple) error {
		if p == unknown && o.isMerged(subject) {
			p, object = o.set.Named(object.shape.Term(object.text).Value(), true), subject
		}
		if p != unknown {
			use(p, fromRows, subject, object)
		}
		if o.err != nil {
			return o.err
		}
		return o.tick(ctx)
	})
}

// mattersAlone reports whether fromStated has anything to do for a row's triple with that predicate.
func (o *output) mattersAlone(p rules.Predicate) bool {
	if o.facts.Merges() > 0 {
		return true
	}
	if !o.inBook(p) || !o.book[p].leadsToPassing {
		return false
	}
	c := o.stated(p, fromRows)
	return len(c.passing) > 0 || c.hasTests() || o.book[p].concluded && o.set.Symbols[p].Class
}

// expectClasses reads ahead what recent knows of the names that may soon get a class.
func (o *output) expectClasses(entries []premise.Entry) {
	o.hashes = o.hashes[:0]
	for i := range entries {
		if shape := o.formOf(entries[i].Form).shape; shape.Kind != rdf.Literal && !shape.Whole {
			o.key = shape.AppendKey(o.key[:0], entries[i].Text)
			o.hashes = append(o.hashes, xxh3.Hash128(o.key))
		}
	}
	o.recent.prefetch(o.hashes)
}

func (o *output) fromStated(ctx context.Context) error {
	return o.eachStated(ctx, o.mattersAlone, o.expectClasses, func(p rules.Predicate, from source, subject, object *node) {
		if o.facts.Merges() > 0 && o.set.Symbols[p].Written && (!o.inBook(p) || !o.book[p].kept) {
			o.share(p, subject, object, isStated)
		}
		if !o.inBook(p) || !o.book[p].leadsToPassing {
			return
		}
		if o.book[p].concluded && o.set.Symbols[p].Class {
			o.recent.hadClass(p, o.hashOf(subject))
		}
		if c := o.stated(p, from); len(c.passing) > 0 || c.hasTests() {
			o.passing(c, subject, object)
		}
	})
}

func (o *output) fromKept(ctx context.Context) error {
	var subject, object node
	busy := make([]bool, len(o.causes))
	for i, c := range o.causes {
		passes := c.parent == nil && c.origin.source == fromJoin && o.book[c.predicate].leadsToPassing
		busy[i] = passes || o.set.Symbols[c.predicate].Written && !o.isPlain(c.predicate) || len(o.book[c.predicate].lastJoins) > 0
	}
	for id, facts := store.ID(1), o.facts; id <= facts.Last(); id++ {
		f := facts.Fact(id)
		if !busy[f.Cause] || !f.Live() || !o.book[f.Predicate].kept {
			continue
		}
		if err := o.tick(ctx); err != nil || o.err != nil {
			return err
		}
		cause := o.causes[f.Cause]
		subject.resetTo(f.Subject)
		object.resetTo(f.Object)
		if kind := isOnlyOne; o.set.Symbols[f.Predicate].Written && !o.isPlain(cause.predicate) {
			if cause.parent == nil && cause.origin.source != fromJoin {
				kind = isStated
			}
			o.share(cause.predicate, &subject, &object, kind)
		}
		if cause.parent == nil && cause.origin.source == fromJoin {
			o.passing(cause.origin, &subject, &object)
		}
		for i := range o.book[f.Predicate].lastJoins {
			t := &o.book[f.Predicate].lastJoins[i]
			if partners := o.partnersOf(t, f); partners.First != 0 || t.Kind != rules.Join {
				o.join(try{t, id, 0, o.facts.Last()}, partners, o)
			}
		}
	}
	if o.memory.Full() {
		return o.outOfMemory()
	}
	return o.sameAs(ctx)
}

func (o *output) sameAs(ctx context.Context) error {
	p := o.set.Named(rules.SameAs, false)
	for name := store.Term(1); o.facts.Merges() > 0 && name <= o.terms.Last(); name++ {
		for other := range o.facts.Names(name) {
			if other != name {
				o.write(p, o.names[0].resetTo(name), o.names[1].resetTo(other), isOnlyOne, true)
			}
			if err := cmp.Or(o.err, o.tick(ctx)); err != nil {
				return err
			}
		}
	}
	return nil
}

// passing writes the facts of a closure that are not kept.
func (o *output) passing(c *closure, subject, object *node) {
	for _, k := range c.passing {
		if k.old = k.above != nil && k.above.old; k.old {
			continue
		}
		s, kind := k.subject.of(subject, object), mayRepeat
		if o.set.Symbols[k.predicate].Class {
			var hasBit bool
			if k.old, hasBit = o.recent.hadClass(k.predicate, o.hashOf(s)); k.old {
				continue
			} else if hasBit {
				kind = isNotRecent
			}
		}
		o.wasRecent = false
		o.share(k.predicate, s, k.object.of(subject, object), kind)
		k.old = o.wasRecent
	}
	if c.hasTests() {
		o.eachBranch(c, false, subject, object, func(inner *closure) { o.passing(inner, subject, object) })
	}
}

func (o *output) tallyOf(p rules.Predicate) *tally {
	for n := len(o.tallies); n <= int(p); n++ {
		symbol := o.set.Symbols[n]
		o.tallies = append(o.tallies, tally{hash: xxh3.HashString128(symbol.IRI)})
		if symbol.Class {
			o.tallies[n].hash.Lo++
		}
	}
	return &o.tallies[p]
}

// novelty is what is known of a fact that is about to be written.
type novelty uint8

const (
	isStated  novelty = iota // with these names, though perhaps not with their others
	isOnlyOne                // no other will be like it
	isNotRecent
	mayRepeat
)

func (o *output) share(p rules.Predicate, subject, object *node, kind novelty) {
	if mergedSubject, mergedObject := o.isMerged(subject), o.isMerged(object); !mergedSubject && !mergedObject {
		if kind != isStated {
			o.write(p, subject, object, kind, false)
		}
		return
	}
	for s := range o.facts.Names(subject.term) {
		for t := range o.facts.Names(object.term) {
			from, to := subject, object
			if s != subject.term {
				from = o.names[0].resetTo(s)
			}
			if o.set.Symbols[p].Class {
				to = from
			} else if t != object.term {
				to = o.names[1].resetTo(t)
			}
			if from != subject || to != object || kind != isStated {
				o.write(p, from, to, max(kind, isOnlyOne), true)
			}
			if o.set.Symbols[p].Class || o.err != nil {
				break
			}
		}
	}
}

func (o *output) write(p rules.Predicate, subject, object *node, kind novelty, merged bool) {
	if o.withText(subject).shape.Kind == rdf.Literal {
		return
	}
	stated := !o.inBook(p) || o.book[p].stated
	if o.withText(object).shape.Scope != 0 || subject.shape.Scope != 0 {
		o.LostBlank = o.LostBlank || (merged || !stated) && max(subject.shape.Scope, object.shape.Scope) > 0
		return
	}
	if !stated && (kind == isOnlyOne || kind == isNotRecent && o.distinct == nil) {
		o.unique++
		o.print(p, &subject.termText, &object.termText)
		return
	}
	fingerprint := o.fingerprint(p, subject, object)
	if o.wasRecent = kind == mayRepeat && o.recent.hadFact(fingerprint); o.wasRecent {
		return
	}
	if stated {
		t := o.tallyOf(p)
		t.sievedMerged, t.sievedOthers = t.sievedMerged || merged, t.sievedOthers || !merged
		o.hold(fingerprint, p, subject, object)
		return
	}
	if o.print(p, &subject.termText, &object.termText); o.distinct != nil {
		o.err = cmp.Or(o.err, o.distinct.Add(append(o.record[:0], fingerprint[:]...)))
	}
}

func (o *output) fingerprint(p rules.Predicate, subject, object *node) extsort.Fingerprint {
	var key [48]byte
	for i, hash := range [...]xxh3.Uint128{o.tallyOf(p).hash, o.hashOf(subject), o.hashOf(object)} {
		binary.LittleEndian.PutUint64(key[16*i:], hash.Hi)
		binary.LittleEndian.PutUint64(key[16*i+8:], hash.Lo)
	}
	return extsort.FingerprintOf(key[:])
}
