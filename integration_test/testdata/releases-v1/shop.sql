-- Commit 3822562 published this database as "plain", and as "lists" with tags as `array: list`.
-- The other folders keep the manifest and the data that it wrote with that --format and --compress none.
CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT, tags JSON);
CREATE TABLE log (item INTEGER REFERENCES item, note TEXT);
INSERT INTO item VALUES (1, 'bolt', '["m4", "steel"]'), (2, 'nut', '[]');
INSERT INTO log VALUES (1, 'sold'), (1, 'sold'), (2, 'bought');
