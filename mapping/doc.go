// Package mapping decides what a database becomes in RDF and OWL.
//
// [Build] turns a catalog and [Options] into a [Plan]. Every mapping decision
// is made here, and nothing is read or written: the ontology, the rows, the
// shapes and the reports all follow the same plan, so they cannot disagree.
package mapping
