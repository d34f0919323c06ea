"""CrossHair on the functions that the markers and the decoder really run. `contracts` states, `checker` decides."""
