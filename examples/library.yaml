# The example database in schema.org's terms:
#   rdb2owl export --config examples/library.yaml
version: 1
source: library.db
base: https://library.example.org/
prefixes:
  schema: "https://schema.org/"
ontology:
  title: A small library
  description: Books, their authors, and the copies on loan.
  license: https://creativecommons.org/publicdomain/zero/1.0/
tables:
  author:
    class: schema:Person
    iri: "authors/{id}"
    label: "{name}"
    columns:
      name: {property: "schema:name"}
      born: {property: "schema:birthDate"}
  book:
    class: schema:Book
    iri: "books/{shelfmark}"
    label: "{title} ({year})"
    references: [{columns: [author_id], table: author, property: "schema:author"}]
    columns:
      title: {property: "schema:name"}
      year: {property: "schema:copyrightYear"}
  copy:
    references: [{columns: [book_id], table: book, property: "schema:exampleOfWork"}]
  loan:
    columns:
      card_pin: {skip: true}
