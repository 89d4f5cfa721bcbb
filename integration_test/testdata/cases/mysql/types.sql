-- ENUM, SET, JSON, spatial, binary and generated columns, and text that RDF cannot hold.
SET sql_mode = '';
CREATE TABLE t (id INT PRIMARY KEY COMMENT 'The "id"', e ENUM('it''s', 'a,b', 'back\\slash'), wide ENUM('😀', 'x'), s SET('r', 'w'), j JSON,
  g GEOMETRY, b VARBINARY(4), c CHAR(5), n TEXT, big BIT(64), twice INT AS (id * 2), d DECIMAL(8, 3) ZEROFILL, f FLOAT(7, 2)) COMMENT 'Things';
INSERT INTO t (id, e, wide, s, j, g, b, c, n, big, d, f) VALUES
  (1, 'it''s', '😀', 'w,r', '{"a": [1]}', ST_GeomFromText('POINT(1 2)', 3857), x'00ff', 'ab', 'a\0b', x'ffffffffffffffff', 1.5, 70.22),
  (2, 'no such', 'x', '', NULL, NULL, '', NULL, '😀', NULL, NULL, NULL), (3, 'back\\slash', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
-- has: <t> rdfs:comment "Things"
-- has: <t#id> rdfs:comment "The \"id\""
-- has: <t/id=1> <t#e> "it's"
-- has: <t/id=3> <t#e> "back\\slash"
-- has: <t/id=2> <t#e@raw> ""
-- has: ? rdf:first "a,b"
-- has: <t/id=1> <t#wide> "😀"
-- has: <t/id=1> <t#s> "r,w"
-- has: <t/id=1> <t#j> "{\"a\": [1]}"^^rdf:JSON
-- has: <t/id=1> <t#g> "<http://www.opengis.net/def/crs/EPSG/0/3857> POINT(1 2)"^^geo:wktLiteral
-- has: <t/id=1> <t#b> "00FF"^^xsd:hexBinary
-- has: <t/id=2> <t#b> ""^^xsd:hexBinary
-- has: <t/id=1> <t#c> "ab"
-- has: <t/id=1> <t#n@raw> "610062"^^xsd:hexBinary
-- has: <t/id=1> <t#big> 18446744073709551615
-- has: <t/id=1> <t#d> "1.5"^^xsd:decimal
-- has: <t/id=1> <t#f> "7.022E1"^^xsd:double
-- has: <t/id=2> <t#twice> 4
