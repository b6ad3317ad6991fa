// Sets the values of stored edges. A null removes that value, unless `append`.
// Parameters: network, sources and targets (distinct ids),
//             source and target (for each row, a position in those lists),
//             cost, trust, intimacy, probability, time (lists, or null), dated, append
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
WITH r, i, CASE WHEN $append THEN properties(r) END AS kept
SET r.cost = coalesce($cost[i], kept.cost), r.trust = coalesce($trust[i], kept.trust),
    r.intimacy = coalesce($intimacy[i], kept.intimacy),
    r.probability = coalesce($probability[i], kept.probability),
    r.time = CASE
      WHEN $time[i] IS NULL THEN kept.time
      WHEN $dated THEN datetime({epochMillis: $time[i]})
      ELSE $time[i]
    END
