# How rdb2owl maps the SQLite database library. Pass this file with --config; flags win over it.
version: 1

# No password belongs here: use ${VARIABLE} in source, or password_file.
source: library.db

# base: https://data.example.org/
# prefixes: {foaf: "http://xmlns.com/foaf/0.1/"}
# ontology: {title: "My data", license: "https://creativecommons.org/licenses/by/4.0/"}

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
    columns:
      id: {}  # INTEGER, primary key
      name: {}  # TEXT
      born: {}  # DATE
  book:
    columns:
      id: {}  # INTEGER, primary key
      shelfmark: {}  # VARCHAR(12)
      title: {}  # TEXT
      author_id: {}  # INTEGER, refers to author
      year: {}  # INTEGER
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
      card_pin: {}  # TEXT
      returned: {}  # BOOLEAN
  opening_day:
    columns:
      day: {}  # DATE, primary key
      closes: {}  # TIME
