package publish

import (
	"cmp"
	"io"
	"slices"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/release/folder"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
	"github.com/rdb2owl/rdb2owl/owlgen"
	"github.com/rdb2owl/rdb2owl/rdf"
)

const (
	void       = "http://rdfs.org/ns/void#"
	dcat       = "http://www.w3.org/ns/dcat#"
	prov       = "http://www.w3.org/ns/prov#"
	spdx       = "http://spdx.org/rdf/terms#"
	mediaTypes = "https://www.iana.org/assignments/media-types/"
)

var voidPrefixes = []rdf.Prefix{
	{Name: "void", Namespace: void}, {Name: "dcat", Namespace: dcat}, {Name: "prov", Namespace: prov}, {Name: "spdx", Namespace: spdx},
	{Name: "dcterms", Namespace: rdf.DCTerms}, {Name: "rdfs", Namespace: rdf.RDFS}, {Name: "xsd", Namespace: rdf.XSD},
}

// writeVoID describes the release as it is when "current" is served at the base.
func (d *draft) writeVoID(w io.Writer) error {
	m := &d.Manifest
	meta := d.plan.Options.Metadata
	meta.Title = cmp.Or(meta.Title, m.Database)
	created := rdf.Typed(m.Created.Format(time.RFC3339), rdf.DateTime)
	activity, database := m.Base+"#export-"+m.Created.Format(folder.TimeLayout), m.Base+"#database"

	dataset := rdf.About(m.Base+"#dataset", slices.Insert(owlgen.Metadata(meta), 0, rdf.A(void+"Dataset", dcat+"Dataset", prov+"Entity"))...)
	dataset.Add(rdf.DCTerms+"modified", created)
	dataset.Add(dcat+"landingPage", rdf.IRI(m.Base+pageFile))
	dataset.Add(void+"triples", rdf.Int(m.Triples))
	if d.HasOntology() {
		dataset.Add(void+"uriSpace", rdf.Text(m.Base))
		dataset.Add(void+"vocabulary", rdf.IRI(m.Base))
		dataset.Add(void+"entities", rdf.Int(d.individuals))
		dataset.Add(void+"classPartition", d.classPartitions()...)
	}
	dumps, distributions := d.distributions()
	dataset.Add(void+"dataDump", dumps...)
	dataset.Add(dcat+"distribution", distributions...)
	dataset.Add(prov+"generatedAtTime", created)
	dataset.Add(prov+"wasGeneratedBy", rdf.IRI(activity))
	dataset.Add(prov+"wasDerivedFrom", rdf.IRI(database))

	program := rdf.Node(rdf.A(prov+"SoftwareAgent"), rdf.Has(rdf.Label, rdf.Text(folder.Program+" "+m.ProgramVersion)))
	descriptions := []rdf.Description{
		dataset,
		rdf.About(activity, rdf.A(prov+"Activity"), rdf.Has(prov+"startedAtTime", created),
			rdf.Has(prov+"used", rdf.IRI(database)), rdf.Has(prov+"wasAssociatedWith", program)),
		rdf.About(database, rdf.A(prov+"Entity"), rdf.Has(rdf.Label, rdf.Text(plain.Line(m.Database))), rdf.Has(rdf.Comment, rdf.Text(m.Engine+" database"))),
	}
	return export.WriteDescriptions(w, rdf.Turtle, rdf.Document{Prefixes: voidPrefixes}, slices.Chunk(descriptions, 1))
}

func (d *draft) classPartitions() (partitions []rdf.Term) {
	for _, t := range d.plan.Tables {
		if t.Class != "" {
			partitions = append(partitions, rdf.Node(rdf.Has(void+"class", rdf.IRI(t.Class)), rdf.Has(void+"entities", rdf.Int(d.rows[t]))))
		}
	}
	return partitions
}

func (d *draft) distributions() (dumps, distributions []rdf.Term) {
	for _, file := range d.Files {
		if file.Path == shapesFile || file.Path == folder.PatchFile {
			continue
		}
		url, format, compression := rdf.IRI(d.Base+file.Path), rdf.Turtle, output.None
		if file.Rows != nil {
			format, compression = d.Format, d.options.Compress
		}
		properties := []rdf.Property{
			rdf.A(dcat + "Distribution"), rdf.Has(dcat+"downloadURL", url), rdf.Has(dcat+"mediaType", rdf.IRI(mediaTypes+format.MediaType())),
			rdf.Has(dcat+"byteSize", rdf.Int(file.Bytes)),
			rdf.Has(spdx+"checksum", rdf.Node(rdf.Has(spdx+"algorithm", rdf.IRI(spdx+"checksumAlgorithm_sha256")),
				rdf.Has(spdx+"checksumValue", rdf.Typed(file.SHA256, rdf.HexBinary)))),
		}
		if compression != output.None {
			properties = append(properties, rdf.Has(dcat+"compressFormat", rdf.IRI(mediaTypes+"application/"+string(compression))))
		}
		dumps, distributions = append(dumps, url), append(distributions, rdf.Node(properties...))
	}
	return dumps, distributions
}
