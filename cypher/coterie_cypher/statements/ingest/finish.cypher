// Publishes a load, or an attachment.
// Parameters: network, record (the properties to set; a null removes one)
MERGE (n:CoterieNetwork {name: $network})
SET n += $record, n.state = 'ready', n.revision = randomUUID(), n.loaded_at = datetime()
