; A paint line's sequence control. The conveyor takes a part to the spray booth and the dryer, and brings it back.
; It works only while the guard is shut and the fan is on, and after a halt only a new START lets it go on.

CONVEYOR EXERCISE _STEP, _BEGIN, _POSITION, _POSITION
_START  = 1                     ; switches
_STOP   = 2
_FAN    = 4
_GUARD_OPEN = 8
_BELT_SPEED = KNOBS+1
_DWELL  = KNOBS+2               ; in booth and dryer, a second for each volt
_POSITION = KNOBS+3
_READY  = 1                     ; lamps: first the phases, in their order
_TO_BOOTH = 2
_SPRAYING = 4
_TO_DRYER = 8
_DRYING = 16
_RETURNING = 32
_HALTED = 64
_INTERLOCK = 128
_BELT   = METERS+1
_SHOWN  = METERS+2
_SHOWN_TIME = METERS+3
_BOOTH  = FULL_SCALE*4/10
_DRYER  = FULL_SCALE*8/10

_BEGIN  NOTE "LINE 6 RUNS THE PAINT LINE"
        TEL  _LEFT
        TEL  _PARTS
        TEL  _HELD
        SET  _PHASE, =_READY
        GET_PLUS _POSITION
        SGN  _STEP
        SET  _PHASE, =_RETURNING    ; the plug was pulled on the way, and that part does not count
        SET  _HELD, =_HALTED
        SET  _PARTS, =-1

_STEP   GET  _POSITION
        PUT  _SHOWN
        TAS  _PLACE
        TEL  _DRIVE
        TEL  _LOCK
        TEP  SWITCHES
        ODR  PRESSED
        TAS  _STOPS
        IF_ANY _STOPS, _GUARD_OPEN, _UNSAFE
        IF_ANY SWITCHES, _FAN, _SAFE
_UNSAFE SET  _LOCK, =_INTERLOCK
        IF_NONE PRESSED, _START, _HALT
        NOTE "NO START: SHUT THE GUARD AND SWITCH THE FAN ON"
_HALT   TEP  _PHASE
        UND  =_READY
        ODR  _HELD
        SUN  _SHOW
        SET  _HELD, =_HALTED
        NOTE "THE LINE IS HALTED"
        SPR  _SHOW

_SAFE   IF_ANY _STOPS, _STOP, _HALT
        IF_NONE PRESSED, _START, _WORK
        TEL  _HELD
        SGN  _FRESH
        NOTE "THE LINE GOES ON"
_FRESH  IF_ANY _PHASE, _READY, _ADVANCE
_WORK   TEP  _HELD
        SUN  _SHOW
        IF_ANY _PHASE, _READY, _SHOW
        IF_ANY _PHASE, _SPRAYING | _DRYING, _WAIT
        GET_PLUS _BELT_SPEED
        TAS  _DRIVE
        IF_ANY _PHASE, _RETURNING, _BACK
        TEP' =_BOOTH
        IF_ANY _PHASE, _TO_BOOTH, _FORWARD
        TEP' =_DRYER
_FORWARD SUB' _PLACE
        SUB' =1
        SAP' _SHOW
        TEL  _DRIVE
        GET_PLUS _DWELL
        IN_UNITS 10*TICKS_A_SECOND
        TAS  _LEFT
_ADVANCE TEP _PHASE
        VLL  1
        TAS  _PHASE
        SPR  _WORK

_WAIT   TEP  _LEFT
        SGN  _ADVANCE
        TEP  TICKED
        SGN  _SHOW
        TEP  _LEFT
        SUB  =1
        TAS  _LEFT
        SPR  _SHOW

_BACK   TEM  _DRIVE
        TAS  _DRIVE
        TEM  _PLACE
        SAM  _SHOW
        TEL  _DRIVE
        SET  _PHASE, =_READY
        RAISE _PARTS
        SGN  _SHOW
        TAS  VALUE_1
        NOTE "PART # IS PAINTED"

_SHOW   TEP  _HELD              ; a phase's lamp also works its gun or heater, so a halt puts it out
        SUN  _LAMPS
        TEP  _PHASE
_LAMPS  ODR  _LOCK
        PUT  LAMPS
        TEP  _DRIVE
        PUT  _BELT
        TEP  _LEFT
        SCALE =FULL_SCALE, =10*TICKS_A_SECOND
        PUT  _SHOWN_TIME
        SPR  STEP_DONE

_PHASE  DZ   0                  ; these three hold their lamps' bits
_HELD   DZ   0
_LOCK   DZ   0
_STOPS  DZ   0
_PLACE  DZ   0
_DRIVE  DZ   0
_LEFT   DZ   0                  ; ticks
_PARTS  DZ   0
