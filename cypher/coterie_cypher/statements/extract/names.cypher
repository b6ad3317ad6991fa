// The names of some members, which also shows which of them exist.
// Parameters: network, ids
// Columns: ids, names (parallel lists; a member with no name goes by their id)
UNWIND $ids AS id
MATCH (m:CoterieMember {network: $network, id: id})
USING INDEX SEEK m:CoterieMember(network, id)
RETURN collect(id) AS ids, collect(coalesce(m.name, id)) AS names
