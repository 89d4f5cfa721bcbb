-- A GeoPackage's geometry is a header and WKB. docs/values.md says that a geometry is a geo:wktLiteral.
PRAGMA application_id = 1196444487;
CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT, geometry_type_name TEXT, srs_id INTEGER, z TINYINT, m TINYINT, PRIMARY KEY (table_name, column_name));
INSERT INTO gpkg_geometry_columns VALUES ('well', 'geom', 'POINT', 4326, 0, 0);
CREATE TABLE well (fid INTEGER PRIMARY KEY, geom POINT);
INSERT INTO well VALUES (1, x'47500001E61000000101000000000000000000F03F0000000000000040');
CREATE VIRTUAL TABLE rtree_well_geom USING rtree(id, minx, maxx, miny, maxy);
INSERT INTO rtree_well_geom VALUES (1, 1, 1, 2, 2);
-- has: <well/fid=1> <well#geom> "POINT(1 2)"^^<http://www.opengis.net/ont/geosparql#wktLiteral>
