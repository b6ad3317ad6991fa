// Members whose id or name shares a fragment with some text, as suggestions. Closest first.
// Parameters: network, fragments (lower case), limit
// Columns: id, name
MATCH (m:CoterieMember {network: $network})
WITH toStringOrNull(m.id) AS id, coalesce(toStringOrNull(m.name), '') AS name
WITH id, name, size([part IN $fragments WHERE toLower(id + ' ' + name) CONTAINS part]) AS shared
WHERE shared > 0
RETURN id, name
ORDER BY shared DESC, size(id), id
LIMIT $limit
