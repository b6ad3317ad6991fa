// A network's skills, the most widely held first.
// Parameters: network
// Columns: skills, holders (parallel lists)
MATCH (s:CoterieSkill {network: $network})
WITH coalesce(s.name, s.key) AS skill, COUNT { (s)<-[:HAS_SKILL]-() } AS holding
WHERE holding > 0 AND skill IS NOT NULL
WITH skill, holding ORDER BY holding DESC, skill
RETURN collect(skill) AS skills, collect(holding) AS holders
