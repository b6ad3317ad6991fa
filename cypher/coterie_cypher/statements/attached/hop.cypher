// One hop outwards: the edges that touch some members, either way. Self-loops are left out.
// Parameters: mapping, ids
// Columns: near, far (keys; false if missing), cost (1 if missing), in parallel
MATCH (a:`Label`)-[r:`TYPE`]-(b:`Label`)
WHERE a.`key` IN $ids AND b <> a
RETURN collect(a.`key`) AS near, collect(coalesce(b.`key`, false)) AS far,
       collect(coalesce(r[$mapping.cost], 1.0)) AS cost
