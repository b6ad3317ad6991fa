// How many rows extract/hop would read. It counts from stored degrees, and reads no edge.
// Parameters: network, ids
// Columns: edges
UNWIND $ids AS id
MATCH (m:CoterieMember {network: $network, id: id})
USING INDEX SEEK m:CoterieMember(network, id)
RETURN sum(COUNT { (m)-[:TIED_TO]-() }) AS edges
