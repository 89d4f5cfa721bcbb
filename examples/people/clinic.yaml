source: clinic.db
base: https://clinic.example.org/
prefixes:
  ex: https://example.org/terms#
tables:
  patient:
    columns:
      ssn: {shared_key: "ex:ssn"}
