// An id names one member of a network.
CREATE CONSTRAINT coterie_member_key IF NOT EXISTS
FOR (m:CoterieMember) REQUIRE (m.network, m.id) IS UNIQUE
