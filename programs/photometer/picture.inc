; Plots the last scan above the mean of all, to one scale.

TICKS   = 4                     ; up a panel, which is 70 mm high

PICTURE NOP
        UNT  CHOOSE_SCALE
        PLOT 1, 1, 0
        PLOT 20, 0, 0
        PLOT 21, 1, 0
        PLOT 22, 3, 0
        PLOT 0, 1, 1
        PLOT 9, -25, -15

        PLOT 2, 3, 73
        OUT_TEXT "DENSITY, MEAN OF "
        TEP  SCANS
        OUT_INT 0
        OUT_CLOSE
        PLOT_INT 25, =0, =@OUT_BUFFER
        PLOT 2, 207, -1
        PLOT 25, 0, "STEPS"
        LAP  SUM
        TAS  CURVE
        TEP  SCANS
        UNT  DRAW_PANEL

        PLOT 2, 0, 92
        PLOT 9, 0, 0
        PLOT 2, 3, 73
        PLOT 25, 0, "DENSITY, ONE SCAN"
        TEP  FULL
        TAS  CURVE
        TEP  =1
        UNT  DRAW_PANEL
        PLOT 7, 0, 0
        SPR  (PICTURE)

; TICK := the least of 1, 2, 5, 10, 20, ... whose TICKS hold both curves.
CHOOSE_SCALE NOP
        LAP  SUM
        TAS  _MEAN
        TEP  FULL
        TAS  _ONE
_POINT  TEP  (_MEAN)
        ADD  SCANS
        SUB  =1
        INT_DIV SCANS
        UNT  _HOLD
        TEP  (_ONE)
        UNT  _HOLD
        EHA  _ONE
        EHA  _MEAN
        SBA  SUM + POINTS
        SUN. _POINT
        SPR  (CHOOSE_SCALE)

_HOLD   NOP
        TAS  _VALUE
_AGAIN  TEP  (_CHOICE)
        TAS  TICK
        MLT  =TICKS
        SUB' _VALUE
        SAP' (_HOLD)
        EHA  _CHOICE
        SPR  _AGAIN
_MEAN   NOP
_ONE    NOP
_VALUE  DZ   0
_CHOICE NOP  *+1
        DZ   1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000

; Draws the axes and the CURVE, which is the sum of LA scans. It is entered and left with a unit of 1 mm.
DRAW_PANEL NOP
        INT_MUL TICK
        TAS  _PER_TICK
        FLT_CONST 17.5          ; mm a tick
        GDN  _PER_TICK
        FLT_STORE _UP
        PLOT 2, 0, 0
        PLOT_AT 0, _ACROSS, _UP
        PLOT_X_AXIS =10, =POINTS / 10, =0, =POINTS / 10
        PLOT_Y_AXIS =TICKS, _PER_TICK, =0, TICK
        TEL  _X
        PLOT_INT 2, _X, (CURVE)
        PLOT 6, 0, 0
_NEXT   PLOT_INT 2, _X, (CURVE)
        EHA  CURVE
        TEP  _X
        ADD  =1
        TAS  _X
        SUB  =POINTS
        SUN  _NEXT
        PLOT 5, 0, 0
        PLOT 0, 1, 1
        SPR  (DRAW_PANEL)
_PER_TICK DZ 0
        NOP  23
_ACROSS GK   0.2
_UP     GK   0
_X      DZ   0

CURVE   NOP
TICK    DZ   0
