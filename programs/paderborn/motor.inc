; The characteristic of a DC motor: its speed at five torques, and the line through them by least squares.
; A volt is 300 turns a minute, or 1 Nm.

MOTOR   EXERCISE _STEP, _BEGIN, _TACHO, _SHUNT
_ON     = 1                     ; switches
_SWEEP  = 2
_VOLTAGE = KNOBS+1
_TORQUE = KNOBS+2               ; a sweep goes from 0 to this
_TACHO  = KNOBS+3
_SHUNT  = KNOBS+4
_FIRST_POINT = 2                ; lamps: the motor's is its switch's bit, and then one for each point
_ARMATURE = METERS+1
_BRAKE  = METERS+2
_SHOWN_SPEED = METERS+3
_SHOWN_CURRENT = METERS+4
_POINTS = 5
_SETTLING = 2*TICKS_A_SECOND

_BEGIN  NOTE "LINE 3 RUNS THE MOTOR'S CHARACTERISTIC"
        TEL  _LAMP

_STEP   GET  _SHUNT
        PUT  _SHOWN_CURRENT
        GET  _TACHO
        PUT  _SHOWN_SPEED
        TAS  _SPEED
        IF_ANY SWITCHES, _ON, _RUNNING
        TEP  PRESSED
        UND  =_SWEEP
        ODR  _LAMP
        SGN  _DEAD
        NOTE "NO SWEEP: THE MOTOR IS OFF"
        TEL  _LAMP
_DEAD   LAP  0
        PUT  LAMPS
        PUT  _ARMATURE
        PUT  _BRAKE
        SPR  STEP_DONE

_RUNNING GET_PLUS _VOLTAGE
        PUT  _ARMATURE
        IF_NONE PRESSED, _SWEEP, _GO_ON
        GET_PLUS _TORQUE
        TAS  _TOP
        SET  _LAMP, =_FIRST_POINT
        TEL  _POINT
        TEL  _WAITED
        TEL  _SUM
        TEL  _MOMENT
_GO_ON  TEP  _LAMP
        SGN  _BY_HAND
        TEP  TICKED
        SGN  _SWEEPING
        RAISE _WAITED
        SUB  =_SETTLING
        SAM  _SWEEPING

        TEL  _WAITED
        TEP  _LOAD
        IN_UNITS 100
        TAS  VALUE_1
        TEP  _SPEED
        IN_UNITS 3000
        TAS  VALUE_2
        NOTE "AT % NM THE MOTOR MAKES # RPM"
        TEP  _SUM
        ADD  _SPEED
        TAS  _SUM
        TEP  _POINT
        SUB  =2
        MLT  _SPEED
        ADD' _MOMENT
        TAS' _MOMENT
        TEP  _LAMP
        VLL  1
        TAS  _LAMP
        RAISE _POINT
        SUB  =_POINTS
        SGN  _FIT

_SWEEPING TEP _TOP
        SCALE _POINT, =_POINTS-1
        TAS  _LOAD
        SPR  _SHOW

; For the points k = 0 to 4, the slope is the moment about k = 2, over 10, and the mean is the sum over 5.
_FIT    TEP  _SUM
        SUB  _MOMENT
        SCALE =3000, =5*FULL_SCALE
        TAS  VALUE_1
        TEM  _MOMENT
        SCALE =4*3000, =10*FULL_SCALE
        TAS  VALUE_2
        NOTE "THE BEST LINE BEGINS AT # RPM AND FALLS BY #"
        TEL  _LAMP
_BY_HAND GET_PLUS _TORQUE
_SHOW   PUT  _BRAKE
        TEP  _LAMP
        ODR  =_ON
        PUT  LAMPS
        SPR  STEP_DONE

_LAMP   DZ   0                  ; of the point that is being taken; 0 outside a sweep
_POINT  DZ   0
_WAITED DZ   0
_TOP    DZ   0
_LOAD   DZ   0
_SPEED  DZ   0
_SUM    DZ   0
_MOMENT DZ   0
