prefixes:
  ex: http://example.org/terms#
tables:
  patient:
    class_when:
      "ex:NutAllergic": "allergy LIKE '%nut%'"
