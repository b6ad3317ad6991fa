"""Small files in DBLP's formats. Their authors and papers are made up."""


def paper(key, authors, title, year=2020, mdate="2024-01-01", tag="article"):
    """An author is a name, or a (name, pid) pair."""
    people = "".join(
        f"<author>{a}</author>" if isinstance(a, str) else f'<author pid="{a[1]}">{a[0]}</author>'
        for a in authors
    )
    return (
        f'<{tag} key="{key}" mdate="{mdate}">\n{people}\n'
        f"<title>{title}</title><year>{year}</year>\n</{tag}>\n"
    )


def dump(*records, encoding="ISO-8859-1"):
    head = f'<?xml version="1.0" encoding="{encoding}"?>\n<!DOCTYPE dblp SYSTEM "dblp.dtd">\n'
    return f"{head}<dblp>\n{''.join(records)}</dblp>\n"


def person(name, pid, *records, more=""):
    own = f'<person key="homepages/{pid}"><author pid="{pid}">{name}</author></person>'
    listed = "".join(f"<r>{record}</r>" for record in records)
    return f'<?xml version="1.0"?>\n<dblpperson pid="{pid}">{own}{more}{listed}</dblpperson>\n'


ADA, BO, CLEO = "Ada Made&ouml;p", "Bo Sample 0001", "Cleo Fictive"

SMALL_DUMP = dump(
    paper("conf/a/1", [ADA, BO], "Ranking of <i>Streams</i>.", 2001),
    paper("conf/a/2", [ADA, BO, CLEO], "On the ranking of graphs", 2005),
    paper("conf/a/3", [ADA], "RANKING streams in 2010", 2010),
    paper("conf/b/4", [BO, CLEO], "Privacy-preserving graphs", 2011),
    paper("conf/b/5", [BO, "Dov Once"], "Privacy for the masses", 2012),
    paper("conf/b/6", [CLEO], "Privacy in 2010", 2013),
    '<proceedings key="conf/a/0"><editor>Ed Itor</editor><title>Proceedings</title></proceedings>',
)
