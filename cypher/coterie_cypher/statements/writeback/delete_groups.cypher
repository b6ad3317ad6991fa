// Deletes the groups saved under one name in one network.
// Parameters: network, name
MATCH (g:Coterie {name: $name})
WHERE g.network = $network
DETACH DELETE g
