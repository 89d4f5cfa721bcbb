-- SQLite calls a view's column BLOB if it passes on a column of no type, or mixes types. Its values are not misfits.
-- flags: --views --strict
CREATE TABLE t (id INTEGER PRIMARY KEY, bare, name TEXT, photo BLOB); INSERT INTO t VALUES (7, 'word', 'Ann', x'00');
CREATE VIEW v AS SELECT bare, photo FROM t;
CREATE VIEW mixed AS SELECT id AS x FROM t UNION ALL SELECT name FROM t;
-- has: ? <v#bare> "word"
-- has: <v#photo> rdfs:range xsd:hexBinary
-- has: ? <mixed#x> 7
-- has: ? <mixed#x> "Ann"
