; The commands and control words of the ASG 34.
ASG     = CH[12]

CONTROL   = 1 << 23
POINTS    = CONTROL
CURVE     = CONTROL | 1 << 21 | 5 << 18         ; of 1024 points
ISOMETRIC = CONTROL | 2 << 21 | 1 << 18         ; of 64 x 64
RASTER    = CONTROL | 3 << 21 | 1 << 18
RANGE_AT  = 12

        .macro REFRESH_FROM first, length
        EA0  ASG
        EV0  \first
        EV1  \length
        .endm

        .macro READ_BALL cell
        EA2  ASG
        EV0  \cell
        .endm
