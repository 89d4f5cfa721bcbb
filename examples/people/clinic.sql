-- The numbers are in a range that is never issued.
CREATE TABLE patient (id INTEGER PRIMARY KEY, ssn TEXT NOT NULL UNIQUE, allergy TEXT);
INSERT INTO patient VALUES (1, '000-00-0001', 'peanuts'), (2, '000-00-0002', 'gluten');
