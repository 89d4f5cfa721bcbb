package link

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rdb2owl/rdb2owl/rdf"
)

func init() {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "40", "rapid.nofailfile": "true"} {
		_ = flag.Set(name, value) // the command line, parsed later, may choose another
	}
}

// tiny sends a few dozen rows down the paths that take millions.
var tiny = limits{sortBytes: 4096, joins: 3, searched: 5}

// fact says that a row, named after its table, has a value of a key.
type fact struct {
	iri        string
	key, value int
}

func linkFacts(t *rapid.T, facts []fact, bounds limits, skipClashes bool) (string, Report, error) {
	l := newLinker(Options{Format: rdf.NTriples, SkipClashes: skipClashes, MaxClashes: 1000}, bounds)
	defer l.close()
	l.keys, l.starts, l.tables = []string{"k:0", "k:1", "k:2"}, newStarts([]string{"x:", "x:1", "x:1/2"}), map[string]*table{}
	for _, f := range facts {
		name := tableOf(f.iri)
		if l.tables[name] == nil {
			l.tables[name] = &table{name: name}
		}
		l.roles = append(l.roles, role{&column{}, []*table{l.tables[name]}})
		record := l.starts.appendName(order.AppendUint16(nil, uint16(f.key)), fmt.Appendf(nil, "v:%d", f.value))
		if err := l.byValue.Add(order.AppendUint32(l.starts.appendName(record, []byte(f.iri)), uint32(len(l.roles)-1))); err != nil {
			t.Fatal(err)
		}
	}
	var out bytes.Buffer
	err := l.finish(t.Context(), &out)
	return out.String(), l.report, err
}

// distances has the length of the shortest chain between each two connected rows.
func distances(facts []fact) map[[2]string]int {
	steps := map[[2]string]int{}
	for _, from := range facts {
		steps[[2]string{from.iri, from.iri}] = 0
		for queue := []string{from.iri}; len(queue) > 0; queue = queue[1:] {
			for _, a := range facts {
				for k := 0; a.iri == queue[0] && k < len(facts); k++ {
					pair := [2]string{from.iri, facts[k].iri}
					if _, seen := steps[pair]; !seen && a.key == facts[k].key && a.value == facts[k].value {
						steps[pair], queue = steps[[2]string{from.iri, queue[0]}]+1, append(queue, pair[1])
					}
				}
			}
		}
	}
	return steps
}

func tableOf(iri string) string { return iri[len("x:"):strings.Index(iri, "/")] }

func TestTheClosureIsTheSameInAnyMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tables, values := rapid.IntRange(2, 30).Draw(t, "tables"), rapid.IntRange(2, 20).Draw(t, "values")
		facts := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) fact {
			draw := func(below int) int { return int(rapid.Uint32().Draw(t, "")*2654435761>>8) % below }
			return fact{fmt.Sprintf("x:%d/%d", draw(tables), draw(2)), draw(3), draw(values)}
		}), 20, 60).Draw(t, "facts")
		steps := distances(facts)
		nearest := map[string]int{} // for each row that clashes
		for pair, n := range steps {
			if n > 0 && tableOf(pair[0]) == tableOf(pair[1]) && (nearest[pair[0]] == 0 || n < nearest[pair[0]]) {
				nearest[pair[0]] = n
			}
		}
		spoilt := map[string]bool{}
		for pair := range steps {
			spoilt[pair[0]] = spoilt[pair[0]] || nearest[pair[1]] > 0
		}
		var want []string
		for pair, n := range steps {
			if n > 0 && !spoilt[pair[0]] {
				want = append(want, "<"+pair[0]+"> <"+rdf.OWL+"sameAs> <"+pair[1]+"> .\n")
			}
		}
		slices.Sort(want)

		roomy, report, err := linkFacts(t, facts, usualLimits, true)
		if got := slices.Sorted(strings.Lines(roomy)); err != nil || !slices.Equal(got, want) || report.Statements != int64(len(want)) {
			t.Fatalf("got %q and %v, want %q", got, err, want)
		}
		shown := map[string]bool{}
		for _, c := range report.Clashes {
			last := followChain(t, facts, c)
			if shown[c.From], shown[last] = true, true; len(c.Steps) != nearest[c.From] {
				t.Errorf("%v is not the shortest chain", c)
			}
		}
		cramped, small, err := linkFacts(t, facts, tiny, true)
		if len(shown) != len(nearest) || cramped != roomy || err != nil || int64(len(small.Clashes)) < report.ClashingGroups {
			t.Errorf("%d of %d clashing rows are shown; with little memory there are %v, %v and %q", len(shown), len(nearest), small.Clashes, err, cramped)
		}
		for _, c := range small.Clashes {
			followChain(t, facts, c)
		}
		if out, _, err := linkFacts(t, facts, tiny, false); len(nearest) > 0 && (out != "" || !errors.Is(err, ErrClashes)) {
			t.Errorf("a clash gave %v, and the output %q", err, out)
		}
	})
}

// followChain checks each step against the facts, and returns the last row.
func followChain(t *rapid.T, facts []fact, c Clash) string {
	at := c.From
	for _, step := range c.Steps {
		for _, row := range []string{at, step.Row} {
			if !slices.ContainsFunc(facts, func(f fact) bool {
				return f.iri == row && fmt.Sprint("k:", f.key) == step.Key && fmt.Sprint("v:", f.value) == step.Value
			}) {
				t.Errorf("%v has a false step", c)
			}
		}
		at = step.Row
	}
	if at == c.From || tableOf(at) != c.Table || tableOf(c.From) != c.Table {
		t.Errorf("%v is no clash", c)
	}
	return at
}
