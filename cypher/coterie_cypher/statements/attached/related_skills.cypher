// The holders of some skills that members are related to.
// Parameters: mapping, spellings
// Columns: skill, ids
MATCH (s:`SkillLabel`)
WITH s, s[$mapping.skill_key] AS skill
WHERE skill IN $spellings
MATCH (s)-[:`SKILL_TYPE`]-(m:`Label`)
RETURN skill, collect(m.`key`) AS ids
