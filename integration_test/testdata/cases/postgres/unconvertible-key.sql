-- The bytes C3 81 have no meaning in WIN1252, and are also the UTF-8 of a letter that it has. A comment may hold them too.
-- encoding: WIN1252
CREATE TABLE t (k text PRIMARY KEY); INSERT INTO t VALUES (E'\xc3\x81'), (E'\xc1'); COMMENT ON TABLE t IS E'odd \x81';
CREATE TABLE c (id int PRIMARY KEY, k text REFERENCES t); INSERT INTO c VALUES (1, E'\xc3\x81'), (2, E'\xc1');
-- count 2: ? a <t>
-- count 2: ? <c#ref-k> ?
-- count 1: ? <c#ref-k> <t/k=Á>
