-- A declared reference between a float and an integer must not match through rounding.
-- config: {tables: {c: {references: [{columns: [f], table: big}, {columns: [n], table: approx}]}}}
CREATE TABLE big (k bigint PRIMARY KEY); INSERT INTO big VALUES (9007199254740992), (9007199254740993);
CREATE TABLE approx (k float8 PRIMARY KEY); INSERT INTO approx VALUES (9007199254740992), (2), ('Infinity');
CREATE TABLE c (id int PRIMARY KEY, f float8, n bigint); INSERT INTO c VALUES (1, 9007199254740992, 9007199254740993), (2, 'Infinity', 2);
-- count 1: ? <c#ref-f> ?
-- has: <c/id=1> <c#ref-f> <big/k=9007199254740992>
-- count 1: ? <c#ref-n> ?
-- has: <c/id=2> <c#ref-n> <approx/k=2.0E0>
