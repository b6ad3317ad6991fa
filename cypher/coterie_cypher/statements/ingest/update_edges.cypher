// Sets the values of stored edges. A null removes that value.
// Parameters: network, sources and targets (distinct ids),
//             source and target (for each row, a position in those lists),
//             cost, trust, intimacy, probability, time (lists, or null), dated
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
SET r.cost = $cost[i], r.trust = $trust[i], r.intimacy = $intimacy[i],
    r.probability = $probability[i],
    r.time = CASE WHEN $dated AND $time[i] IS NOT NULL THEN datetime({epochMillis: $time[i]}) ELSE $time[i] END
