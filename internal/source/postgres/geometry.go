package postgres

import (
	"strconv"
	"strings"
)

// readGeometry gives "SRID=n;WKT" where n is 0 or a code of EPSG, and else
// "SRID=AUTHORITY:n;WKT". An SRID itself is only a number in spatial_ref_sys.
func (t *pgType) readGeometry(ref string) string {
	const allDigits = 40 // PostGIS writes no more than it takes to read the number back
	postGIS := quote(t.namespace) + "."
	srid := postGIS + "ST_SRID(" + ref + ")"
	system := "pg_catalog.concat('PostGIS:', " + srid + ")"
	if t.hasSystems {
		system = `COALESCE((SELECT CASE WHEN pg_catalog.upper(s.auth_name) OPERATOR(pg_catalog.=) 'EPSG' THEN s.auth_srid::pg_catalog.text
			ELSE ` + concat(`pg_catalog.substring(s.auth_name, '^[A-Za-z][A-Za-z0-9._-]*')`, "':'", "s.auth_srid::pg_catalog.text") + ` END
			FROM ` + postGIS + "spatial_ref_sys s WHERE s.srid OPERATOR(pg_catalog.=) " + srid + "), " + system + ")"
	}
	return concat("'SRID='", "CASE "+srid+" WHEN 0 THEN '0' WHEN 4326 THEN '4326' ELSE "+system+" END", "';'",
		postGIS+"ST_AsText("+ref+", "+strconv.Itoa(allDigits)+")")
}

// concat is NULL if any part is.
func concat(parts ...string) string { return strings.Join(parts, " OPERATOR(pg_catalog.||) ") }
