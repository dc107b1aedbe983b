; Runs the sequencer from the jump at FIRST, and keeps its status.
        .origin 2000
        .include "../../../programs/photometer/sequencer.inc"
        START_SEQUENCER FIRST
        MA   P3WA = SEQUENCER
        TAS  STATUS
        MA   ENDE
STATUS  DZ   0

; Ends the sequencer's program unless the conditions hold, or unless they do not. Each that passes leaves a measurement.
        .macro HOLDS conditions
        SB   \conditions, _YES
        END
_YES    KB   MEASURE
        .endm

        .macro FAILS conditions
        SB   \conditions, _YES
        KB   MEASURE
        SP   _ON
_YES    END
_ON     .endm
