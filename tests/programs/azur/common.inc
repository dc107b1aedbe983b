; For the tests of the frame synchroniser. The P1K is on channel 9, the P3 on 10 and the synchroniser on 11.
        .macro STATUS cell
        EA2  CH[11]
        EV0  \cell
        .endm

        .macro SETUP sync, words, tolerance
        EA1  CH[11]
        EV0  =\sync
        EV1  \words
        EV2  \tolerance
        .endm

AZUR    = 0o01206337
