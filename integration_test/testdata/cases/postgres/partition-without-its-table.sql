-- The chosen schema has a partition, whose rows are exported only with its table.
-- flags: --schema archive
CREATE SCHEMA archive; CREATE TABLE archive.t (id int PRIMARY KEY);
CREATE TABLE ev (id int) PARTITION BY LIST (id); CREATE TABLE archive.ev1 PARTITION OF ev DEFAULT; INSERT INTO ev VALUES (1);
-- warns: archive.ev1: left out, as it is a partition of ev
