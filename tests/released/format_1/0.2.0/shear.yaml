# How to read this input. Edit it, and give it to any command with --config.

forces: ["building-etabs.xlsx"]
units: si

map:
  # "section": "section"
  # "member": "member"
  # "from": "from[m]"
  # "to": "to[m]"
  # "bw": "bw[mm]"
  # "h": "h[mm]"
  # "cover": "cover[mm]"
  # "As": "As[mm²]"
  # "As_top": "As_top[mm²]"
  # "stirrups": "stirrups"
  # "fck": "fck[MPa]"
  # "fy": "fy[MPa]"
  # "fyw": "fyw[MPa]"
  # "direct_support": "direct_support"

set:

ignore:
