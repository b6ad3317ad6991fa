// How skills are spelt in members' lists. Any other value than a list comes wrapped in a list.
// Parameters: mapping
// Columns: skill, holder (one member who has it)
MATCH (m:`Label`)
WITH m, m[$mapping.skills] AS listed
UNWIND CASE WHEN listed IS :: LIST<ANY> THEN listed ELSE [[listed]] END AS skill
RETURN skill, min(m.`key`) AS holder
