; Englmeier's figure 3 in the photometer's code: SB stands for his UB and SP, and a measurement for his stored contacts.
        .include "run.inc"
FIRST   SP   _GO
_GO     LM   SEEN
        KB   X_FORWARDS
        SL   -1000
NSCHR   SB   COUNTER_ZERO | OF_X | END_CONTACT, FIN
        KB   STEP_X | COUNT
        ZZ   FIVE_MS
        SP   NSCHR
FIN     KB   MEASURE
        KB   MOTORS_OFF
        END
SEEN    DZ   0
