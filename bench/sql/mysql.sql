-- The benchmark database for MariaDB. Load: (echo 'SET @rows = 2000000;'; cat mysql.sql) | mariadb DB
SET NAMES utf8mb4;
CREATE TABLE dept (id integer PRIMARY KEY, name varchar(40) NOT NULL, budget decimal(12,2) NOT NULL);
CREATE TABLE item (
  id integer PRIMARY KEY, dept_id integer NOT NULL, name varchar(60) NOT NULL, note text,
  qty bigint NOT NULL, price decimal(10,2) NOT NULL, score double NOT NULL,
  active boolean NOT NULL, born date NOT NULL, updated datetime NOT NULL,
  FOREIGN KEY (dept_id) REFERENCES dept (id)) CHARACTER SET utf8mb4;
INSERT INTO dept SELECT seq, CONCAT('Dept ', seq), seq * 1000.25 FROM seq_1_to_1000;
EXECUTE IMMEDIATE CONCAT('CREATE VIEW n AS SELECT seq AS i FROM seq_1_to_', @rows);
INSERT INTO item SELECT i, 1 + i % 1000, CONCAT('Name ', LEFT(MD5(i), 12)),
  CASE WHEN i % 10 = 0 THEN NULL
       WHEN i % 100 = 1 THEN CONCAT('café "quoted" back\\slash\nline ', i)
       ELSE CONCAT('note ', MD5(i * 7)) END,
  i * 100003, (i % 100000) / 100, i / 7e0, i % 2 = 0,
  '1970-01-01' + INTERVAL i % 18000 DAY, '2020-01-01' + INTERVAL i * 61 SECOND
FROM n;
DROP VIEW n;
ANALYZE TABLE dept, item;
