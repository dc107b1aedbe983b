; What experiments.prosa and ordered.prosa share: all that they do with a word once they know whose it is.
        .include "output.prosa"

LENGTH  = 50                    ; words in a buffer
BLOCKS  = 14                    ; buffers that the experiments fill between them: 8, 4 and 2

SUM     = 0                     ; the cells of an experiment's results
WORDS   = 1
CHECK   = 2

; The on-line work on the word in RA.
        .macro WORK results
        ADD' \results+SUM
        TAS' \results+SUM
        .endm

; Stands in for the disk. It takes the full buffer at the address word in LA, and makes a checksum that depends on
; the order of the words: check := (3 check + word) modulo 2^20.
        .macro HAND_ON results
        TAS  FROM
        LAP  LENGTH
        TAS  TO_GO
_WORD   TEP  \results+CHECK
        VLL  1
        ADD  \results+CHECK
        ADD  (FROM)
        UND  =0xFFFFF
        TAS  \results+CHECK
        EHA  FROM
        ENA  TO_GO
        SUN. _WORD
        TEP  \results+WORDS
        ADD  =LENGTH
        TAS  \results+WORDS
        .endm

        .macro SHOW results
        OUT_TEXT "\results"
        OUT_TAB 11
        TEP  \results+SUM
        OUT_INT 8
        TEP  \results+WORDS
        OUT_INT 8
        TEP  \results+CHECK
        OUT_INT 10
        OUT_PRINT
        .endm

FINISH  OUT_TEXT "EXPERIMENT     SUM    KEPT  CHECKSUM"
        OUT_PRINT
        SHOW DETECTOR
        SHOW MAGNET
        SHOW OVEN
        MA   ENDE

DETECTOR .res 3
MAGNET  .res 3
OVEN    .res 3
FROM    NOP
TO_GO   NOP
