package condition

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/schema"
)

// operand fails for NULL too: a comparison with it is never false.
func (p *parser) operand(tokens []token) (Operand, bool) {
	tokens = unwrap(tokens)
	n := len(tokens)
	if n > 2 && tokens[n-2].is("collate") {
		o, ok := p.operand(tokens[:n-2])
		o.Collation = tokens[n-1].text
		return o, ok && o.Column != nil && o.Measure == 0
	}
	if inner, cast, found := cutCast(tokens); found {
		o, ok := p.operand(inner)
		o.Casts = append(o.Casts, cast)
		return o, ok && o.Measure == 0
	}
	switch {
	case n == 1:
		return p.single(tokens[0])
	case n == 2 && (tokens[0].is("-") || tokens[0].is("+")):
		inner := unwrap(tokens[1:])
		if len(inner) == 1 && inner[0].kind == number {
			o, ok := p.single(inner[0])
			o.Text = strings.TrimPrefix(tokens[0].text+o.Text, "+")
			return o, ok
		}
	case n == 2 && tokens[0].kind == word && tokens[1].kind == roundBrackets:
		return p.call(strings.ToLower(tokens[0].text), tokens[1].inner)
	case n == 2 && tokens[0].kind == word && tokens[1].kind == stringLiteral && p.dialect == MySQL:
		return introduced(strings.ToLower(tokens[0].text), tokens[1].text)
	case n == 3 && tokens[1].is(".") && p.dialect == SQLite && equalFoldASCII(tokens[0].text, p.table.Name):
		c := p.column(tokens[2])
		return Operand{Column: c}, c != nil
	}
	return Operand{}, false
}

// cutCast removes PostgreSQL's ::type from the end. A length or a precision
// stays in the type's name as "()", since it cuts or rounds.
func cutCast(tokens []token) (inner []token, cast string, found bool) {
	at := len(tokens) - 1
	for at >= 0 && (tokens[at].kind == word || tokens[at].kind == quotedName || tokens[at].kind >= roundBrackets || tokens[at].is(".")) {
		at--
	}
	if at < 1 || at == len(tokens)-1 || !tokens[at].is("::") {
		return tokens, "", false
	}
	var name strings.Builder
	for i, t := range tokens[at+1:] {
		switch {
		case t.kind == roundBrackets:
			name.WriteString("()")
		case t.kind == squareBrackets:
			name.WriteString("[]")
		case t.kind == quotedName:
			name.WriteString(`"` + strings.ReplaceAll(t.text, `"`, `""`) + `"`)
		case t.kind == word && i > 0 && !tokens[at+i].is("."):
			name.WriteString(" " + t.text)
		default:
			name.WriteString(t.text)
		}
	}
	return tokens[:at], name.String(), true
}

var decimalNumber = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

func (p *parser) single(t token) (Operand, bool) {
	if c := p.column(t); c != nil {
		return Operand{Column: c}, true
	}
	switch {
	case t.kind == number:
		return Operand{Text: t.text}, decimalNumber.MatchString(t.text)
	case t.is("true"):
		return Operand{Text: "1"}, true
	case t.is("false"):
		return Operand{Text: "0"}, true
	}
	namesRow := slices.Contains([]string{"rowid", "oid", "_rowid_"}, strings.ToLower(t.text))
	return Operand{Text: t.text, Quoted: true}, t.kind == stringLiteral || p.dialect == SQLite && t.quote == '"' && !namesRow
}

var valueKeywords = []string{"null", "current_date", "current_time", "current_timestamp"}

func (p *parser) column(t token) *schema.Column {
	switch {
	case p.value != nil && t.is("value"):
		return p.value
	case p.value != nil || t.kind != word && t.kind != quotedName || slices.ContainsFunc(valueKeywords, t.is):
		return nil
	case p.dialect != SQLite && (t.is("true") || t.is("false")):
		return nil
	case p.dialect == PostgreSQL && t.kind == word && t.text != strings.ToLower(t.text): // it prints keywords so
		return nil
	case p.dialect == PostgreSQL:
		return p.table.Column(t.text)
	}
	if i := slices.IndexFunc(p.table.Columns, func(c *schema.Column) bool { return equalFoldASCII(c.Name, t.text) }); i >= 0 {
		return p.table.Columns[i]
	}
	return nil
}

