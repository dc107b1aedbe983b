; The KEEP macros store results one behind the other, so that one expectation lists a whole SECTION.
        .macro KEEP_LA
        TAS  (NEXT_RESULT)
        UNT  KEPT
        .endm

        .macro KEEP_BOTH            ; LA, then RA
        KEEP_LA
        TAS' (NEXT_RESULT)
        UNT  KEPT
        .endm

        .macro KEEP_FLOAT           ; LA, then ER as a number
        KEEP_LA
        TAX  (NEXT_RESULT)
        TEP  (NEXT_RESULT)
        VAR  10
        KEEP_LA
        .endm

        .macro KEEP_FLAG            ; 1 if LA's overflow flag was set
        LAP  0
        SKU  _CLEAR
        TEP  =1
_CLEAR  KEEP_LA
        .endm

        .macro SECTION name         ; the following results go to a row with this name
        LAP  \name
        TAS  NEXT_RESULT
        SPR  _BEHIND
\name   .res 40
_BEHIND .endm

        SPR  KEEP_END
KEPT    NOP
        EHA  NEXT_RESULT
        SPR  (KEPT)
NEXT_RESULT NOP
KEEP_END
