; Gathers the spectrum and times the measurement. The increment units do the counting; this only watches them.

        .macro COUNT_OF cell
        LAP  \cell
        UNT  COUNT
        .endm

; Leaves the seconds up to the last count, or to the preset time, in REAL and LIVE.
GATHER  NOP
_ROUND  TEP  CLOCK              ; behind a tick the pulser is half a period away, so the two are read as a pair
        TAS  N
_TICK   TEP  CLOCK
        SUB  N
        SGN. _TICK
        COUNT_OF CLOCK
        GDN  THOUSAND
        FLT_STORE NOW
        COUNT_OF PULSER
        GDN  THOUSAND
        FLT_STORE PULSED
        TEP  PRESET
        SGN  _LOOK
        FLT_LOAD NOW
        GSN  PRESET
        SAM  _LOOK
        UNT  KEEP_TIMES
        SPR  _END
_LOOK   UNT  NEW_COUNTS
        SGN  _STILL
        ADD  _UNCARRIED
        TAS  _UNCARRIED
        UNT  KEEP_TIMES
        TEP  _UNCARRIED
        VLR  22                 ; no cell may gain 2^23 unseen
        SGN  _ROUND
        TEL  _UNCARRIED
        UNT  SURVEY
        SPR  _ROUND
_STILL  FLT_LOAD NOW
        GSN  REAL
        GSN  SILENCE
        SAM  _ROUND
_END    EA7  UNIT
        UNT  SURVEY
        SPR  (GATHER)
_UNCARRIED DZ 0

KEEP_TIMES NOP
        FLT_LOAD NOW
        FLT_STORE REAL
        FLT_STORE LIVE
        GSN  PULSED
        SAM  (KEEP_TIMES)       ; the detector has strayed into the pulser's cell
        FLT_LOAD PULSED
        FLT_STORE LIVE
        SPR  (KEEP_TIMES)

; LA := the counts since the last call. The sum may wrap round; its growth is still right.
NEW_COUNTS NOP
        LAP  SPECTRUM
        TAS  P
        TEM  _SUM
_MORE   .repeat 16
        ADD  (P)
        EHA' P
        .endr
        SUB' =@SPECTRUM + CHANNELS
        SUN'. _MORE
        TAS  N
        ADD  _SUM
        TAS  _SUM
        TEP  N
        SPR  (NEW_COUNTS)
_SUM    DZ   0

; Brings every channel's carry up to date, and finds the total and the FULLEST channel's count.
SURVEY  NOP
        TEL  TOTAL_HIGH
        TEL  TOTAL_LOW
        LAP  SPECTRUM
_MORE   UNT  COUNT
        FLT_STORE X
        GSN  FULLEST
        SAM  _ADD
        FLT_LOAD X
        FLT_STORE FULLEST
_ADD    TEP  LOW
        ADD  TOTAL_LOW
        TAS  N
        UND  =LOW_BITS
        TAS  TOTAL_LOW
        TEP  N
        VLR  23
        ADD  HIGH
        ADD  TOTAL_HIGH
        TAS  TOTAL_HIGH
        EHA  CELL
        SUB  =@SPECTRUM + CHANNELS
        SGN  (SURVEY)
        TEP  CELL
        SPR. _MORE

; The count in the cell whose address word is in LA: floating, and exactly as HIGH * 2^23 + LOW.
; HIGH is its carry, half a word of CARRIES, which counts the changes of the cell's first bit.
COUNT   NOP
        TAS  CELL
        UND  =@1
        SGN  _EVEN
        LAP  12
_EVEN   TAS  _SHIFT
        TEP  CELL
        SBA  SPECTRUM
        VLR  11
        VLL  10
        ADA  CARRIES
        TAS  _CARRY
        TEP  (_CARRY)
        VLR  (_SHIFT)
        UND  =4095
        TAS  HIGH
        TEP  (CELL)
        TAS  LOW
        VLR  23
        ADD  HIGH
        UND  =1
        SGN  _SAME
        TEP' HIGH
        ADD' =1
        TAS' HIGH
        VLL  (_SHIFT)
        ADD  (_CARRY)
        TAS  (_CARRY)
_SAME   TEP  LOW
        UND  =LOW_BITS
        TAS  LOW
        TEX  LOW + 1
        GAN  HIGH
        SPR. (COUNT)
_CARRY  NOP
_SHIFT  NOP

PRINT_TIMES NOP
        OUT_TEXT "COUNTS       "
        TEP' TOTAL_LOW
        VLL' 1
        TEP  TOTAL_HIGH
        VDR  1
        DIV  =1000000
        SGN' _SHORT
        TAS  N
        VDL  24
        OUT_INT 6
        TEP  N
        OUT_INT_ZEROS 6
        SPR  _TIMES
_SHORT  OUT_INT 12
_TIMES  OUT_PRINT
        TEP  GIVEN_LIVE
        SGN  _MEASURED
        TEX  GIVEN_LIVE + 1
        FLT_STORE LIVE
        SPR  _LIVE
_MEASURED FLT_LOAD REAL
        OUT_TEXT "REAL TIME, S "
        OUT_FIXED 12, 3
        OUT_PRINT
        SGN  (PRINT_TIMES)
        GSN  LIVE
        GDN  REAL
        GMN  HUNDRED
        OUT_TEXT "DEAD TIME, % "
        OUT_FIXED 12, 2
        OUT_PRINT
        FLT_LOAD LIVE
_LIVE   OUT_TEXT "LIVE TIME, S "
        OUT_FIXED 12, 3
        OUT_PRINT
        SPR  (PRINT_TIMES)

LOW_BITS = [1 << 23] - 1
CELL    NOP
HIGH    DZ   0, 46 << 10
LOW     DZ   0, WHOLE
TOTAL_HIGH DZ 0
TOTAL_LOW DZ 0
FULLEST GK   0
NOW     GK   0
PULSED  GK   0
REAL    GK   0
LIVE    GK   0
