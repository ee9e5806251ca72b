"""A form for any input schema, which works without JavaScript.

A `draft` holds every input as it was typed, in `entries`, and travels in one hidden field. So a
page shows only as much as `layout` has room for, and nothing on or off it is lost. A button's
`actions` alter the draft, and `reading` turns it back into inputs.
"""
