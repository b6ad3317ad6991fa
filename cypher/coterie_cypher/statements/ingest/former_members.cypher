// The ids of those who left a network's data and were kept.
// Parameters: network
// Columns: ids
MATCH (m:CoterieFormerMember {network: $network})
WHERE m.id IS NOT NULL
RETURN collect(m.id) AS ids
