; NOTE n appends the octal digit n to cell LOG, so that a test sees in which order its programs ran.

        .macro NOTE digit
        TEP  LOG
        VLL  3
        ADD  =\digit
        TAS  LOG
        .endm

; Waits for a transfer, and stores its status and its count.
        .macro AWAIT call, result
        MA   EXWA = \call
        TAS  \result
        TAS' \result + 1
        .endm

; Stores the seconds and tenths of the time of day, as 64 * seconds + tenths.
        .macro WHEN cell
        MA   ZEIT
        UND  =0o7777
        TAS  \cell
        .endm
