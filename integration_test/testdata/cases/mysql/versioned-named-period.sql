-- A system-versioned table that names its period's columns has the key that it declares.
-- needs: mariadb
CREATE TABLE t (id INT PRIMARY KEY, s TIMESTAMP(6) AS ROW START INVISIBLE, e TIMESTAMP(6) AS ROW END INVISIBLE,
  PERIOD FOR SYSTEM_TIME (s, e)) WITH SYSTEM VERSIONING;
CREATE TABLE c (id INT PRIMARY KEY, t INT, FOREIGN KEY (t) REFERENCES t (id));
INSERT INTO t (id) VALUES (1); INSERT INTO c VALUES (1, 1);
-- has: <t/id=1> <t#id> num:1
-- has: <t#id> a owl:InverseFunctionalProperty
-- has: <c#ref-t> a owl:FunctionalProperty
