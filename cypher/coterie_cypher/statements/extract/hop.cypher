// One hop outwards: the edges that touch some members, either way. Self-loops are left out.
// Parameters: network, ids
// Columns: near (positions in `ids`), far (ids), cost (parallel lists; a missing cost is 1)
UNWIND range(0, size($ids) - 1) AS position
MATCH (a:CoterieMember {network: $network, id: $ids[position]})
USING INDEX SEEK a:CoterieMember(network, id)
MATCH (a)-[r:TIED_TO]-(b:CoterieMember)
WHERE b.network = $network AND b <> a
RETURN collect(position) AS near, collect(coalesce(b.id, -1)) AS far,
       collect(coalesce(r.cost, 1.0)) AS cost
