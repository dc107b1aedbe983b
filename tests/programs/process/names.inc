; Names for the tests of the process elements.
START   = 128                   ; the KUS's control bits
HALF1   = 64
HALF2   = 32
ALL     = 16
LENGTH  = 8
ADDRESS = 4
BAP     = 2
MAP     = 1
COUNTS  = LENGTH + ADDRESS
W1      = 1 << 13               ; words in a pattern
W2      = 1 << 12
W3      = 1 << 11
STATUS  = 16352 + 9             ; where channel 9 reports
PU      = 16368 + 2
SAVE    = 1183                  ; the alarm unit's cells
ENTRY   = 32

        .macro PAUSE n          ; 2 n + 1 core cycles that let no BAP in
        LAP  \n
_TURN   SBA  1
        SUN  _TURN
        .endm

        .macro NOPS n           ; n core cycles
        .res \n
        .endm
