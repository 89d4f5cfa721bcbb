CREATE TABLE diner (id INTEGER PRIMARY KEY, social_security TEXT NOT NULL UNIQUE, lunch TEXT);
INSERT INTO diner VALUES (1, '000-00-0003', 'soup'), (7, '000-00-0001', 'satay');
