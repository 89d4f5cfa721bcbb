-- EUC_JP has user-defined characters that Unicode lacks, and two codes for some that it has.
-- encoding: EUC_JP
SET client_encoding = UTF8;
CREATE TABLE "表" ("鍵" text PRIMARY KEY, v text, a text[]);
INSERT INTO "表" VALUES ('一', convert_from('\xf5a1', 'EUC_JP'), '{二}'), ('ｱ', '丂', NULL), ('除', NULL, NULL);
CREATE TABLE twins (k text PRIMARY KEY); INSERT INTO twins VALUES (convert_from('\xa2e8', 'EUC_JP')), (convert_from('\xadfa', 'EUC_JP'));
-- config: {tables: {表: {where: "鍵 <> '除'"}}}
-- count 2: ? a <表>
-- has: <表/鍵=一> <表#v@raw> "F5A1"^^xsd:hexBinary
-- has: <表/鍵=一> <表#a> "[\"二\"]"^^rdf:JSON
-- has: <表/鍵=ｱ> <表#v> "丂"
-- count 2: ? a <twins>
-- lacks: <twins#k> a owl:InverseFunctionalProperty
-- warns: twins.k
