package datafile

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/rdf"
)

const jsonFooter = "]}"

// jsonLD has a node object on each line, and no context but a vocabulary.
type jsonLD struct {
	vocabulary string
	graph      rdf.Term
}

func (*jsonLD) headerSize(text []byte, _ bool) int { return sizeThrough(text, "\"@graph\": [\n") }

func (j *jsonLD) begin(header []byte) (string, error) {
	var document struct {
		Context struct {
			Vocabulary string `json:"@vocab"`
		} `json:"@context"`
		ID string `json:"@id"`
	}
	err := json.Unmarshal([]byte(string(header)+jsonFooter), &document)
	if j.vocabulary = document.Context.Vocabulary; document.ID != "" {
		j.graph = rdf.IRI(document.ID)
	}
	return jsonFooter, err
}

func (*jsonLD) blockSize(text []byte) int {
	if len(text) == 0 || text[0] != '{' {
		return 0
	}
	return bytes.IndexByte(text, '\n') + 1
}

func (*jsonLD) subject(dst, block []byte) []byte {
	return appendUnescaped(dst, between(block, `"@id": "`, `"`))
}

func (j *jsonLD) parse(blocks []byte, yield func(rdf.Statement) error) error {
	for line := range bytes.Lines(blocks) {
		var node map[string]jsonValues
		if err := json.Unmarshal(bytes.TrimRight(line, ",\n"), &node); err != nil {
			return err
		}
		if err := j.statements(node, yield); err != nil {
			return err
		}
	}
	return nil
}

// statements gives a node's classes first, as the file does.
func (j *jsonLD) statements(node map[string]jsonValues, yield func(rdf.Statement) error) error {
	id, classes := node["@id"], node["@type"]
	if len(id) != 1 {
		return errLayout
	}
	delete(node, "@id")
	delete(node, "@type")
	s := rdf.Statement{Subject: jsonNode(id[0].Value), Predicate: rdf.IRI(rdf.Type), Graph: j.graph}
	for _, class := range classes {
		s.Object = j.term(class.Value)
		if err := yield(s); err != nil {
			return err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(node)) {
		if strings.HasPrefix(key, "@") {
			return errLayout
		}
		s.Predicate = j.term(key)
		for _, v := range node[key] {
			if s.Object = literal(v.Value, v.Type, v.Language); v.ID != "" {
				s.Object = jsonNode(v.ID)
			}
			if err := yield(s); err != nil {
				return err
			}
		}
	}
	return nil
}

func (j *jsonLD) term(name string) rdf.Term {
	if strings.Contains(name, ":") {
		return rdf.IRI(name)
	}
	return rdf.IRI(j.vocabulary + name)
}

func jsonNode(id string) rdf.Term {
	if label, blank := strings.CutPrefix(id, "_:"); blank {
		return rdf.BlankNode(label)
	}
	return rdf.IRI(id)
}

// jsonValues is a string, an object, or an array of those.
type jsonValues []jsonValue

type jsonValue struct {
	ID       string `json:"@id"`
	Value    string `json:"@value"`
	Type     string `json:"@type"`
	Language string `json:"@language"`
}

func (values *jsonValues) UnmarshalJSON(text []byte) error {
	items := []json.RawMessage{text}
	if text[0] == '[' {
		items = nil
		if err := json.Unmarshal(text, &items); err != nil {
			return err
		}
	}
	*values = make(jsonValues, len(items))
	for i, item := range items {
		var err error
		if v := &(*values)[i]; item[0] == '"' {
			err = json.Unmarshal(item, &v.Value)
		} else {
			err = json.Unmarshal(item, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
