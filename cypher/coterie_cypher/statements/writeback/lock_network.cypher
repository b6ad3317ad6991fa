// Takes the lock that orders saves and loads on one network.
// Parameters: network
// Columns: state, attachment. No row if there is no such network.
MATCH (n:CoterieNetwork {name: $network})
SET n.locked = true
REMOVE n.locked
RETURN n.state AS state, n.attachment AS attachment
