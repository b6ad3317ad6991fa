// Every member of a network.
// Parameters: network
// Columns: ids, names (parallel lists). A missing id comes as -1, since collect() drops nulls.
MATCH (m:CoterieMember {network: $network})
RETURN collect(coalesce(m.id, -1)) AS ids, collect(coalesce(m.name, m.id, -1)) AS names
