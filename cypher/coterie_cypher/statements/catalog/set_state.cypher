// Marks a network as 'loading' or 'dropping', which makes questions and saves refuse it.
// Parameters: network, state
MERGE (n:CoterieNetwork {name: $network})
SET n.state = $state, n.revision = randomUUID()
