// The skills stored for some members, to compare with a new load.
// Parameters: network, ids
// Columns: source (positions in `ids`), target (skill keys), accuracy (NaN if missing)
UNWIND range(0, size($ids) - 1) AS position
MATCH (m:CoterieMember {network: $network, id: $ids[position]})
USING INDEX SEEK m:CoterieMember(network, id)
MATCH (m)-[r:HAS_SKILL]->(s)
WHERE s.network = $network AND s.key IS NOT NULL
RETURN collect(position) AS source, collect(s.key) AS target,
       collect(coalesce(r.accuracy, NaN)) AS accuracy
