// One page of edges: those stored from a range of members.
// Parameters: mapping, first and last (keys)
// Columns: ids; then in parallel near (positions in `ids`), far (keys) and cost (1 if missing)
MATCH (a:`Label`)
WHERE $first <= a.`key` <= $last
WITH collect(a) AS page
CALL (page) {
  UNWIND range(0, size(page) - 1) AS position
  WITH position, page[position] AS a
  MATCH (a)-[r:`TYPE`]->(b:`Label`)
  RETURN collect(position) AS near, collect(b) AS ends, collect(r) AS ties
}
RETURN [a IN page | a.`key`] AS ids, near, [b IN ends | b.`key`] AS far,
       [r IN ties | coalesce(r[$mapping.cost], 1.0)] AS cost
