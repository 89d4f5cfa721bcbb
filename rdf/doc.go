// Package rdf writes RDF and OWL as a stream, in seven syntaxes, and reads four
// of them with a [Reader].
//
// A [Writer] takes three kinds of input. A [Statement] is any triple or quad. A
// [Description] is a small tree of terms, convenient for an ontology. For bulk
// data, the parts of a statement that do not change are compiled once into a
// [Form], and a [Buffer] appends only the text that does, without allocating.
// Buffers may be filled side by side and handed to the Writer in order.
//
// IRIs must be absolute and valid (see [ValidIRI]), and text must be UTF-8.
package rdf
