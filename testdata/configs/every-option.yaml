# How rdb2owl maps the SQLite database library. Pass this file with --config; flags win over it.
version: 1

# No password belongs here: use ${VARIABLE} in source, or password_file.
source: library.db

password_file: "secret/password"
connect_timeout: "1m30s"
allow_row_security: true
base: "https://library.example.org/"
profile: rl
mapping: owl
values: all
describe_values: true
views: true
include: ["*"]
exclude: [copy.price]
output: "out/library.nq.gz"
format: nquads
graph: "https://library.example.org/graph"
only: data
strict: false
jobs: "3"
quiet: true
publish:
  dir: site
  compress: zstd
  keep: "3"
  max_shrink: "0"
  timeout: "1h0m0s"
  log_format: json
  metrics_file: "/var/lib/metrics/rdb2owl.prom"
prefixes:
  ex: "https://example.org/terms#"
ontology:
  title: "A \"small\" library"
  description: Books
  creator: "The library"
  license: "https://example.org/licence"
  version: "2"

# What becomes of tables and columns that this file does not name: export, skip or fail.
unlisted: export

# A table takes: skip, class, iri, label, where, keys, references, subclass_of, link.
#   customer:
#     class: foaf:Person
#     iri: "customer/{id}"
#     label: "{first_name} {last_name}"
#     where: active
#     keys: [[email]]
#     references: [{columns: [rep], table: employee, to: [id]}]
# A column takes: skip, property, shared_key, as, language, datatype, array.
#       password: {skip: true}
#       last_name: {property: "foaf:familyName"}
#       homepage: {as: iri}
tables:
  author:
    class: "ex:Person"
    iri: "authors/{id}"
    label: "{name}"
    where: "id > 0"
    keys: [[name]]
    columns:
      id: {}  # INTEGER, primary key
      name: {shared_key: "ex:name"}  # TEXT
      born: {}  # DATE
  book:
    references: [{columns: [author_id], to: [], table: author, property: "ex:by"}]
    columns:
      id: {}  # INTEGER, primary key
      shelfmark: {}  # VARCHAR(12)
      title: {property: "ex:title"}  # TEXT
      author_id: {}  # INTEGER, refers to author
      year: {datatype: "xsd:decimal"}  # INTEGER
  copy:
    columns:
      book_id: {}  # INTEGER, primary key, refers to book
      number: {}  # INTEGER, primary key
      price: {}  # DECIMAL(6, 2)
  loan:
    columns:
      id: {}  # INTEGER, primary key
      book_id: {}  # INTEGER, refers to copy
      number: {}  # INTEGER, refers to copy
      day: {}  # DATE, refers to opening_day
      card_pin: {skip: true}  # TEXT
      returned: {}  # BOOLEAN
  opening_day:
    skip: true
    columns:
      day: {}  # DATE, primary key
      closes: {}  # TIME
