// The edges stored from some members, to compare with a new load. A missing value comes as NaN,
// because collect() drops nulls. A time of the other kind comes as Infinity, so that it differs.
// Parameters: network, ids, dated
// Columns: source (positions in `ids`), target (ids), cost, trust, intimacy, probability, time
UNWIND range(0, size($ids) - 1) AS position
MATCH (a:CoterieMember {network: $network, id: $ids[position]})
USING INDEX SEEK a:CoterieMember(network, id)
MATCH (a)-[r:TIED_TO]->(b)
WHERE b.network = $network AND b.id IS NOT NULL
RETURN collect(position) AS source, collect(b.id) AS target,
       collect(coalesce(r.cost, NaN)) AS cost,
       collect(coalesce(r.trust, NaN)) AS trust,
       collect(coalesce(r.intimacy, NaN)) AS intimacy,
       collect(coalesce(r.probability, NaN)) AS probability,
       collect(CASE
         WHEN r.time IS NULL THEN NaN
         WHEN $dated AND r.time IS :: ZONED DATETIME THEN r.time.epochMillis
         WHEN NOT $dated AND r.time IS :: INTEGER | FLOAT THEN r.time
         ELSE Infinity
       END) AS time
