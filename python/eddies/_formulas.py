"""Text that a spreadsheet would run. Tables are written with an apostrophe before it."""

# Text that already starts with an apostrophe gets one more, so that no two labels become one.
FORMULA = r"^['\s]*(?:[=+\-@＝＋－＠]|\\[tr])"  # noqa: RUF001
