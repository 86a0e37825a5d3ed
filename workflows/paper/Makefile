# The studies of the paper's section 6. Each writes tables and a plot to out/. See docs/validation.md.
studies := bar l_shape elliptic_hole curved_cuts inclusion_plate adaptive_plate
include study.mk
