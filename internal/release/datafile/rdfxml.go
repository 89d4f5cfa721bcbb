package datafile

import (
	"bytes"
	"encoding/xml"
	"html"
	"io"
	"strings"

	"github.com/rdb2owl/rdb2owl/rdf"
)

const xmlFooter = "</rdf:RDF>"

// rdfXML has an rdf:Description for each block, with an element for each statement.
type rdfXML struct{ header string }

type xmlDescription struct {
	About      string `xml:"about,attr"`
	NodeID     string `xml:"nodeID,attr"`
	Properties []struct {
		XMLName  xml.Name
		Resource string `xml:"resource,attr"`
		NodeID   string `xml:"nodeID,attr"`
		Datatype string `xml:"datatype,attr"`
		Language string `xml:"lang,attr"`
		Text     string `xml:",chardata"`
	} `xml:",any"`
}

func (*rdfXML) headerSize(text []byte, _ bool) int { return sizeThrough(text, "\">\n") }

func (x *rdfXML) begin(header []byte) (string, error) {
	x.header = string(header)
	return xmlFooter, nil
}

func (*rdfXML) blockSize(text []byte, _ bool) int {
	return max(sizeThrough(text, "\n  </rdf:Description>\n"), 0)
}

func (*rdfXML) subject(dst, block []byte) []byte {
	if bytes.HasPrefix(block, []byte("  <rdf:Description rdf:nodeID=")) {
		dst = append(dst, "_:"...)
	}
	name := between(block, `"`, `"`)
	if bytes.IndexByte(name, '&') >= 0 {
		return append(dst, html.UnescapeString(string(name))...)
	}
	return append(dst, name...)
}

func (x *rdfXML) parse(blocks []byte, yield func(rdf.Statement) error) error {
	var document struct {
		Descriptions []xmlDescription `xml:"Description"`
	}
	text := io.MultiReader(strings.NewReader(x.header), bytes.NewReader(blocks), strings.NewReader(xmlFooter))
	if err := xml.NewDecoder(text).Decode(&document); err != nil {
		return err
	}
	for _, d := range document.Descriptions {
		for _, p := range d.Properties {
			s := rdf.Statement{Subject: xmlNode(d.About, d.NodeID), Predicate: rdf.IRI(p.XMLName.Space + p.XMLName.Local)}
			if s.Object = literal(p.Text, p.Datatype, p.Language); p.Resource != "" || p.NodeID != "" {
				s.Object = xmlNode(p.Resource, p.NodeID)
			}
			if err := yield(s); err != nil {
				return err
			}
		}
	}
	return nil
}

func xmlNode(iri, label string) rdf.Term {
	if label != "" {
		return rdf.BlankNode(label)
	}
	return rdf.IRI(iri)
}

func literal(text, datatype, language string) rdf.Term {
	switch {
	case language != "":
		return rdf.Tagged(text, language)
	case datatype != "":
		return rdf.Typed(text, datatype)
	}
	return rdf.Text(text)
}
