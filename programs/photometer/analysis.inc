; The noise and the lines of the SUM of all SCANS so far.

THRESHOLD_SIGMAS = 8

; Prints LA, a sum over the scans, as a mean.
        .macro OUT_MEAN width, places
        TEX  =@23
        GDN  SCANS_FLOATING
        OUT_FIXED \width, \places
        .endm

; The noise is taken from the second differences, in which a smooth film cancels. Their median ignores the few
; that sharp lines make large; for normal noise it is 0.6745 * sqrt(6) = 1.652 standard deviations.
NOISE_ROW NOP
        UNT  DIFFERENCES
        UNT  MEDIAN
        MLT  =1000
        DIV  =1652
        TAS' NOISE
        TEP  SCANS
        SUB  =1
        SUN  _ROW
        OUT_TEXT "SCANS    NOISE"
        OUT_PRINT
_ROW    TEP  SCANS
        TAS  SCANS_FLOATING
        OUT_INT 5
        TEP  NOISE
        OUT_MEAN 9, 1
        OUT_PRINT
        SPR  (NOISE_ROW)

DIFFERENCES NOP
        LAP  SUM
        TAS  _FROM
        LAP  ROUGHNESS
        TAS  _TO
_NEXT   TEP' (_FROM)
        EHA  _FROM
        SUB' (_FROM)
        SUB' (_FROM)
        ADA  1
        TAS  _THIRD
        ADD' (_THIRD)
        TAS' (_TO)
        SAP' _PLUS
        TEM' (_TO)
        TAS' (_TO)
_PLUS   EHA  _TO
        SBA  ROUGHNESS + POINTS - 2
        SUN. _NEXT
        SPR  (DIFFERENCES)
_FROM   NOP
_THIRD  NOP
_TO     NOP

; LA := the largest number that at most half of ROUGHNESS is below, found bit by bit.
MEDIAN  NOP
        TEL  _FOUND
        TEP  =1 << 22
_BIT    TAS  _STEP
        ADD  _FOUND
        TAS  _TRIAL
        LAP  ROUGHNESS
        TAS  _AT
        TEP' =[POINTS - 2] / 2
_NEXT   TEP  (_AT)
        SUB  _TRIAL
        SAP  _ABOVE
        SUB' =1
        SAM' _LOWER
_ABOVE  EHA  _AT
        SBA  ROUGHNESS + POINTS - 2
        SUN. _NEXT
        TEP  _TRIAL
        TAS  _FOUND
_LOWER  TEP  _STEP
        VLR  1
        SUN  _BIT
        TEP  _FOUND
        SPR  (MEDIAN)
_FOUND  DZ   0
_STEP   DZ   0
_TRIAL  DZ   0
_AT     NOP

; A line rises from a valley by more than the threshold, and falls by more than that again.
LIST_LINES NOP
        OUT_PRINT
        TEP  NOISE
        INT_MUL =THRESHOLD_SIGMAS
        SKU  _FITS
        TEP  =MOST_SCANS * MOST_DENSITY
_FITS   ADD  SCANS              ; and one unit, for the rounding of a film with no noise
        TAS  THRESHOLD
        LAP  SUM
        TAS  PLACE

_VALLEY TEP  (PLACE)
        TAS  _LOWEST
_FALLING UNT ADVANCE
        SUB  _LOWEST
        SAM  _VALLEY
        SUB  THRESHOLD
        SAM  _FALLING
        SGN  _FALLING

_TOP    TEP  PLACE
        TAS  TOP_PLACE
_RISING UNT  ADVANCE
        SUB  (TOP_PLACE)
        SAP  _TOP
        ADD  THRESHOLD
        SAP  _RISING
        UNT  LINE_ROW
        SPR  _VALLEY
_LOWEST DZ   0

; LA := the next point of the SUM. Behind the last one it ends LIST_LINES.
ADVANCE NOP
        EHA. PLACE
        SBA  SUM + POINTS
        SGN  _END
        TEP  (PLACE)
        SPR  (ADVANCE)
_END    TEP  LINES
        SUN  (LIST_LINES)
        OUT_TEXT "NO LINE STANDS OUT OF THE NOISE"
        OUT_PRINT
        SPR  (LIST_LINES)

; A line lies midway between the places where it has fallen by the threshold, which noise moves less than its top.
LINE_ROW NOP
        TEP  LINES
        SUN  _ROW
        OUT_TEXT " LINE POSITION  DENSITY"
        OUT_PRINT
_ROW    TEP  LINES
        ADD  =1
        TAS  LINES
        OUT_INT 5
        TEP  TOP_PLACE
        TAS  _LEFT
_BACK   ENA. _LEFT
        TEP  (_LEFT)
        ADD  THRESHOLD
        SUB  (TOP_PLACE)
        SAP  _BACK
        TEP  _LEFT
        SBA  SUM
        ADD  PLACE
        SBA  SUM
        VLR  10
        TEX  =@22               ; halves it
        OUT_FIXED 9, 1
        VLR  1
        VLL  10
        ADA  SUM
        TAS  _MIDDLE
        TEP  (_MIDDLE)
        OUT_MEAN 9, 0
        OUT_PRINT
        SPR  (LINE_ROW)
_LEFT   NOP
_MIDDLE NOP

NOISE     DZ  0                 ; the standard deviation of the SUM
THRESHOLD DZ  0
LINES     DZ  0
PLACE     NOP
TOP_PLACE NOP
SCANS_FLOATING DZ 0
          NOP 23
ROUGHNESS .res POINTS - 2
