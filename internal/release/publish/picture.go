package publish

import (
	"html/template"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/describe/inspect"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
)

// One picture of hundreds of tables cannot be read, so each class has its own.
// Its neighbours are stacked below it, which fits a phone.
const (
	mostArrows   = 12
	headerHeight = 38
	arrowHeight  = 46
	longestLabel = 34
)

type picture struct {
	Name   string
	Arrows []arrow
	More   int
	Height int
	Spine  int // where the line down from the class ends
}

type arrow struct {
	Y            int
	Label, Other string
	Href         template.URL
	Incoming     bool
}

func drawPictures(classes []*classView, edges []inspect.Edge) {
	arrows := make([][]arrow, len(classes))
	for _, e := range edges {
		arrows[e.From] = append(arrows[e.From], arrow{Label: shorten(e.Label), Other: shorten(classes[e.To].Name), Href: classes[e.To].Href})
	}
	for _, e := range edges {
		if e.From != e.To {
			arrows[e.To] = append(arrows[e.To], arrow{Label: shorten(e.Label), Other: shorten(classes[e.From].Name), Href: classes[e.From].Href, Incoming: true})
		}
	}
	for i, all := range arrows {
		if len(all) == 0 {
			continue
		}
		p := &picture{Name: shorten(classes[i].Name), Arrows: slices.Clip(all[:min(len(all), mostArrows)]), More: max(len(all)-mostArrows, 0)}
		for k := range p.Arrows {
			p.Spine = headerHeight + k*arrowHeight + 29
			p.Arrows[k].Y = p.Spine
		}
		if p.Height = p.Spine + 14; p.More > 0 {
			p.Height += 22
		}
		classes[i].Picture = p
	}
}

func shorten(text string) string {
	if runes := []rune(plain.Line(text)); len(runes) > longestLabel {
		return string(runes[:longestLabel-1]) + "…"
	}
	return plain.Line(text)
}
