-- A GeoPackage numbers its reference systems as it likes, and says whose each one is.
CREATE TABLE gpkg_spatial_ref_sys (srs_id INTEGER PRIMARY KEY, organization TEXT, organization_coordsys_id INTEGER);
INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 4258), (4326, 'ESRI', 102003);
CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT); INSERT INTO gpkg_geometry_columns VALUES ('Well', 'geom');
CREATE TABLE well (fid INTEGER PRIMARY KEY, geom BLOB);
INSERT INTO well VALUES (1, x'47500001070000000101000000000000000000F03F0000000000000040'),
  (2, x'47500001E61000000101000000000000000000F03F0000000000000040'), (3, x'47500001FFFFFFFF0101000000000000000000F03F0000000000000040'),
  (4, x'4750000107'), (5, 'unknown'), (6, 'SRID=0;)');
-- has: <well/fid=1> <well#geom> "<http://www.opengis.net/def/crs/EPSG/0/4258> POINT(2 1)"^^<http://www.opengis.net/ont/geosparql#wktLiteral>
-- has: <well/fid=2> <well#geom@raw> "SRID=ESRI:102003;POINT(1 2)"
-- has: <well/fid=3> <well#geom> "POINT(1 2)"^^<http://www.opengis.net/ont/geosparql#wktLiteral>
-- has: <well/fid=4> <well#geom@raw> "4750000107"^^xsd:hexBinary
-- has: <well/fid=5> <well#geom@raw> "unknown"
-- lacks: <well/fid=6> <well#geom> ?
-- warns: --plain-wkt
