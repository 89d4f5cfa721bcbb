source: canteen.db
base: https://canteen.example.org/
prefixes:
  ex: https://example.org/terms#
tables:
  diner:
    columns:
      social_security: {shared_key: "ex:ssn"}
