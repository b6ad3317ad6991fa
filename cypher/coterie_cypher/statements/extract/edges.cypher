// One page of a network's edges: those stored from a range of members.
// Parameters: network, first and last (ids)
// Columns: ids; then in parallel near (positions in `ids`), far (ids; null for a node outside
//          the network) and cost (1 if missing)
MATCH (a:CoterieMember)
USING INDEX SEEK a:CoterieMember(network, id)
WHERE a.network = $network AND $first <= a.id <= $last
WITH collect(a) AS page
CALL (page) {
  UNWIND range(0, size(page) - 1) AS position
  WITH position, page[position] AS a
  MATCH (a)-[r:TIED_TO]->(b)
  RETURN collect(position) AS near, collect(b) AS ends, collect(r) AS ties
}
RETURN [a IN page | a.id] AS ids, near,
       [b IN ends | CASE WHEN b.network = $network AND b:CoterieMember THEN b.id END] AS far,
       [r IN ties | coalesce(r.cost, 1.0)] AS cost
