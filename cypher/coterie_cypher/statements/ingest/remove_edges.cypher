// Deletes edges.
// Parameters: network, sources and targets (distinct ids),
//             source and target (for each row, a position in those lists)
WITH COLLECT {
  UNWIND $sources AS id
  OPTIONAL MATCH (m:CoterieMember {network: $network, id: id})
  USING INDEX SEEK m:CoterieMember(network, id)
  RETURN m
} AS sources, COLLECT {
  UNWIND $targets AS id
  OPTIONAL MATCH (n:CoterieMember {network: $network, id: id})
  USING INDEX SEEK n:CoterieMember(network, id)
  RETURN n
} AS targets
UNWIND range(0, size($source) - 1) AS i
WITH i, sources[$source[i]] AS a, targets[$target[i]] AS b
MATCH (a)-[r:TIED_TO]->(b)
DELETE r
