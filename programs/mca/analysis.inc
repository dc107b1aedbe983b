; The analyser itself, for mca.prosa and ../displays/analyser.prosa. They define three macros, which may change the
; accumulators: WHILE_MEASURING (up to 0.1 s), AFTER_MEASURING and WHILE_PRINTING. No line is begun at those places.
        .origin 2000
        .include "library.prosa"

CHANNELS = 4096
UNIT     = CH[9]
SWITCHES = CH[11]
LONGEST  = 8000                 ; seconds: their milliseconds still fit a word
MILLION  = 1000000

        .macro SAY text
        OUT_TEXT \text
        OUT_PRINT
        .endm

; A long number is two cells: the millions, and the rest.
        .macro LONG_ADD long    ; adds LA, which has no sign
        UNT  SPLIT
        ADD  \long + 1
        ADD' \long
        TAS' \long
        UNT  SPLIT
        TAS  \long + 1
        ADD' \long
        TAS' \long
        .endm

        .macro OUT_LONG long
        TEP  \long
        TEP' \long + 1
        UNT  WRITE_LONG
        .endm

        .macro SWITCH word, cell
        EA0  SWITCHES + \word
        EV0  \cell
        TEP  \cell
        UNT  MILLISECONDS
        TAS  \cell
        .endm

ANALYSIS SWITCH 1, PRESET
        SWITCH 2, SILENCE
        UNT  MEASURE
        AFTER_MEASURING
        UNT  TOTALS
        UNT  ACCUMULATE
        UNT  PEAKS
        UNT  PICTURE
        UNT  TABLE
        MA   ENDE = (DOUBTS)

MILLISECONDS NOP                ; of the seconds in LA
        SAM  _WRONG
        SGN  _WRONG
        SUB  =LONGEST + 1
        SAP  _WRONG
        ADD  =LONGEST + 1
        INT_MUL =1000
        SPR  (MILLISECONDS)
_WRONG  SAY  "THE SWITCHES 11.1 AND 11.2 TAKE 1 TO 8000 SECONDS"
        MA   ENDE = 2

; ---- The measurement

; Leaves in REAL and LIVE the milliseconds up to the last count, or up to the preset time.
MEASURE NOP
_ROUND  TEP  CLOCK
        ADD  =1
        UNT  READ_TIMES
        UNT  NEW_COUNTS
        SGN  _STILL
        UNT  KEEP_TIMES
_STILL  TEP  REAL
        SGN  _REST              ; a silence before the first count ends nothing
        ADD  SILENCE
        SUB  NOW
        SAM  _SILENT
_REST   WHILE_MEASURING
        TEP  CLOCK              ; a long measurement needs fewer looks: rest for 1/512 of the time so far
        VLR  9
        VLL  10
        TAS  _PAUSE
        VLR  10
        ADD  CLOCK
        ADD  =250               ; more than a round takes
        SUB  PRESET
        SAP  _PRESET
        MA   WART = 0, (_PAUSE)
        SPR  _ROUND
_PRESET TEP  PRESET
        UNT  READ_TIMES
        EA7  UNIT
        UNT  KEEP_TIMES
        OUT_TEXT "ENDED AT THE PRESET TIME"
        SPR  _END
_SILENT EA7  UNIT
        OUT_TEXT "ENDED AFTER A SILENCE OF "
        TEP  SILENCE
        INT_DIV =1000
        OUT_INT 0
        OUT_TEXT " S"
_END    OUT_PRINT
        UNT  NEW_COUNTS
        SPR  (MEASURE)
_PAUSE  NOP

; Waits until the clock shows LA. The pulser is then half a period away, so the two are read as a pair.
READ_TIMES NOP
        TAS  _UNTIL
_WAIT   TEP  CLOCK
        SUB  _UNTIL
        SAM. _WAIT
        ADD  _UNTIL
        TAS  NOW
        SUB  PULSER
        TEP' MISSED
        TAS  MISSED
        SUB' MISSED             ; a missed pulse cannot come back
        SAM' (READ_TIMES)
        ADD' STRAYS
        TAS' STRAYS
        SPR  (READ_TIMES)
_UNTIL  DZ   0

KEEP_TIMES NOP
        TEP  NOW
        TAS  REAL
        SUB  MISSED
        SUB  STRAYS
        TAS  LIVE
        SPR  (KEEP_TIMES)

