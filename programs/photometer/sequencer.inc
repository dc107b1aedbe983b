; The sequencer's instructions, by the names of Englmeier's figure 5. A program that uses them needs an .origin,
; since the loader cannot adjust their addresses.

SEQUENCER = 9

; Conditions of SB, in bits 15 to 21. The last three are asked of the slides that OF_X and OF_Y choose.
NOT_DECIMAL  = 1 << 9
COUNTER_ZERO = 1 << 8
OF_X         = 1 << 7
OF_Y         = 1 << 6
END_CONTACT  = 1 << 5
ZERO_CONTACT = 1 << 4
AT_ZERO      = 1 << 3

; Commands of KB, in bits 1 to 13.
MEASURE          = 1 << 23
CLEAR_COUNTER    = 1 << 22
RESET_CONTACTS   = 1 << 21
INDEXER_MEASURES = 1 << 20
INDEXER_MOVES    = 1 << 19
COUNT            = 1 << 18
STEP_X           = 1 << 17
STEP_Y           = 1 << 16
MOTORS_OFF       = 1 << 15
X_FORWARDS       = 1 << 14
X_BACKWARDS      = 1 << 13
Y_FORWARDS       = 1 << 12
Y_BACKWARDS      = 1 << 11

FIVE_MS = 32                    ; ticks of the quartz

        .macro END
        DZ   0
        .endm

        .macro SP target
        DZ   [\target] << 10 | 1
        .endm

        .macro LM cell          ; measurements go to this cell and those behind it
        DZ   [\cell] << 10 | 2
        .endm

        .macro SL count         ; minus the turns of a loop
        DZ   [[\count] & 0xFFFF] << 8 | 3
        .endm

        .macro SL_DECIMAL steps ; 0 to 9999, for the indexer
_N      = \steps
        SL   _N / 1000 << 12 | _N / 100 % 10 << 8 | _N / 10 % 10 << 4 | _N % 10
        .endm

        .macro SB conditions, target
        DZ   [\target] << 10 | [\conditions] | 4
        .endm

        .macro KB commands
        DZ   [\commands] | 5
        .endm

        .macro ZZ ticks         ; 1 to 32, of 156.25 us
        DZ   [-[\ticks] & 31] << 19 | 6
        .endm

        .macro IN
        DZ   7
        .endm

; For the CPU: starts the sequencer with the SP in that cell. It changes LA.
        .macro START_SEQUENCER jump
        TEP  \jump
        TAS  16352 + SEQUENCER
        EA0  CH[SEQUENCER]
        .endm
