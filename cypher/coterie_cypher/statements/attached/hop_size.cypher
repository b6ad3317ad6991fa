// At most how many rows attached/hop would read.
// Parameters: ids
// Columns: edges
MATCH (m:`Label`)
WHERE m.`key` IN $ids
RETURN sum(COUNT { (m)-[:`TYPE`]-() }) AS edges
