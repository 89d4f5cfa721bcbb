-- Values that differ only beyond the start that the server sorts by are different keys.
-- config: {tables: {t: {keys: [[body]]}}}
CREATE TABLE t (id INT PRIMARY KEY, body MEDIUMTEXT NOT NULL);
INSERT INTO t VALUES (1, CONCAT(REPEAT('x', 17000), 'b')), (2, CONCAT(REPEAT('x', 17000), 'a'));
-- has: <t#body> a owl:InverseFunctionalProperty
-- count 2: ? a <t>
