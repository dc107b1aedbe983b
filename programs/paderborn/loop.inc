; Direct digital control: a PI controller in the velocity form, which takes over from the hand without a bump
; and cannot wind up. At each tick, output += gain * (change of error + error * reset rate * 0.1 s).

LOOP    EXERCISE _STEP, _BEGIN, _SENSOR, _SENSOR
_AUTOMATIC = 1                  ; switches, and their lamps
_DISTURB = 2
_SET_POINT = KNOBS+1
_GAIN   = KNOBS+2               ; 1 for each volt
_RESET_RATE = KNOBS+3           ; 0.2 a second for each volt
_MANUAL = KNOBS+4
_SENSOR = KNOBS+5
_SETTLED = 4                    ; further lamps
_AT_LIMIT = 8
_VALVE  = METERS+1
_DISTURBANCE = METERS+2
_SHOWN  = METERS+3
_SHOWN_SET_POINT = METERS+4
_SHOWN_ERROR = METERS+5
_FINE   = 32                    ; the output is kept in such parts of a count
_MOST   = [FULL_SCALE-1]*_FINE
_TOLERANCE = 20                 ; 0.1 V
_PROOF  = 3*TICKS_A_SECOND      ; for so long within it

_BEGIN  NOTE "LINE 4 RUNS THE PI LOOP"
        TEL  _OUTPUT
        TEL  _ERROR
        TEL  _CALM
        TEL  _ELAPSED

_STEP   TEP  TICKED
        SGN  STEP_DONE          ; the formula needs equal steps
        TEP  SWITCHES
        UND  =_AUTOMATIC | _DISTURB
        TAS  _LIT
        UND  =_DISTURB
        SGN  _UPSET
        TEP  =-FULL_SCALE/4
_UPSET  PUT  _DISTURBANCE
        SET  _BEFORE, _ERROR
        GET  _SENSOR
        PUT  _SHOWN
        TAS  _ACTUAL
        GET  _SET_POINT
        PUT  _SHOWN_SET_POINT
        SUB  _ACTUAL
        PUT  _SHOWN_ERROR
        TAS  _ERROR
        IF_ANY SWITCHES, _AUTOMATIC, _CONTROL
        TEL  _CALM
        TEL  _ELAPSED
        GET  _MANUAL
        MLT  =_FINE
        TAS' _OUTPUT
        SPR  _SHOW

_CONTROL GET_PLUS _RESET_RATE
        SCALE _ERROR, =FULL_SCALE*TICKS_A_SECOND/2/_FINE
        TAS  _CHANGE
        TEP  _ERROR
        SUB  _BEFORE
        MLT  =_FINE
        ADD' _CHANGE
        TAS' _CHANGE
        GET_PLUS _GAIN
        MLT  =10
        VDL  24
        SCALE _CHANGE, =FULL_SCALE
        ADD  _OUTPUT
        TAS  _OUTPUT
        TEP' =_MOST
        SUB  =_MOST
        SAP  _LIMITED
        TEM' =_MOST
        ADD  =2*_MOST
        SAP  _JUDGE
_LIMITED TAS' _OUTPUT
        LIGHT _LIT, _AT_LIMIT

_JUDGE  TEP  _ERROR
        SAP  _SIZE
        TEM  _ERROR
_SIZE   SUB  =_TOLERANCE+1
        TEP' _CALM
        SUB' =_PROOF
        SAM  _WITHIN
        SUN' _OUTSIDE
        TEL  _ELAPSED           ; it had settled, so a new transient begins
_OUTSIDE TEL _CALM
        RAISE _ELAPSED
        SPR  _SHOW
_WITHIN SGN' _STEADY
        RAISE _ELAPSED
        RAISE _CALM
        SUB  =_PROOF
        SUN  _SHOW
        TEP  _ELAPSED
        SUB  =_PROOF
        TAS  VALUE_1
        TEP  _ACTUAL
        IN_UNITS 10000
        TAS  VALUE_2
        NOTE "THE LOOP TOOK % S TO SETTLE, AND IS AT # MV"
_STEADY LIGHT _LIT, _SETTLED

_SHOW   TEP  _OUTPUT
        SCALE =1, =_FINE
        PUT  _VALVE
        TEP  _LIT
        PUT  LAMPS
        SPR  STEP_DONE

_OUTPUT DZ   0
_ACTUAL DZ   0
_ERROR  DZ   0
_BEFORE DZ   0
_CHANGE DZ   0
_LIT    DZ   0
_CALM   DZ   0                  ; ticks within the tolerance, up to _PROOF
_ELAPSED DZ  0                  ; ticks since the transient began
