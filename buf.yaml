version: v2
modules:
  - path: proto
lint:
  # Names and numbers are fixed by the wire format, so style rules do not apply.
  use:
    - MINIMAL
