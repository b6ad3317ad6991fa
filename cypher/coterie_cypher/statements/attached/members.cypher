// Every member, in the server's order of keys.
// Parameters: mapping
// Columns: ids, names (parallel lists). A missing key is false, since collect() drops nulls.
MATCH (m:`Label`)
WITH coalesce(m.`key`, false) AS id, m[$mapping.display] AS name
ORDER BY id
RETURN collect(id) AS ids, collect(coalesce(name, id)) AS names
