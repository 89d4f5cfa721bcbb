-- Composites, ranges, arrays, zoned times and PostGIS. The extension's own table stays out.
CREATE EXTENSION postgis; CREATE TYPE pair AS (n int, s text); CREATE TYPE size AS ENUM ('s', 'm');
CREATE TABLE t (id int PRIMARY KEY, p pair, r int4range, a int[] UNIQUE, m money[], c timetz, late time, i interval, x xml, b bit(3),
  g geometry, m3857 geometry, e geography, z size, twice int GENERATED ALWAYS AS (id * 2) STORED);
COMMENT ON TABLE t IS E'Two\nlines';
INSERT INTO t VALUES (1, (1, 'x'), '[1,3]', '[0:1]={1,2}', ARRAY[1.5::numeric::money], '12:00+05:30', '24:00', '-1 day -0.5 seconds', '<a/>', '101',
  'POINT(0.30000000000000004 2)', 'SRID=3857;POINT(1 2)', 'POINT(10 50)', 's');
INSERT INTO t (id, a, i) VALUES (2, '{1,2}', '1 day -1 hour');
CREATE TABLE far (id int PRIMARY KEY, d date, z timestamptz);
INSERT INTO far VALUES (1, '4713-01-01 BC', '0001-12-31 23:59:59.000001+00 BC'), (2, '5874897-12-31', '1999-12-31 23:59:59.9+00'), (3, '-infinity', '294276-12-31 00:00+00');
-- has: <far/id=1> <far#d> "-4712-01-01"^^xsd:date
-- has: <far/id=1> <far#z> "0000-12-31T23:59:59.000001Z"^^xsd:dateTime
-- has: <far/id=2> <far#d> "5874897-12-31"^^xsd:date
-- has: <far/id=2> <far#z> "1999-12-31T23:59:59.9Z"^^xsd:dateTime
-- has: <far/id=3> <far#d@raw> "-infinity"
-- has: <far/id=3> <far#z> "294276-12-31T00:00:00Z"^^xsd:dateTime
-- has: <t> rdfs:comment "Two\nlines"
-- has: <t/id=1> <t#p> "{\"n\":1,\"s\":\"x\"}"^^rdf:JSON
-- has: <t/id=1> <t#r> "[1,4)"
-- has: <t/id=1> <t#a> txt:%5B0%3A1%5D%3D%7B1%2C2%7D
-- has: <t/id=2> <t#a> txt:%5B1%2C2%5D
-- has: <t/id=1> <t#m> "[1.50]"^^rdf:JSON
-- has: <t/id=1> <t#c> "12:00:00+05:30"^^xsd:time
-- has: <t/id=1> <t#late@raw> "24:00:00"
-- has: <t/id=1> <t#i> "-P1DT0.5S"^^xsd:duration
-- has: <t/id=2> <t#i> "PT23H"^^xsd:duration
-- has: <t/id=1> <t#x> "<a/>"
-- has: <t/id=1> <t#g> "POINT(0.30000000000000004 2)"^^geo:wktLiteral
-- has: <t/id=1> <t#m3857> "<http://www.opengis.net/def/crs/EPSG/0/3857> POINT(1 2)"^^geo:wktLiteral
-- has: <t/id=1> <t#e> "POINT(10 50)"^^geo:wktLiteral
-- has: <t/id=2> <t#twice> 4
-- count 1: ? owl:oneOf ?
-- lacks: <spatial_ref_sys> ? ?
