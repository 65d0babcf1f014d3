"""Files with ``*Headings``, as Pajek and Infomap have them."""
