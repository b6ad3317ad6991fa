// The members who meet a caller's predicate on `m`, which takes the place of `true`.
// Parameters: the predicate's own
// Columns: ids
MATCH (m:`Label`)
WHERE (true /* predicate */)
RETURN collect(m.`key`) AS ids
