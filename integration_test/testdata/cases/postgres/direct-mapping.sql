-- The direct mapping states keys with owl:hasKey, pads CHAR, and names rows only by a primary key.
CREATE TABLE t (k char(3) PRIMARY KEY, c timetz UNIQUE); INSERT INTO t VALUES ('a', '12:00+01'), ('b', '11:00+00');
CREATE TABLE u (n int NOT NULL UNIQUE, k char(3) REFERENCES t); INSERT INTO u VALUES (1, 'a');
-- flags: --mapping direct
-- has: <t/k=a%20%20> <t#k> "a  "
-- has: ? <u#ref-k> <t/k=a%20%20>
-- count 1: <t> owl:hasKey ?
-- lacks: <u/n=1> ? ?
-- lacks: ? rdf:value ?
-- lacks: <t#k> a owl:InverseFunctionalProperty
