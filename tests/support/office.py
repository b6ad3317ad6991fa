"""A made-up network that is small enough to work out by hand.

ann --1-- hub --1-- bob --0-- cy --5-- dee        eve (alone)
"""

import pandas as pd


def frames():
    edges = [("ann", "hub", 1), ("hub", "bob", 1), ("bob", "cy", 0), ("cy", "dee", 5)]
    skills = [
        ("ann", "Python"),
        ("dee", "python"),
        ("bob", "graphs"),
        ("dee", "design"),
        ("cy", "design"),
        ("eve", "law"),
    ]
    members = [("ann", "Ann Example", 30), ("bob", "Bob Example", 40), ("cy", "Cy Example", 50)]
    return {
        "edges": pd.DataFrame(edges, columns=["source", "target", "cost"]),
        "skills": pd.DataFrame(skills, columns=["member", "skill"]),
        "members": pd.DataFrame(members, columns=["id", "name", "age"]),
    }


def load(db, name="office", **replaced):
    return db.load_frames(name, **(frames() | replaced))


def rows(db, cypher, **parameters):
    """A query's rows as a set of tuples, with None for null."""
    frame = db.query(cypher, **parameters).astype(object)
    listed = frame.where(frame.notna(), None).to_numpy().tolist()
    return {tuple(tuple(v) if isinstance(v, list) else v for v in row) for row in listed}


def everything(db):
    """All that is stored, for asserting that nothing changed."""
    nodes = "MATCH (n) RETURN elementId(n), labels(n), properties(n) ORDER BY elementId(n)"
    links = "MATCH ()-[r]->() RETURN elementId(r), type(r), properties(r) ORDER BY elementId(r)"
    return [db.query(cypher).to_numpy().tolist() for cypher in (nodes, links)]
