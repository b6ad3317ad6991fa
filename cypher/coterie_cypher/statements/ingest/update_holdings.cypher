// Sets the accuracy with which members hold skills.
// Parameters: network, sources and targets (distinct member ids and skill keys),
//             source and target (for each row, a position in those lists), accuracy (or null)
WITH COLLECT {
  UNWIND $sources AS id
  OPTIONAL MATCH (m:CoterieMember {network: $network, id: id})
  USING INDEX SEEK m:CoterieMember(network, id)
  RETURN m
} AS sources, COLLECT {
  UNWIND $targets AS key
  OPTIONAL MATCH (n:CoterieSkill {network: $network, key: key})
  USING INDEX SEEK n:CoterieSkill(network, key)
  RETURN n
} AS targets
UNWIND range(0, size($source) - 1) AS i
WITH i, sources[$source[i]] AS a, targets[$target[i]] AS b
MATCH (a)-[r:HAS_SKILL]->(b)
SET r.accuracy = $accuracy[i]
