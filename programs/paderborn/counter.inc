; Counts a detector's pulses for a set time. They come too fast for interrupts, so a free-running scaler of 20 bits
; is wired to row 3, and each tick takes its advance.

COUNTER EXERCISE _STEP, _BEGIN, ROW_3, ROW_3
_START  = 1                     ; switches
_REPEAT = 2
_GATE_TIME = KNOBS+1            ; a second for each volt, and at least one
_WARNING_LEVEL = KNOBS+2        ; on the rate meter's scale
_COUNTING = 1                   ; lamps
_HIGH_RATE = 2
_RATE_METER = METERS+1          ; 10 a second for each volt
_SHOWN_COUNT = METERS+2         ; 100 for each volt
_SHOWN_TIME = METERS+3
_SMOOTHING = 8                  ; ticks
_PEGGED = 1000                  ; more pulses in a tick would only overflow the rate meter

_BEGIN  NOTE "LINE 5 RUNS THE PULSE COUNTER"
        GET  ROW_3
        TAS  _SCALER
        TEL  _LEFT
        TEL  _ARMED
        TEL  _COUNT
        TEL  _RATE

_STEP   TEP  PRESSED
        UND  =_START
        ODR  _ARMED
        TAS  _ARMED
        TEP  TICKED
        SGN  STEP_DONE          ; the gate opens and shuts only at ticks
        TEP  _SCALER
        TAS  _NEW
        GET  ROW_3
        TAS  _SCALER
        SUB  _NEW
        UND  =0xFFFFF
        TAS  _NEW
        SUB  =_PEGGED
        SAM  _SMOOTH
        LAP  0
_SMOOTH ADD  =_PEGGED
        SCALE =FULL_SCALE*TICKS_A_SECOND, =100
        SUB  _RATE
        SCALE =1, =_SMOOTHING
        ADD  _RATE
        TAS  _RATE
        PUT  _RATE_METER

        TEP  _LEFT
        SGN  _SHUT
        SUB  =1
        TAS  _LEFT
        TEP' _COUNT
        ADD' _NEW
        TAS' _COUNT
        SUN  _SHUT
        SET  VALUE_1, _COUNT
        UNT  _ROOT
        SET  VALUE_3, _SECONDS
        NOTE "# +- # PULSES IN # S"
        TEP  SWITCHES
        UND  =_REPEAT
        ODR  _ARMED
        TAS  _ARMED
_SHUT   TEL  _ARMED
        SGN  _SHOW
        TEL  _COUNT
        GET_PLUS _GATE_TIME
        IN_UNITS 10
        SUN  _OPEN
        TEP  =1
_OPEN   TAS  _SECONDS
        MLT  =TICKS_A_SECOND
        TAS' _LEFT

_SHOW   TEP  _COUNT
        SUB  =1000
        SAM  _ON_SCALE
        LAP  0
_ON_SCALE ADD =1000
        SCALE =FULL_SCALE, =1000
        PUT  _SHOWN_COUNT
        TEP  _LEFT
        SCALE =FULL_SCALE, =10*TICKS_A_SECOND
        PUT  _SHOWN_TIME
        SGN  _LAMP
        TEP  =_COUNTING
_LAMP   TAS  _LIT
        GET  _WARNING_LEVEL
        SUB  _RATE
        SAP  _QUIET
        LIGHT _LIT, _HIGH_RATE
_QUIET  TEP  _LIT
        PUT  LAMPS
        SPR  STEP_DONE

; VALUE_2 := the count's standard deviation: its root, rounded down. The library's would let other steps in.
_ROOT   NOP
        TEL  VALUE_2
        TEP  =1 << 11
_DIGIT  TAS  _BIT
        ODR  VALUE_2
        TAS  _TRIAL
        TEP' _COUNT
        LAP  0
        DIV  _TRIAL
        SUB' _TRIAL
        SAM' _TOO_LARGE
        SET  VALUE_2, _TRIAL
_TOO_LARGE TEP _BIT
        VLR  1
        SUN  _DIGIT
        SPR  (_ROOT)

_SCALER DZ   0
_NEW    DZ   0
_RATE   DZ   0
_ARMED  DZ   0
_LEFT   DZ   0                  ; ticks
_SECONDS DZ  0
_COUNT  DZ   0
_LIT    DZ   0
_BIT    DZ   0
_TRIAL  DZ   0
