// The database's format version.
// Columns: version (null before the first load)
MATCH (f:CoterieFormat)
RETURN max(f.version) AS version
