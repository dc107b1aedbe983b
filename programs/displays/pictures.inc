; The four pictures of modes.prosa, each made in DATA from a table of sines and one of a bell curve.

TURN     = 512                  ; entries of SINES
BELL_END = 128                  ; entries of BELL; its standard deviation is 32
SIDE     = 64

; SINES+k := 480 sin(2 pi k / TURN), and BELL+k := 1024 exp(-k^2 / 2048).
MAKE_TABLES NOP
        LAP  SINES
        TAS  P
_SINE   SBA  SINES
        TEX  =@13               ; with this exponent, an address word is a floating number
        GMN  _ANGLE
        FLT_SIN
        GMN  _SWING
        FLT_ROUND
        TAS  (P)
        EHA  P
        TEP' P
        SBA' SINES + TURN
        SUN'. _SINE
_BELL   SBA  BELL
        TEX  =@13
        FLT_STORE _K
        GMN  _K
        GDN  _SPREAD
        FLT_EXP
        GMN  _TOP
        FLT_ROUND
        TAS  (P)
        EHA  P
        TEP' P
        SBA' BELL + BELL_END
        SUN'. _BELL
        SPR  (MAKE_TABLES)
_ANGLE  GK   0.0122718463       ; 2 pi / TURN
_SWING  GK   480
_SPREAD GK   -2048
_TOP    GK   1024
_K      GK   0
SINES   .res TURN
BELL    .res BELL_END

SINE_OF NOP                     ; LA, in entries
        UND  =TURN - 1
        VLL  10
        ADA  SINES
        TAS  _AT
        TEP  (_AT)
        SPR  (SINE_OF)
_AT     NOP

BELL_OF NOP                     ; LA, in entries and with either sign
        SAP  _PLUS
        KPL
        ADD  =1
_PLUS   SUB  =BELL_END
        SAP  _FAR
        ADD  =BELL_END
        VLL  10
        ADA  BELL
        TAS  _AT
        TEP  (_AT)
        SPR  (BELL_OF)
_FAR    LAP  0
        SPR  (BELL_OF)
_AT     NOP

        .macro SCALE_BY operand ; LA := LA * operand / 1024, rounded down
        MLT  \operand
        VDL  14
        .endm

; ---- Points: x = sin(3 t + phase), y = sin(2 t). Each call moves the phase on.

FIGURE_DOTS = 256

FIGURE  NOP
        TEP  PHASE
        ADD  =2
        TAS  PHASE
        LAP  DATA
        TAS  P
        LAP  0
_DOT    TAS  _T
        ADD  _T
        UNT  SINE_OF
        ADD  =512
        VLL  3
        ADD  =7                 ; the brightest
        TAS  _LOW
        TEP  _T
        ADD  _T
        ADD  _T
        ADD  PHASE
        UNT  SINE_OF
        ADD  =512
        VLL  13
        ADD  _LOW
        TAS  (P)
        EHA  P
        TEP  _T
        ADD  =TURN / FIGURE_DOTS
        UND  =TURN - 1
        SUN. _DOT
        SPR  (FIGURE)
_T      DZ   0
_LOW    DZ   0
PHASE   DZ   0

; ---- The curve: eight periods of a cosine under a bell.

PACKET  NOP
        LAP  DATA
        TAS  P
        TEM  =512
_DOT    TAS  _X
        INT_DIV =4
        UNT  BELL_OF
        TAS  _ENVELOPE
        TEP  _X
        VLL  2
        ADD  =TURN / 4
        UNT  SINE_OF
        SCALE_BY _ENVELOPE
        ADD  =512
        TAS  (P)
        EHA  P
        TEP  _X
        ADD  =1
        TEP' P
        SBA' DATA + 1024
        SUN'. _DOT
        SPR  (PACKET)
_X      DZ   0
_ENVELOPE DZ 0

; ---- The surface and the raster are sums of hills.

; Adds a hill at that column and row. Its standard deviations are 32 / steep_x and 32 / steep_y; 0 makes a ridge.
        .macro HILL column, row, steep_x, steep_y, height
        TEP  =\steep_x
        TAS  STEEP
        TEP  =-[\column] * \steep_x
        UNT  MAKE_PROFILE
        TEP  =\steep_y
        TAS  STEEP
        TEP  =-[\row] * \steep_y
        TEP' =\height
        UNT  ADD_ROWS
        .endm

MAKE_PROFILE NOP                ; PROFILE+k := the bell at LA + k * STEEP
        LAP' PROFILE
        TAS' Q
_MORE   TAS  _PLACE
        UNT  BELL_OF
        TAS  (Q)
        TEP  _PLACE
        ADD  STEEP
        EHA' Q
        SBA' PROFILE + SIDE
        SUN'. _MORE
        SPR  (MAKE_PROFILE)
_PLACE  DZ   0

ADD_ROWS NOP                    ; row k gets PROFILE, times RA, times the bell at LA + k * STEEP
        TAS' _HEIGHT
        LAP' DATA
        TAS' P
_ROW    TAS  _PLACE
        UNT  BELL_OF
        SCALE_BY _HEIGHT
        SGN  _FLAT
        TAS  _CREST
        LAP  PROFILE
        TAS  Q
_CELL   TEP  (Q)
        SCALE_BY _CREST
        ADD  (P)
        SAP  _STORE
        LAP  0                  ; a negative word would be a control word
_STORE  TAS  (P)
        EHA  P
        EHA  Q
        SBA  PROFILE + SIDE
        SUN. _CELL
        SPR  _NEXT
_FLAT   TEP  P
        ADA  SIDE
        TAS  P
_NEXT   TEP  _PLACE
        ADD  STEEP
        TEP' P
        SBA' DATA + SIDE * SIDE
        SUN'. _ROW
        SPR  (ADD_ROWS)
_HEIGHT DZ   0
_CREST  DZ   0
_PLACE  DZ   0
STEEP   DZ   0
PROFILE .res SIDE

SLANT_X = 8                     ; from one curve to the next
SLANT_Y = 10

SURFACE NOP
        HILL 16, 20, 6, 7, 900
        HILL 48, 30, 6, 8, 560
        HILL 0, 58, 0, 14, 130
        SPR  (SURFACE)

GREY_RANGE = 7                  ; so 0 to 1023 give the eight steps of brightness

GLAND   NOP
        HILL 20, 34, 6, 3, 860
        HILL 44, 35, 6, 3, 860
        HILL 32, 24, 5, 8, 420
        HILL 45, 38, 10, 9, -950
        LAP  DATA
        TAS  P
_NOISE  TEP  _RANDOM            ; stands for the scatter of the counts
        MLT  =1664525
        ADD' =12345
        TAS' _RANDOM
        VLR' 24 - GREY_RANGE
        ADD' (P)
        ADD' =8                 ; the background
        TAS' (P)
        EHA  P
        SBA  DATA + SIDE * SIDE
        SUN. _NOISE
        SPR  (GLAND)
_RANDOM DZ   1970
