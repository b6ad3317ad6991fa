// The members who meet a caller's predicate on `m`, which takes the place of `true`.
// Parameters: coterie_network, and the predicate's own
// Columns: ids
MATCH (m:CoterieMember {network: $coterie_network})
WHERE (true /* predicate */)
RETURN collect(m.id) AS ids