func (p *parser) mentions(found []*schema.Column, tokens []token) []*schema.Column {
	if p.value != nil {
		return []*schema.Column{p.value}
	}
	for _, t := range tokens {
		found = p.mentions(found, t.inner)
		if t.kind != word && t.kind != quotedName && !t.is("*") {
			continue
		}
		// PostgreSQL prints the whole row as "table.*".
		wholeRow := t.is("*") && slices.ContainsFunc(tokens[:min(len(tokens), 2)], func(t token) bool { return t.is(".") })
		for _, c := range p.table.Columns {
			if wholeRow || strings.EqualFold(c.Name, t.text) {
				found = appendNew(found, c)
			}
		}
	}
	return found
}

var measures = map[string]Measure{"length": Characters, "char_length": Characters, "character_length": Characters, "octet_length": Bytes}

func (p *parser) call(function string, arguments []token) (Operand, bool) {
	if function == "cast" && p.dialect == MySQL && len(arguments) > 1 {
		o, ok := p.operand(arguments[:1])
		o.Casts = append(o.Casts, Binary)
		return o, ok && o.Column != nil && o.Measure == 0 &&
			(areWords(arguments[1:], "as", "char", "charset", "binary") || areWords(arguments[1:], "as", "binary"))
	}
	measure := measures[function]
	switch {
	case measure == 0, p.dialect == SQLite && strings.HasPrefix(function, "char"): // only a program's own function has that name there
		return Operand{}, false
	case p.dialect == MySQL && function == "length":
		measure = Bytes
	}
	o, ok := p.operand(arguments)
	ok = ok && o.Column != nil && o.Measure == 0
	o.Measure = measure
	return o, ok
}

// introduced reads MySQL's _utf8mb4'text' and DATE'2000-01-01'.
func introduced(prefix, text string) (Operand, bool) {
	o := Operand{Text: text, Quoted: true}
	if prefix == "date" || prefix == "time" || prefix == "timestamp" {
		o.Casts = []string{prefix}
		return o, true
	}
	return o, prefix[0] == '_'
}

// list returns nil unless it understands every item.
func (p *parser) list(tokens []token) []Operand {
	var items []Operand
	for _, piece := range split(tokens, ",") {
		item, ok := p.operand(piece)
		if !ok {
			return nil
		}
		items = append(items, item)
	}
	return items
}

var plainArray = regexp.MustCompile(`^\{[\w.+-]+(,[\w.+-]+)*\}$`)

// array reads ARRAY[…] and '{…}', and gives each item the casts of the whole.
func (p *parser) array(tokens []token) []Operand {
	const mostCasts = 4
	var casts []string
	for tokens = unwrap(tokens); ; {
		inner, cast, found := cutCast(tokens)
		if !found {
			break
		}
		element, isArray := strings.CutSuffix(cast, "[]")
		if !isArray || len(casts) == mostCasts {
			return nil
		}
		tokens, casts = unwrap(inner), slices.Insert(casts, 0, element)
	}
	var items []Operand
	switch {
	case len(tokens) == 2 && tokens[0].is("array") && tokens[1].kind == squareBrackets:
		items = p.list(tokens[1].inner)
	case len(tokens) == 1 && tokens[0].kind == stringLiteral && plainArray.MatchString(tokens[0].text):
		for text := range strings.SplitSeq(strings.Trim(tokens[0].text, "{}"), ",") {
			if strings.EqualFold(text, "null") {
				return nil
			}
			items = append(items, Operand{Text: text, Quoted: true})
		}
	}
	for i := range items {
		items[i].Casts = append(items[i].Casts, casts...)
	}
	return items
}