; LA := the counts since the last call, which go into SEEN. The sum may wrap round; its growth is still right.
NEW_COUNTS NOP
        LAP  SPECTRUM
        TAS  P
        TEM  _SUM
_MORE   .repeat 32
        ADD  (P)
        EHA' P
        .endr
        SUB' =@SPECTRUM + CHANNELS
        SUN'. _MORE
        TAS  _NEW
        ADD  _SUM
        TAS  _SUM
        TEP  _NEW
        LONG_ADD SEEN
        TEP  _NEW
        SPR  (NEW_COUNTS)
_SUM    DZ   0
_NEW    DZ   0

; ---- Totals and times

TOTALS  NOP
        LAP  SPECTRUM
        TAS  P
_INSIDE TEP  (P)
        LONG_ADD TOTAL
        EHA  P
        SUB  =@BEYOND
        SUN. _INSIDE
_BEYOND TEP  (P)
        LONG_ADD TOO_HIGH
        EHA  P
        SUB  =@PULSER
        SUN. _BEYOND
        TEP  STRAYS
        LONG_ADD TOO_HIGH

        OUT_TEXT "TOTAL COUNTS   "
        OUT_LONG TOTAL
        OUT_PRINT
        OUT_TEXT "REAL TIME, S   "
        TEP  REAL
        UNT  PRINT_SECONDS
        OUT_TEXT "LIVE TIME, S   "
        TEP  LIVE
        UNT  PRINT_SECONDS
        TEP  REAL
        SUB  LIVE
        TAS  DEAD
        OUT_TEXT "DEAD TIME, %   "
        FLT_CONST 100
        GMN  DEAD
        GDN  REAL
        OUT_FIXED 12, 2
        OUT_PRINT
        UNT  CORRECT

        TEP  TOO_HIGH
        ODR  TOO_HIGH + 1
        SGN  _CHECK
        OUT_TEXT "BEYOND 4095    "
        OUT_LONG TOO_HIGH
        OUT_TEXT " OR MORE, LEFT OUT"
        OUT_PRINT
_CHECK  TEP  TOTAL
        SUB  SEEN
        SUN  _WRONG
        TEP  TOTAL + 1
        SUB  SEEN + 1
        SGN  (TOTALS)
_WRONG  SAY  "THE TOTAL IS WRONG: A CHANNEL HAS OVERFLOWED, OR THE UNIT DID NOT STOP"
        EHA  DOUBTS
        SPR  (TOTALS)

; Only the lost part, TOTAL * DEAD / LIVE, is worked out in floating numbers, so no count of the total is rounded away.
CORRECT NOP
        TEP  LIVE
        SUB  =1
        SAM  _BLIND
        TEP  TOTAL + 1
        TAS  CORRECTED + 1
        FLT_FROM_INT
        FLT_STORE X
        TEP  TOTAL
        TAS  CORRECTED
        FLT_FROM_INT
        GMN  F_MILLION
        GAN  X
        GDN  LIVE
        FLT_STORE _RATE
        GMN  DEAD
        FLT_STORE X
        GDN  F_MILLION
        FLT_FLOOR
        TAS  N
        ADD  CORRECTED
        TAS  CORRECTED
        FLT_CONST -1E6
        GMN  N
        GAN  X
        FLT_ROUND
        SAP  _REST
        LAP  0
_REST   LONG_ADD CORRECTED
        OUT_TEXT "CORRECTED TOTAL"
        OUT_LONG CORRECTED
        TEP  DEAD
        SGN  _PRINT
        OUT_TEXT " +- "         ; the standard deviation that comes from the pulser's binomial losses
        FLT_LOAD DEAD
        GMN  REAL
        GDN  LIVE
        FLT_SQRT
        GMN  _RATE
        OUT_FIXED 0, 0
_PRINT  OUT_PRINT
        SPR  (CORRECT)
_BLIND  SAY  "NO CORRECTION: THE PULSER WAS NEVER COUNTED"
        EHA  DOUBTS
        SPR  (CORRECT)
_RATE   GK   0

PRINT_SECONDS NOP
        INT_DIV =1000
        OUT_INT 8
        OUT_TEXT "."
        VDL  24
        OUT_INT_ZEROS 3
        OUT_PRINT
        SPR  (PRINT_SECONDS)

        .include "peaks.inc"

; ---- The picture and the table

BAND    = 128                   ; channels to a bar
BAR     = 60                    ; characters in the longest

