; What an exercise works with.
;
; An exercise is a step that its line's program does at each tick and after each interrupt. A step has no `.` and
; no ORG call, so nothing comes between its instructions, and all six can share the cells and subroutines here.
; It ends with a jump to STEP_DONE.

PANELS  = 9                     ; the channel
LINES   = 6
TICKS_A_SECOND = 10
REPLUGGED = 1 << 23
FULL_SCALE = 2048               ; 10 V

ROW_1   = 1                     ; input words; the switches of row 1 interrupt
ROW_2   = 2
ROW_3   = 3
KNOBS   = 3                     ; plus the knob's number, from 1
LAST_INPUT = KNOBS+40
LAMPS   = 1                     ; output words
METERS  = 1                     ; plus the meter's number, from 1
LAST_OUTPUT = METERS+12

; An exercise's head. The input words from `first` to `last` come from its apparatus, and not from a hand.
        .macro EXERCISE step, begin, first, last
        SPR  \step
        SPR  \begin             ; when its panel has been plugged
        DZ   \first, \last
        .endm
BEGIN_ENTRY = 1
SENSORS_ENTRY = 2

; Set for each step.
LINE    NOP
PANEL   DZ   0
SWITCHES DZ  0                  ; row 1 as it stands
PRESSED DZ   0                  ; those that have gone on since the last step
TICKED  DZ   0                  ; 0 if only an interrupt has caused this step
TICKS   DZ   0                  ; since power-on

        .macro GET word         ; LA := that input
        LAP  \word
        UNT  FETCH
        .endm

        .macro GET_PLUS word    ; the same, but 0 for a negative one
        GET  \word
        SAP  _PLUS
        LAP  0
_PLUS   .endm

        .macro PUT word         ; puts LA out, and keeps it
        LAP' \word
        UNT  DRIVE
        .endm

        .macro IF_ANY cell, bits, target
        TEP  \cell
        UND  =\bits
        SUN  \target
        .endm

        .macro IF_NONE cell, bits, target
        TEP  \cell
        UND  =\bits
        SGN  \target
        .endm

        .macro SET cell, operand
        TEP  \operand
        TAS  \cell
        .endm

        .macro RAISE cell       ; by 1; LA is the new value
        TEP  \cell
        ADD  =1
        TAS  \cell
        .endm

        .macro LIGHT cell, bits
        TEP  \cell
        ODR  =\bits
        TAS  \cell
        .endm

        .macro SCALE times, by  ; LA := LA * times / by, a half rounded away from zero
        VAL  1
        MLT  \times
        DIV  \by
        VDL  24
        SAM  _HALVE
        ADD  =1
_HALVE  VAR  1
        .endm

        .macro IN_UNITS full    ; LA := what a reading means, if 10 V mean `full`
        SCALE =\full, =FULL_SCALE
        .endm

FETCH   NOP
        ADD  LINE
        TAS  _CHOSEN
        EA0  (_CHOSEN)
        EV0  _VALUE
        TEP  _VALUE
        SPR  (FETCH)
_CHOSEN NOP
_VALUE  DZ   0

DRIVE   NOP
        ADD' LINE
        TAS' _CHOSEN
        TAS  _VALUE
        EA1  (_CHOSEN)
        EV0  _VALUE
        SPR  (DRIVE)
_CHOSEN NOP
_VALUE  DZ   0

ALL_OFF NOP
        SET  _WORD, =@LAST_OUTPUT
_NEXT   LAP  0
        PUT  (_WORD)
        ENA  _WORD
        SUN  _NEXT
        SPR  (ALL_OFF)
_WORD   NOP
