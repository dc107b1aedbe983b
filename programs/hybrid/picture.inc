; Plots the three answers to the step, one above the other. Across, a unit is a count of the stopwatch; up, one of the
; converter.

VOLTS_SHOWN = 60
SHOWN       = VOLTS_SHOWN * 16384 / 100

; A panel whose zero line lies that many mm above the pen. What leaves it is drawn along its edge.
        .macro PANEL name, turns, above
        PLOT 0, 1, 1
        PLOT 2, 0, \above
        PLOT 9, 0, 0
        LAP  \name
        TAS  TITLE
        LAP  \turns
        TAS  NEXT
        UNT  DRAW_PANEL
        .endm

PICTURE NOP
        PLOT 1, 1, 0
        PLOT 20, 0, 0
        PLOT 21, 1, 0
        PLOT 22, 3, 0
        PLOT 0, 1, 1
        PLOT 9, -20, -15
        PLOT 2, 0, 0
        PLOT_X_AXIS =10, =20, =0, =10
        PLOT 2, 209, -1
        PLOT 25, 0, "MS"
        PANEL SINGLE_NAME, SINGLE_TURNS, 22
        PANEL FAST_NAME, FAST_TURNS, 58
        PANEL STANDARD_NAME, STANDARD_TURNS, 58
        PLOT 7, 0, 0
        SPR  (PICTURE)

DRAW_PANEL NOP
        PLOT 2, 3, 25
        PLOT_INT 25, =0, TITLE
        PLOT 25, 0, ", VOLTS"
        PLOT 2, 0, -22
        PLOT 0, 1, 0.36667         ; 120 V are 44 mm
        PLOT_Y_AXIS =6, =20, =-VOLTS_SHOWN, =20
        PLOT 0, 0.001, 0.002238
        UNT  _POINT
        PLOT 6, 0, 0
_NEXT   UNT  _POINT
        TEP  TIME
        SUB  =DURATION
        SAM  _NEXT
        PLOT 5, 0, 0
        SPR  (DRAW_PANEL)

_POINT  NOP
        UNT  FETCH
        TEP  SAMPLE
        SUB  =SHOWN
        SAM  _BELOW
        LAP  0
_BELOW  ADD  =2 * SHOWN
        SAP  _ABOVE
        LAP  0
_ABOVE  SUB  =SHOWN
        TAS  SAMPLE
        PLOT_INT 2, TIME, SAMPLE
        SPR  (_POINT)

TITLE   NOP