PICTURE NOP
        OUT_PRINT
        SAY  "CHANNELS   SQUARE ROOT OF THEIR COUNTS"
        LAP  0
        TAS  FIRST
_SCALE  UNT  BAND_SUM
        SUB  _MOST
        SAM  _LESS
        ADD  _MOST
        TAS  _MOST
_LESS   UNT  NEXT_BAND
        SUN. _SCALE
        TAS  FIRST
_DRAW   TEP  FIRST
        OUT_INT 4
        OUT_TEXT "-"
        ADD  =BAND - 1
        OUT_INT_ZEROS 0
        OUT_TAB 11
        OUT_TEXT ":"
        UNT  BAND_SUM
        FLT_FROM_INT
        GDN  _MOST
        FLT_SQRT
        GMN  _BAR
        FLT_ROUND
        OUT_REPEAT "*"
        OUT_PRINT
        UNT  NEXT_BAND
        SUN. _DRAW
        SPR  (PICTURE)
_MOST   DZ   1, 23 << 10
_BAR    DZ   BAR, 23 << 10

BAND_SUM NOP
        TEP  FIRST
        VLL  10
        ADA  SUMS
        TAS  P
        ADA  BAND
        TAS  Q
        TEP  (Q)
        SUB  (P)
        SPR  (BAND_SUM)

NEXT_BAND NOP                   ; LA is 0 behind the last
        TEP  FIRST
        ADD  =BAND
        TAS  FIRST
        SUB  =CHANNELS
        SPR  (NEXT_BAND)

ROW     = 8

TABLE   NOP
        OUT_PRINT
        SAY  "CHANNEL   COUNTS IN IT AND THE NEXT SEVEN; EMPTY ROWS ARE LEFT OUT"
        LAP  SPECTRUM
        TAS  P
_ROW    TEP  P
        TAS  Q
        LAP  0
        .repeat ROW
        ODR  (P)
        EHA' P
        .endr
        SGN  _NEXT
        TEP  Q
        SBA  SPECTRUM
        VLR  10
        OUT_INT 7
_CELL   TEP  (Q)
        SAM  _HUGE
        OUT_INT 9
        SPR  _WRITTEN
_HUGE   UNT  SPLIT              ; a full cell has no sign
        TAS  N
        VDL  24
        OUT_INT 3
        TEP  N
        OUT_INT_ZEROS 6
_WRITTEN EHA Q
        SUB  P
        SUN. _CELL
        OUT_PRINT
_NEXT   WHILE_PRINTING
        TEP  P
        SUB  =@BEYOND
        SUN. _ROW
        SPR  (TABLE)

; ---- Long numbers

SPLIT   NOP                     ; RA := the millions of LA, which has no sign; LA := the rest
        VDR  24
        DIV  =MILLION
        SPR  (SPLIT)

WRITE_LONG NOP                  ; LA millions and RA, in 12 columns
        SGN  _SHORT
        OUT_INT 6
        VDL  24
        OUT_INT_ZEROS 6
        SPR  (WRITE_LONG)
_SHORT  VDL  24
        OUT_INT 12
        SPR  (WRITE_LONG)

; ---- Cells. With the exponent 23 behind it, an integer is a floating number too.

PRESET  DZ   0
SILENCE DZ   0
NOW     DZ   0
MISSED  DZ   0                  ; by how much PULSER is behind CLOCK
STRAYS  DZ   0                  ; detector pulses that were noticed in PULSER
REAL    DZ   0, 23 << 10
LIVE    DZ   0, 23 << 10
DEAD    DZ   0, 23 << 10
SEEN    DZ   0, 0
TOTAL   DZ   0, 0
TOO_HIGH DZ  0, 0
CORRECTED DZ 0, 0
DOUBTS  NOP
FIRST   DZ   0
N       DZ   0, 23 << 10
X       GK   0
P       NOP
Q       NOP
F_MILLION GK 1E6
        .pool
ANALYSIS_END                    ; free from here to SPECTRUM

; The increment units know these places from mca.toml. PULSER lies far behind the spectrum, at a value that is no
; converter's code for "too high", so that a detector which goes beyond 4095 shows in BEYOND.
        .origin 6144
SPECTRUM .res CHANNELS
BEYOND  .res 10007 - CHANNELS
PULSER  DZ   0
CLOCK   DZ   0
SUMS    = BEYOND                ; once the measurement is over
