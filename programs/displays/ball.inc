; The track ball of modes.prosa. The element gives only a place, so the dot is worked out from the picture's words.

; Tells where the ball is, if that or its dot has changed and the 8150 is free.
TELL_BALL NOP
        IF_SCREEN_BUSY (TELL_BALL)
        READ_BALL BALL
        TEP  BALL
        VLR  13
        TAS  BALL_X
        TEP  BALL
        VLR  3
        UND  =1023
        TAS  BALL_Y
        TEP  =2048
        TAS  DISTANCE
        UNT  (FIND)
        TEP  BALL
        SUB  TOLD_BALL
        SUN  _TELL
        TEP  FOUND
        SUB  _TOLD_DOT
        SGN  (TELL_BALL)
_TELL   TEP  BALL
        TAS  TOLD_BALL
        OUT_TEXT "§EBALL AT X "
        TEP  BALL_X
        OUT_INT 0
        OUT_TEXT ", Y "
        TEP  BALL_Y
        OUT_INT 0
        TEP  BALL               ; a dark dot is none, and a moving one may have left since the last sweep
        UND  =1
        SGN  _BESIDE
        TEP  DISTANCE
        SUN  _BESIDE
        OUT_TEXT "§FON DOT "
        SPR  _DOT
_BESIDE OUT_TEXT "§FBESIDE DOT "
_DOT    TEP  FOUND
        TAS  _TOLD_DOT
        UNT  WRITE_DOT
        UNT  SEND
        SPR  (TELL_BALL)
_TOLD_DOT DZ 0

WRITE_DOT NOP
        TEP  LENGTH
        SBA  1 + SIDE * SIDE
        SUN  _SINGLE
        TEP  FOUND
        UND  =SIDE - 1
        OUT_INT 0
        OUT_TEXT " OF ROW "
        TEP  FOUND
        INT_DIV =SIDE
        SPR  _NUMBER
_SINGLE TEP  FOUND
_NUMBER OUT_INT 0
        TEP  PICTURE
        SUB  =POINTS
        SGN  (WRITE_DOT)        ; its word is only its place
        OUT_TEXT ", VALUE "
        TEP  FOUND
        UNT  WORD_OF
        OUT_INT 0
        SPR  (WRITE_DOT)

WORD_OF NOP                     ; the dot LA
        VLL  10
        ADA  DATA
        TAS  _AT
        TEP  (_AT)
        SPR  (WORD_OF)
_AT     NOP

; The dot CANDIDATE lies at x = LA, y = RA. It becomes FOUND if it is the nearest so far, across plus up.
CONSIDER NOP
        SUB  BALL_X
        SAP  _ACROSS
        KPL
        ADD  =1
_ACROSS TAS  _SUM
        SUB' BALL_Y
        SAP' _UP
        KPL'
        ADD' =1
_UP     ADD' _SUM
        SUB' DISTANCE
        SAP' (CONSIDER)
        ADD' DISTANCE
        TAS' DISTANCE
        TEP  CANDIDATE
        TAS  FOUND
        SPR  (CONSIDER)
_SUM    DZ   0

FIND_POINT NOP
        TEP  =FIGURE_DOTS - 1
_MORE   TAS  CANDIDATE
        UNT  WORD_OF
        VDR  13
        VLR' 14
        UNT  CONSIDER
        TEP  CANDIDATE
        SUB  =1
        SAP. _MORE
        SPR  (FIND_POINT)

FIND_IN_CURVE NOP               ; the dot above or below the ball
        TEP  BALL_X
        TAS  CANDIDATE
        UNT  WORD_OF
        VDR  24
        TEP  BALL_X
        UNT  CONSIDER
        SPR  (FIND_IN_CURVE)

PITCH   = 512 / SIDE            ; of an isometric curve

FIND_IN_SURFACE NOP             ; of each curve, the dot above or below the ball; the front one hides others
        LAP  0
_CURVE  TAS  _ROW
        INT_MUL =SLANT_X
        TAS  _LEFT
        TEP  BALL_X
        ADD  =PITCH / 2
        SUB  _LEFT
        SAM  (FIND_IN_SURFACE)  ; this curve and all behind it begin right of the ball
        INT_DIV =PITCH
        SUB  =SIDE - 1
        SAM  _INSIDE
        LAP  0
_INSIDE ADD  =SIDE - 1
        TAS  _COLUMN
        TEP  _ROW
        INT_MUL =SIDE
        ADD  _COLUMN
        TAS  CANDIDATE
        UNT  WORD_OF
        VLR  1
        TAS  _Y
        TEP  _ROW
        INT_MUL =SLANT_Y
        ADD  _Y
        TAS  _Y
        TEP  _COLUMN
        INT_MUL =PITCH
        ADD  _LEFT
        TEP' _Y
        UNT  CONSIDER
        TEP  _ROW
        ADD  =1
        UND  =SIDE - 1
        SUN. _CURVE
        SPR  (FIND_IN_SURFACE)
_ROW    DZ   0
_COLUMN DZ   0
_LEFT   DZ   0
_Y      DZ   0

FIND_IN_RASTER NOP              ; each dot is the middle of a square of 16
        TEP  BALL_X
        VLR  4
        TAS  CANDIDATE
        TEP  BALL_Y
        VLR  4
        VLL  6
        ADD  CANDIDATE
        TAS  CANDIDATE
        TEP  BALL_X
        UND  =~15
        ADD  =8
        TEP' BALL_Y
        UND' =~15
        ADD' =8
        UNT  CONSIDER
        SPR  (FIND_IN_RASTER)

BALL    DZ   0
BALL_X  DZ   0
BALL_Y  DZ   0
TOLD_BALL DZ 0
CANDIDATE DZ 0
FOUND   DZ   0
DISTANCE DZ  0
