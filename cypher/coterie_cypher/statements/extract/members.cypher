// Every member of a network, in the server's order of ids.
// Parameters: network
// Columns: ids, names (parallel lists). A missing id is false, since collect() drops nulls.
MATCH (m:CoterieMember {network: $network})
WITH coalesce(m.id, false) AS id, m.name AS name
ORDER BY id
RETURN collect(id) AS ids, collect(coalesce(name, id)) AS names
