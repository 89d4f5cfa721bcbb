-- SQLite's date spellings, a UTF-16 file, and views on request.
PRAGMA encoding = 'UTF-16le';
CREATE TABLE t (id INTEGER PRIMARY KEY, d DATE, s TIMESTAMP, c TIME, j JSON, b BOOL, n NUMERIC, w TEXT);
INSERT INTO t VALUES (1, '2020-01-02 00:00:00', '2020-01-02', '03:04', '{"a": 1}', 1, 1e20, 'é😀'),
  (2, '2020-01-02 10:00', '2020-12-31 23:30-01:00', '25:00', '{broken', 'maybe', 0.1, '');
CREATE VIEW recent AS SELECT id, d FROM t WHERE id = 1;
CREATE TABLE gone (x); CREATE VIEW stale AS SELECT x FROM gone; DROP TABLE gone;
-- flags: --views
-- has: <t/id=1> <t#d> "2020-01-02"^^xsd:date
-- has: <t/id=1> <t#s> "2020-01-02T00:00:00"^^xsd:dateTime
-- has: <t/id=1> <t#c> "03:04:00"^^xsd:time
-- has: <t/id=1> <t#j> "{\"a\": 1}"^^rdf:JSON
-- has: <t/id=1> <t#n> "100000000000000000000"^^xsd:decimal
-- has: <t/id=1> <t#w> "é😀"
-- has: <t/id=2> <t#w> ""
-- has: <t/id=2> <t#d@raw> "2020-01-02 10:00"
-- has: <t/id=2> <t#s> "2021-01-01T00:30:00Z"^^xsd:dateTime
-- has: <t/id=2> <t#j@raw> "{broken"
-- has: <t/id=2> <t#b@raw> "maybe"
-- has: <t#b@raw> a owl:DatatypeProperty
-- count 1: ? a <recent>
-- warns: stale
