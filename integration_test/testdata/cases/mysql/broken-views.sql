-- A view that cannot be read is left out with a warning, and the rest is exported.
-- flags: --views
CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1);
CREATE TABLE gone (id INT); CREATE VIEW of_gone AS SELECT id FROM gone; DROP TABLE gone;
CREATE FUNCTION f() RETURNS INT DETERMINISTIC RETURN 1; CREATE VIEW of_function AS SELECT f() AS n; DROP FUNCTION f;
CREATE DEFINER = rdb2owl_nobody@localhost VIEW of_nobody AS SELECT id FROM t;
CREATE VIEW sound AS SELECT id FROM t;
-- has: <t/id=1> a <t>
-- count 1: ? a <sound>
-- warns: of_gone: left out
-- warns: of_function: left out
-- warns: of_nobody: left out
