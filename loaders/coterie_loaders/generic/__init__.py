"""The ``tables`` loader: any network, from tables and from common graph formats."""
