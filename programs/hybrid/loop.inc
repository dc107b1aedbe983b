; A proportional controller that turns as fast as its organisation lets it, and the verdict on its samples.

SET_POINT  = 1638               ; 10 V
FULL_SCALE = 16383              ; 100 V
MS         = 2000               ; counts of the stopwatch
DURATION   = 100 * MS
MOST_TURNS = 100000 / 180       ; no turn is shorter than the traffic itself

; Puts the outputs to zero, and the plant to its initial values.
RESET   NOP
        BUFFERS _ORDERS, 2, RESULTS, 1
        UNT  SINGLE
        MA   WART = 0, 100      ; for what is still under way in a dead time
        UNT  SINGLE
        BUFFERS ORDERS, 2 * VALUES, RESULTS, VALUES
        TEP  =TO_ANALOG | CONVERTER
        TAS  ORDERS
        SPR  (RESET)
_ORDERS DZ   CONTROL | ZERO_OUTPUTS | INITIAL_VALUES, LAST | TO_DIGITAL

; Answers a step of the set point. Each turn leaves its time and its sample at NEXT; the last time is DURATION or more.
CONTROL_LOOP NOP
        STOPWATCH BEGUN
_TURN   UNT  (EXCHANGE)
        STOPWATCH NOW
        TEP  RESULTS
        TAS  SAMPLE
        TEP  =SET_POINT
        SUB  SAMPLE
        MLT  GAIN
        DIV  =100
        SUB' =FULL_SCALE        ; limits it to the converter's range
        SAM' _BELOW
        LAP' 0
_BELOW  ADD' =2 * FULL_SCALE
        SAP' _ABOVE
        LAP' 0
_ABOVE  SUB' =FULL_SCALE
        UND' =VALUE_BITS
        ODR' =TO_ANALOG | CONVERTER
        TAS' ORDERS

        TEP' NOW
        SUB' BEGUN
        TAS' (NEXT)
        EHA  NEXT
        TEP  SAMPLE
        TAS  (NEXT)
        EHA  NEXT
        SUB' =DURATION
        SAM' _TURN
        SPR  (CONTROL_LOOP)

; Fetches the turn at NEXT into TIME and SAMPLE.
FETCH   NOP
        TEP  (NEXT)
        TAS  TIME
        EHA  NEXT
        TEP  (NEXT)
        TAS  SAMPLE
        EHA  NEXT
        SPR  (FETCH)

; Prints the mean turn, the worst error in the last quarter of the time, and the verdict.
JUDGE   NOP
        TEL  _WORST
        TEL  _TURNS
_NEXT   UNT  FETCH
        TEP  _TURNS
        ADD  =1
        TAS  _TURNS
        TEP  TIME
        SUB  =DURATION * 3 / 4
        SAM  _EARLY
        TEP  SAMPLE
        SUB  =SET_POINT
        SAP  _PLUS
        KPL
        ADD  =1
_PLUS   SUB  _WORST
        SAM  _EARLY
        ADD  _WORST
        TAS  _WORST
_EARLY  TEP  TIME
        SUB  =DURATION
        SAM. _NEXT

        TEP  TIME
        ADD  _TURNS             ; to round it
        VAR  1
        INT_DIV _TURNS
        OUT_INT 10
        TEP  _WORST
        INT_MUL =100
        TEX  =@23 - 14          ; volts
        OUT_FIXED 15, 2
        OUT_TEXT "   "
        TEP  =SET_POINT
        SUB  _WORST
        SAM  _GROWN
        TEP  =SET_POINT / 10
        SUB  _WORST
        SAM  _NEITHER
        OUT_TEXT "STABLE"
        SPR  _PRINT
_GROWN  OUT_TEXT "UNSTABLE"
        SPR  _PRINT
_NEITHER OUT_TEXT "NOT SETTLED"
_PRINT  OUT_PRINT
        SPR  (JUDGE)
_WORST  DZ   0
_TURNS  DZ   0

NEXT    NOP
TIME    DZ   0
SAMPLE  DZ   0
