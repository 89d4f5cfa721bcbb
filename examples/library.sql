-- A small lending library, in SQL that SQLite, PostgreSQL and MySQL all take.
-- library.db is made from it: sqlite3 library.db < library.sql
CREATE TABLE author (
  id   INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  born DATE
);
CREATE TABLE book (
  id        INTEGER PRIMARY KEY,
  shelfmark VARCHAR(12) NOT NULL UNIQUE,
  title     TEXT NOT NULL,
  author_id INTEGER NOT NULL,
  year      INTEGER,
  FOREIGN KEY (author_id) REFERENCES author (id)
);
CREATE TABLE copy (
  book_id INTEGER NOT NULL,
  number  INTEGER NOT NULL,
  price   DECIMAL(6, 2),
  PRIMARY KEY (book_id, number),
  FOREIGN KEY (book_id) REFERENCES book (id)
);
CREATE TABLE opening_day (
  day    DATE NOT NULL PRIMARY KEY,
  closes TIME NOT NULL
);
CREATE TABLE loan (
  id       INTEGER PRIMARY KEY,
  book_id  INTEGER NOT NULL,
  number   INTEGER NOT NULL,
  day      DATE NOT NULL,
  card_pin TEXT,
  returned BOOLEAN NOT NULL,
  FOREIGN KEY (book_id, number) REFERENCES copy (book_id, number),
  FOREIGN KEY (day) REFERENCES opening_day (day)
);

INSERT INTO author VALUES (1, 'Jane Austen', '1775-12-16'), (2, 'Jules Verne', '1828-02-08');
INSERT INTO book VALUES
  (1, 'AUS-1', 'Pride and Prejudice', 1, 1813),
  (2, 'AUS-2', 'Mansfield Park', 1, 1814),
  (3, 'VER-1', 'De la Terre à la Lune', 2, 1865);
INSERT INTO copy VALUES (1, 1, 12.50), (1, 2, 9.90), (2, 1, 11.25), (3, 1, NULL);
INSERT INTO opening_day VALUES ('2006-08-01', '18:00'), ('2006-08-05', '12:30');
INSERT INTO loan VALUES (1, 1, 2, '2006-08-01', '4711', TRUE), (2, 3, 1, '2006-08-05', NULL, FALSE);
