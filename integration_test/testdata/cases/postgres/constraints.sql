-- Invalid indexes are no keys, deferrable ones are, and a NOT VALID reference may have orphans.
CREATE TABLE t (id int PRIMARY KEY, dup int, late int UNIQUE DEFERRABLE INITIALLY DEFERRED, low text, up int NOT NULL, dropped int);
ALTER TABLE t DROP dropped;
INSERT INTO t VALUES (1, 7, 1, 'a', 2), (2, 7, 2, 'b', 99);
\set ON_ERROR_STOP 0
CREATE UNIQUE INDEX CONCURRENTLY ON t (dup);
\set ON_ERROR_STOP 1
CREATE UNIQUE INDEX ON t (lower(low)); ALTER TABLE t ADD FOREIGN KEY (up) REFERENCES t NOT VALID;
CREATE TABLE bare (code text UNIQUE, doc json); INSERT INTO bare VALUES (NULL, '1'), ('k', '{}');
CREATE TABLE kid (code text REFERENCES bare (code)); INSERT INTO kid VALUES ('k'), ('k');
CREATE TABLE ev (id int PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE ev1 PARTITION OF ev DEFAULT; INSERT INTO ev VALUES (1);
CREATE TABLE note (ev int PRIMARY KEY REFERENCES ev1); INSERT INTO note VALUES (1);
CREATE TABLE nothing (); INSERT INTO nothing DEFAULT VALUES;
CREATE VIEW v AS SELECT * FROM bare; CREATE MATERIALIZED VIEW m AS SELECT 1 AS one; CREATE MATERIALIZED VIEW never AS SELECT 1 WITH NO DATA;
-- flags: --views
-- lacks: <t#dup> a owl:InverseFunctionalProperty
-- lacks: <t#low> a owl:InverseFunctionalProperty
-- has: <t#late> a owl:InverseFunctionalProperty
-- count 1: ? <t#ref-up> ?
-- lacks: ? owl:onProperty <t#ref-up>
-- warns: t.up
-- count 2: ? <kid#ref-code> ?
-- has: <note/ev=1> <note#ref-ev> <ev/id=1>
-- has: ? owl:onProperty <note#ref-ev>
-- count 1: ? a <nothing>
-- count 2: ? a <v>
-- has: ? <m#one> 1
-- warns: never
