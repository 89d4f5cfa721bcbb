-- A declared reference between unlike types matches only where no conversion loses anything.
-- config: {tables: {c: {references: [{columns: [s], table: big}, {columns: [f], table: big}, {columns: [d], table: day}, {columns: [w], table: word}, {columns: [b], table: word}]}}}
SET sql_mode = '';
CREATE TABLE big (k BIGINT PRIMARY KEY); INSERT INTO big VALUES (0), (9007199254740992), (9007199254740993);
CREATE TABLE day (k DATE PRIMARY KEY); INSERT INTO day VALUES ('0000-00-00'), ('2020-01-02');
CREATE TABLE word (k VARCHAR(9) CHARACTER SET latin1 PRIMARY KEY); INSERT INTO word VALUES ('?'), ('é?');
CREATE TABLE c (id INT PRIMARY KEY, s VARCHAR(20), f DOUBLE, d VARCHAR(20), w VARCHAR(9), b VARBINARY(9));
INSERT INTO c VALUES (1, '9007199254740993', 9007199254740992, '2020-01-02', 'É?', '?'), (2, '0\n', 0.5, 'never', 'é日', 'x');
-- count 1: ? <c#ref-s> ?
-- has: <c/id=1> <c#ref-s> <big/k=9007199254740993>
-- count 1: ? <c#ref-f> ?
-- has: <c/id=1> <c#ref-f> <big/k=9007199254740992>
-- count 1: ? <c#ref-d> ?
-- has: <c/id=1> <c#ref-d> <day/k=2020-01-02>
-- count 1: ? <c#ref-w> ?
-- count 1: <c/id=1> <c#ref-w> ?
-- count 1: ? <c#ref-b> ?
