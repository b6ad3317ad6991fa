// Deletes a network's own record, once all else of it is gone.
// Parameters: network
MATCH (n:CoterieNetwork {name: $network})
DETACH DELETE n
