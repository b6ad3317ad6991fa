"""The ``siot`` loader: the Santander Social Internet of Things data set."""
