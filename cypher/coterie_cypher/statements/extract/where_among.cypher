// Those of some members who meet a caller's predicate on `m`, which takes the place of `true`.
// Parameters: coterie_network, coterie_ids, and the predicate's own
// Columns: ids
UNWIND $coterie_ids AS id
MATCH (m:CoterieMember {network: $coterie_network, id: id})
USING INDEX SEEK m:CoterieMember(network, id)
WITH m
WHERE (true /* predicate */)
RETURN collect(m.id) AS ids
