"""The ``dblp`` loader: co-authors, from DBLP XML, AMiner releases and tables of papers."""
