// Makes members again of those who had left the data and are back.
// Parameters: network, ids
UNWIND $ids AS id
MATCH (m:CoterieFormerMember {network: $network, id: id})
USING INDEX SEEK m:CoterieFormerMember(network, id)
REMOVE m:CoterieFormerMember
SET m:CoterieMember
