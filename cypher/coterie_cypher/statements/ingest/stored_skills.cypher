// The stored skills, to compare with a new load.
// Parameters: network
// Columns: keys, names
MATCH (s:CoterieSkill {network: $network})
WHERE s.key IS :: STRING NOT NULL
RETURN collect(s.key) AS keys, collect(coalesce(s.name, '')) AS names
