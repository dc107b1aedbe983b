; The frame of a bare test: it starts at GO, and a BAP only ends the wait of STP.

        .bare
        .start GO
        DZ   0, 0, 0
        SPR. (0)

; Waits for a report, and stores its status as a number.
        .macro AWAIT channel, status
        STP.
        TEL  16368 + \channel / 4
        TEL  16352 + \channel
        VLR  18
        TAS  \status
        .endm

; Moves one block. Its status goes to cell result, and its count to the next cell.
        .macro BLOCK mode, channel, first, length, result
        \mode CH[\channel]
        EV0  \first
        EV2  \result + 1
        EV1  \length
        AWAIT \channel, \result
        .endm

; Moves one block, and stores how many milliseconds it took, to the nearest.
        .macro TIMED mode, channel, first, length, result
        \mode CH[\channel]
        EV0  \first
        EV1  \length
        TEP' =0
_POLL   ADD' =45                    ; a turn is 30 cycles
        VLL  48
        VLL  44
        EPR  CH[\channel]
        SPR  _POLL
        ADD' =500
        TEP  =0
        DIV  =1000
        TAS' \result
        .endm

DONE    = 32
MEDIUM_END = 16
NOT_READY = 8
DATA_ERROR = 4
TOO_LONG = 1
NEW_LINE = 62
END_MARK = 63
