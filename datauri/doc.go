// Package datauri gives every number, text and tuple exactly one URI.
//
// OWL lets only object properties be inverse-functional, so a key is of use
// to a reasoner only if its values are resources. The vocabulary is
// P.-A. Champin's, from "Representing data as resources in RDF and OWL".
// After [Namespace] comes one of:
//
//	num:0  num:7  num:1e+1  num:-3e-2    digits without outer zeros, and a power of ten
//	txt:caf%C3%A9%20x                    UTF-8, percent-encoded outside A-Z a-z 0-9 - . _ ~
//	tpl:num:1%00txt:a                    elements joined by %00; an empty one is "no value"
//
// Equal values share a URI and different values never do, so [Value] can be
// compared with ==. [Parse] refuses every other spelling.
//
// The Append functions write the same spellings without allocating.
package datauri
