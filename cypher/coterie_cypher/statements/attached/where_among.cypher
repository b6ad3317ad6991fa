// Those of some members who meet a caller's predicate on `m`, which takes the place of `true`.
// Parameters: coterie_ids, and the predicate's own
// Columns: ids
MATCH (m:`Label`)
WHERE m.`key` IN $coterie_ids
WITH m
WHERE (true /* predicate */)
RETURN collect(m.`key`) AS ids
