; The test stand of a petrol engine, with a speed limit and an emergency stop. A volt is 600 turns a minute.

ENGINE  EXERCISE _STEP, _BEGIN, _TACHO, _TACHO
_START  = 1                     ; switches
_STOP   = 2
_EMERGENCY_STOP = 4
_RESET  = 8
_LEVER  = KNOBS+1
_LOAD   = KNOBS+2
_LIMIT  = KNOBS+3
_TACHO  = KNOBS+4
_READY  = 1                     ; lamps, of which the one that is lit is the state
_IGNITION = 2
_OVERSPEED = 4
_EMERGENCY = 8
_THROTTLE = METERS+1
_BRAKE  = METERS+2
_SHOWN  = METERS+3

_BEGIN  NOTE "LINE 2 RUNS THE ENGINE TEST STAND"
        SET  _STATE, =_READY

_STEP   GET_PLUS _TACHO
        TAS  _SPEED
        IN_UNITS 6000
        TAS  VALUE_1
        TEP  SWITCHES           ; a stop counts while it is held, and also if it is over already
        ODR  PRESSED
        TAS  _STOPS
        IF_NONE _STOPS, _EMERGENCY_STOP, _NO_DANGER
        IF_ANY _STATE, _EMERGENCY, _LOCKED
        SET  _STATE, =_EMERGENCY
        PUT  LAMPS              ; the ignition goes off before anything is noted
        NOTE "EMERGENCY STOP AT # RPM"
        SPR  _LOCKED
_NO_DANGER IF_ANY _STATE, _IGNITION, _RUNNING
        IF_ANY _STATE, _READY, _STANDING
        IF_NONE PRESSED, _RESET, _LOCKED
        SET  _STATE, =_READY
        NOTE "THE STAND IS RESET"
        SPR  _SHOW
_LOCKED IF_NONE PRESSED, _START, _SHOW
        NOTE "NO START BEFORE A RESET"
        SPR  _SHOW

_STANDING IF_ANY _STOPS, _STOP, _SHOW
        IF_NONE PRESSED, _START, _SHOW
        SET  _STATE, =_IGNITION
        NOTE "THE ENGINE STARTS"

_RUNNING GET _LIMIT
        SUB  _SPEED
        SAP  _ALLOWED
        SET  _STATE, =_OVERSPEED
        NOTE "OVERSPEED: CUT OFF AT # RPM"
        SPR  _SHOW
_ALLOWED IF_NONE _STOPS, _STOP, _SHOW
        SET  _STATE, =_READY
        NOTE "THE ENGINE IS STOPPED AT # RPM"

_SHOW   TEP  _STATE
        PUT  LAMPS
        UND  =_IGNITION
        SGN  _FUEL
        GET_PLUS _LEVER
_FUEL   PUT  _THROTTLE
        GET_PLUS _LOAD          ; the brake's torque goes with the speed, so it cannot turn the engine backwards
        SCALE _SPEED, =FULL_SCALE
        PUT  _BRAKE
        TEP  _SPEED
        PUT  _SHOWN
        SPR  STEP_DONE

_STATE  DZ   0
_SPEED  DZ   0
_STOPS  DZ   0
